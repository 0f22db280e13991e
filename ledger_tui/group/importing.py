"""Fitting a file that was read into a group: who is who, what is new, and whether it adds up."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ledger_tui.group.actions import check_limits
from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Part, balances_of
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.text import counted, fold

Balances = Mapping[Currency, Mapping[str, int]]


@dataclass(frozen=True)
class ImportPreview:
    """What importing a file would do, or did."""

    reading: Reading
    action: Action
    revision: int
    members: Mapping[str, Member]
    """Everyone in the group afterwards, by id."""
    known_members: Sequence[Member]
    new_members: Sequence[Member]
    balances: Balances
    """The group's afterwards, in the currencies of the file."""
    disagreements: Sequence[str]
    """Where those balances differ from the file's."""
    had_entries: bool

    @property
    def new_entries(self) -> int:
        return len(self.action.added)

    @property
    def skipped_entries(self) -> int:
        return len(self.reading.book.entries) - self.new_entries

    @property
    def changes_anything(self) -> bool:
        return bool(self.action.added or self.action.members)

    def totals_verdict(self) -> str:
        what = "own totals" if self.reading.totals is not None else "balances"
        if self.disagreements:
            shown = "; ".join(self.disagreements[:3]) + ("; …" if self.disagreements[3:] else ".")
            why = ", perhaps because of its other entries" if self.had_entries else ""
            return f"The group's balances do not match the file's {what}{why}: {shown}"
        if self.reading.totals is None:
            return "The file states no totals to check against."
        return "The balances match the file's own totals."


def preview_import(
    reading: Reading, now: Standing, known_ids: set[str], former_names: Sequence[Member]
) -> ImportPreview:
    book = reading.book
    matched = _match_members(book.members, now, former_names)
    ids = {theirs: member.id for theirs, member in matched.items()}
    adopts = not now.currency.code and not now.entry_count and book.currency.code
    own = book.currency if adopts else now.currency
    # Money with no currency is the group's, unless the file keeps it apart from a named one.
    named = book.currency.code or any(entry.currency.code == own.code for entry in book.entries)
    unnamed = "" if named else own.code
    currencies = _match_currencies(book.entries, now, unnamed)

    added = [
        _relabelled(entry, ids, own).in_currency(currencies[entry.currency])
        for entry in book.entries
        if entry.id not in known_ids
    ]
    new_members = [member for member in matched.values() if member.id not in now.members]
    check_limits(len(now.members) + len(new_members), now.entry_count + len(added))
    action = Action(
        f"Imported {counted(len(added), 'entry', 'entries')} ({reading.format})",
        [(None, member) for member in new_members],
        added,
        currency=currencies.get(own, own) if adopts else None,
    )

    members = {**now.members, **{member.id: member for member in new_members}}
    before = {now.currencies[code]: sheet for code, sheet in now.sheets.items()}
    after = _added_up(before, balances_of(added))
    for currency, sheet in after.items():
        currency.check_size(max(map(abs, sheet.values()), default=0))
    stated = {
        replace(currency, code=currency.code or unnamed): {ids[m]: v for m, v in sheet.items()}
        for currency, sheet in (reading.totals or balances_of(book.entries)).items()
    }
    known = [member for member in matched.values() if member.id in now.members]
    codes = {currency.code for currency in (*stated, *currencies.values())}
    touched = {currency: sheet for currency, sheet in after.items() if currency.code in codes}
    gaps, had_entries = _disagreements(touched, stated, members), bool(now.entry_count)
    return ImportPreview(
        reading, action, now.revision, members, known, new_members, touched, gaps, had_entries
    )


def _match_members(
    theirs: Sequence[Member], now: Standing, former_names: Sequence[Member]
) -> dict[str, Member]:
    """For each member of the file, the group's: by id, then by name, then by an earlier name."""
    earlier = {fold(old.name): now.members.get(old.id) for old in former_names}
    matched: dict[str, Member] = {}
    used: set[str] = set()
    for candidates in (
        [now.members.get(member.id) for member in theirs],
        [now.find(member.name) for member in theirs],
        [earlier.get(fold(member.name)) for member in theirs],
    ):
        for member, ours in zip(theirs, candidates, strict=True):
            if member.id not in matched and ours and ours.id not in used:
                matched[member.id] = ours
                used.add(ours.id)
    names = set(now.by_name)
    for member in theirs:
        if member.id not in matched:
            name, number = member.name, 1
            while fold(name) in names:
                number += 1
                name = f"{member.name} ({number})"
            names.add(fold(name))
            matched[member.id] = replace(member, name=name)
    return {member.id: matched[member.id] for member in theirs}


def _match_currencies(
    entries: Sequence[Entry], now: Standing, unnamed: str
) -> dict[Currency, Currency]:
    """For each currency of the file, the group's, with more decimals if an amount needs them."""
    matched: dict[Currency, Currency] = {}
    for entry in entries:
        theirs = entry.currency
        if theirs not in matched:
            code = theirs.code or unnamed
            matched[theirs] = now.currencies.get(code) or replace(theirs, code=code)
        ours = matched[theirs]
        if ours.decimals < theirs.decimals:
            matched[theirs] = replace(ours, decimals=max(ours.decimals, entry.decimals_needed()))
    return matched


def _relabelled(entry: Entry, ids: Mapping[str, str], own: Currency) -> Entry:
    """The entry with the group's member ids, and no rate into a currency not the group's."""
    terms = entry.terms
    if terms and terms.rate is not None and entry.currency.code not in ("", own.code):
        terms = None
    if terms:
        terms = replace(
            terms,
            payers=tuple((ids[member], paid) for member, paid in terms.payers),
            weights=tuple((ids[member], weight) for member, weight in terms.weights),
        )
    parts = tuple(Part(ids[part.member], *part[1:]) for part in entry.parts)
    return Entry(
        entry.kind, entry.date, entry.currency, parts, entry.note, entry.category, terms, entry.id
    )


def _added_up(*sheets: Balances) -> dict[Currency, Counter[str]]:
    """The sum of several sets of balances, each currency in the most decimals that it has."""
    every = [(currency, sheet) for each in sheets for currency, sheet in each.items()]
    widest = {c.code: c for c, _ in sorted(every, key=lambda pair: pair[0].decimals)}
    total: dict[Currency, Counter[str]] = {widest[c.code]: Counter() for c, _ in every}
    for currency, sheet in every:
        wide = widest[currency.code]
        total[wide].update({m: amount * wide.unit // currency.unit for m, amount in sheet.items()})
    return total


def _disagreements(ours: Balances, theirs: Balances, members: Mapping[str, Member]) -> list[str]:
    opposite = {c: {m: -amount for m, amount in sheet.items()} for c, sheet in theirs.items()}
    return [
        f"{members[member].name} is {currency.label(abs(gap))} {'higher' if gap > 0 else 'lower'}"
        for currency, gaps in _added_up(ours, opposite).items()
        for member, gap in gaps.items()
        if gap
    ]
