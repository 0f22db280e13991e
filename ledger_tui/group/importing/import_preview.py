"""What importing a file would do to a group."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from ledger_tui.group.importing.earlier_imports import EarlierImports
from ledger_tui.group.importing.matching import Matching
from ledger_tui.group.importing.strangers import check_strangers
from ledger_tui.group.journal import check_limits
from ledger_tui.model.books.book import Book, Reading
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.findings import Finding
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, balances_of
from ledger_tui.model.entries.period import Period
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.errors import listed
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.text import counted
from ledger_tui.model.wording.rule_words import rule_title
from ledger_tui.model.wording.sentences import listing
from ledger_tui.storage import Records

Balances = Mapping[Currency, Mapping[str, int]]

_EXAMPLES = 4


@dataclass(frozen=True)
class ImportPreview:
    """What importing a file would do, or did."""

    reading: Reading
    action: Action
    change_id: str
    """The group's newest change when this was worked out."""
    members: Mapping[str, Member]
    """Everyone in the group afterwards, by id."""
    known_members: Sequence[Member]
    new_members: Sequence[Member]
    new_entries: int
    balances: Balances
    """The group's afterwards, in the currencies of the file."""
    disagreements: Sequence[str]
    """Where those balances differ from the file's."""
    had_entries: bool
    outdated: Sequence[Entry]
    """The entries of earlier imports that this file lacks, or has with other amounts."""
    replaces: bool
    """Whether those are removed or corrected."""
    examples: Sequence[Entry]
    """The first few new entries, and the last."""

    @property
    def skipped_entries(self) -> int:
        return len(self.reading.book.entries) - self.new_entries

    @property
    def changes_anything(self) -> bool:
        replaced = self.replaces and self.outdated
        return bool(self.new_entries or self.new_members or self.action.rules or replaced)

    @property
    def is_comparable(self) -> bool:
        """A group with entries of its own is bound to differ from a file that states no totals."""
        return self.reading.totals is not None or not self.had_entries

    def totals_verdict(self) -> str:
        what = "own totals" if self.reading.totals is not None else "balances"
        if self.disagreements:
            shown = "; ".join(self.disagreements[:3]) + ("; …" if self.disagreements[3:] else ".")
            why = ", perhaps because of its other entries" if self.had_entries else ""
            return f"The group's balances do not match the file's {what}{why}: {shown}"
        if self.reading.adds_up is not None:
            verb = "add" if self.reading.adds_up else "do not add"
            return f"The rows {verb} up to the file's own total."
        if self.reading.totals is None:
            return "The file states no totals to check against."
        return "The balances match the file's own totals."


@dataclass(frozen=True)
class _Added:
    """The entries to add, fitted one at a time: a large file is never held twice."""

    book: Book
    matching: Matching
    skipped: Collection[str]

    def __iter__(self) -> Iterator[Entry]:
        fitted, skipped = self.matching.fitted, self.skipped
        return (fitted(entry) for entry in self.book.entries if entry.id not in skipped)


def preview_import(
    reading: Reading, now: Standing, records: Records, replaces: bool
) -> ImportPreview:
    book = reading.book
    matching = Matching(book, now, records.former_names())
    earlier = EarlierImports(reading, now, records)
    survey = _Survey(book, matching, earlier)
    new_count, of_new = survey.new_count, survey.of_new
    changed = earlier.changed()
    lacking = earlier.lacking({member.id for member in matching.members.values()})
    outdated = [*lacking, *(here for here, _ in changed)]
    # A sheet that has only grown since it was last imported may well have gained a person.
    if outdated or new_count == len(book.entries):
        check_strangers(reading, matching.members, now)

    newcomers = matching.newcomers()
    check_limits(len(now.members) + len(newcomers), now.entry_count + new_count)
    summary = f"Imported {counted(new_count, 'entry', 'entries')} ({reading.format})"
    skipped = earlier.known_ids
    moves = [_in_groups_terms(of_new, matching)]
    if replaces and outdated:
        summary += f", replacing {len(outdated):,}"
        skipped = skipped - {here.id for here, _ in changed}
        moves += [balances_of(theirs for _, theirs in changed), _opposite(balances_of(outdated))]
    other_terms = _rules_with_other_terms(book, matching, now, records)
    if other_terms and not replaces:
        titles = listing([rule_title(rule) for rule in now.rules if rule.id in other_terms])
        kept = Finding(f"The file has other terms for {titles}. This group's are kept.")
        reading = replace(reading, warnings=[*dict.fromkeys([*reading.warnings, kept])])
    action = replace(
        _besides_entries(book, matching, now, records, other_terms if replaces else {}),
        summary=summary,
        added=_Added(book, matching, skipped),
        removed=lacking if replaces else (),
        source=earlier.source,
    )

    members = {**now.members, **{member.id: member for member in newcomers}}
    before = {now.currencies[code]: each for code, each in now.balances_by_code.items()}
    after = _added_up(before, *moves)
    for currency, by_member in after.items():
        currency.check_size(max(map(abs, by_member.values()), default=0))
    stated = _in_groups_terms(reading.totals or _added_up(of_new, survey.of_known), matching)
    codes = {currency.code for currency in (*stated, *matching.currencies.values())}
    touched = {currency: each for currency, each in after.items() if currency.code in codes}
    known = {m.id: m for m in matching.members.values() if m.id in now.members}
    return ImportPreview(
        reading=_naming_absentees(reading, now, known),
        action=action,
        change_id=now.change_id,
        members=members,
        known_members=[*known.values()],
        new_members=newcomers,
        new_entries=new_count,
        balances=touched,
        disagreements=_disagreements(touched, stated, members),
        had_entries=bool(now.entry_count),
        outdated=outdated,
        replaces=replaces,
        examples=[matching.fitted(entry) for entry in survey.examples],
    )


def _naming_absentees(reading: Reading, now: Standing, known: Collection[str]) -> Reading:
    """Warn of the group's members whom the file's "everyone" does not include."""
    absent = [m.name for m in now.members.values() if m.id not in known and not m.left]
    if not absent or not reading.has_everyone:
        return reading
    warning = Finding(
        f"Bills for everyone leave out {listed(absent, 12)}, whom this group has but the file "
        "never names. If they share, name them in the file."
    )
    return replace(reading, warnings=[*dict.fromkeys([*reading.warnings, warning])])


class _Survey:
    """What one pass over the file finds."""

    def __init__(self, book: Book, matching: Matching, earlier: EarlierImports) -> None:
        self.new_count = 0
        self.examples: list[Entry] = []
        self.of_new: dict[Currency, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        self.of_known: dict[Currency, dict[str, int]] = defaultdict(lambda: defaultdict(int))
        if earlier.known_ids or not self._all_is_new(book, matching):
            self._go_through(book, matching, earlier)

    def _all_is_new(self, book: Book, matching: Matching) -> bool:
        """A shortcut for an empty group: survey the file from its balances alone.

        Returns False if the file has more decimals than the group, which needs the full survey.
        """
        balances = balances_of(book.entries)
        if any(matching.ours(theirs).decimals < theirs.decimals for theirs in balances):
            return False
        self.new_count, self.of_new = len(book.entries), balances
        self.examples = [
            *book.entries[: _EXAMPLES - 1],
            *book.entries[max(self.new_count, _EXAMPLES) - 1 :],
        ]
        return True

    def _go_through(self, book: Book, matching: Matching, earlier: EarlierImports) -> None:
        for entry in book.entries:
            matching.note_currency(entry)
            if entry.id in earlier.known_ids:
                by_member = self.of_known[entry.currency]
            else:
                by_member = self.of_new[entry.currency]
                self.new_count += 1
                self.examples[_EXAMPLES - 1 :] = [entry]
            for member, paid, share, _ in entry.parts:
                by_member[member] += paid - share
            if earlier.has_rows:
                earlier.see(matching.fitted(entry))


def _rules_with_other_terms(
    book: Book, matching: Matching, now: Standing, records: Records
) -> dict[str, Rule]:
    """The group's rules that the file has too but with other terms, changed to follow the file."""
    ours, found = {rule.id: rule for rule in now.rules}, {}
    for theirs in (rule.with_members(matching.ids) for rule in book.rules if rule.id in ours):
        saved = changed = records.saved_rule(theirs.id)
        settled = theirs.with_set_aside(booked=False).periods
        for old, new in pairwise([ours[theirs.id].present, *settled]):
            if aspects := old.differences(new):
                take = partial(Period.taking, aspects=aspects, other=new)
                changed = changed.reworked(new.since, take)
        if not changed.books_as(saved):
            found[theirs.id] = changed
    return found


def _besides_entries(
    book: Book, matching: Matching, now: Standing, records: Records, changed: Mapping[str, Rule]
) -> Action:
    """The new members, and what only our own export has: rules, plans and merged names."""
    merged = matching.merged_names()
    joining = [*matching.newcomers(), *(member for member, _ in merged)]
    rules = {
        rule.id: rule.with_members(matching.ids)
        for rule in book.rules
        if not records.is_rule_known(rule.id)
    }
    plans = () if now.entry_count else book.plans
    own = matching.currencies.get(matching.own, matching.own)
    return Action(
        "",
        [(None, member) for member in joining],
        currency=own if matching.adopts_currency else None,
        merges=[(member.id, into) for member, into in merged],
        rules={
            k: r if r.currency.code else r.named(replace(r.currency, code=matching.unnamed))
            for k, r in {**rules, **changed}.items()
        },
        plans={plan.currency.code: plan.with_members(matching.ids) for plan in plans},
    )


def _in_groups_terms(by_currency: Balances, matching: Matching) -> Balances:
    """A file's balances by the group's members, and in its decimals where those hold them."""
    found = []
    for theirs, by_member in by_currency.items():
        ours = matching.currencies.get(theirs) or replace(
            theirs, code=theirs.code or matching.unnamed
        )
        if any(amount * ours.unit % theirs.unit for amount in by_member.values()):
            ours = replace(ours, decimals=theirs.decimals)
        balances: Counter[str] = Counter()
        for member, amount in by_member.items():
            balances[matching.ids.get(member, member)] += amount * ours.unit // theirs.unit
        found.append({ours: balances})
    return _added_up(*found)


def _added_up(*by_currency: Balances) -> dict[Currency, Counter[str]]:
    """The sum of several sets of balances, each currency in the most decimals that it has."""
    every = [(currency, by_member) for each in by_currency for currency, by_member in each.items()]
    widest = {c.code: c for c, _ in sorted(every, key=lambda pair: pair[0].decimals)}
    total: dict[Currency, Counter[str]] = {widest[c.code]: Counter() for c, _ in every}
    for currency, by_member in every:
        wide = widest[currency.code]
        total[wide].update({m: net * wide.unit // currency.unit for m, net in by_member.items()})
    return total


def _opposite(by_currency: Balances) -> Balances:
    return {c: {member: -net for member, net in each.items()} for c, each in by_currency.items()}


def _disagreements(ours: Balances, theirs: Balances, members: Mapping[str, Member]) -> list[str]:
    return [
        f"{members[member].name} is {currency.label(abs(gap))} {'higher' if gap > 0 else 'lower'}"
        for currency, gaps in _added_up(ours, _opposite(theirs)).items()
        for member, gap in gaps.items()
        if gap
    ]
