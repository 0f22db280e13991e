"""Recording, editing, repeating and deleting an entry, with what to ask before and to say after."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Kind, Split, Terms
from ledger_tui.model.entries.period import Aspect
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_dates import parse_first_date
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_game import TypedGame, player_from
from ledger_tui.model.typed.typed_names import people_in
from ledger_tui.model.wording.member_words import FormerBalance, former_member_warning
from ledger_tui.model.wording.rule_words import not_in_rules
from ledger_tui.model.wording.sentences import unpaid_foreign_debt
from ledger_tui.workflows.recurring import leaving_out

MayJoin = Callable[[str], bool]
"""Whether a name that is no member's joins the group with the entry."""


class Concern(Enum):
    """A reason to warn someone that the entry they just saved may be a mistake."""

    DIFFERENCE_ABSORBED = auto()
    FOREIGN_DEBT_LEFT = auto()
    IDENTICAL_ENTRY = auto()
    FORMER_MEMBER = auto()
    RATE_DROPPED = auto()
    NEWCOMER_NOT_IN_RULES = auto()
    MAY_REPEAT = auto()


Notices = dict[Concern, str]
"""Each concern that applies, with a sentence about it."""


class Recorded(NamedTuple):
    entry: Entry
    notices: Notices


class Deleted(NamedTuple):
    summary: str
    notices: Notices


class FormerMemberAffected(LedgerError):
    """The change affects someone who has left. Call again with `confirmed` to go on."""

    def __init__(self, balances: Sequence[FormerBalance]) -> None:
        super().__init__(former_member_warning(balances, done=False))
        self.balances = balances


class NotAGame(LedgerError):
    """An edit names players, but the entry has none."""


def save(
    group: Group,
    typed: TypedEntry | TypedGame,
    old: Entry | None = None,
    *,
    may_join: MayJoin = lambda _: False,
    confirmed: bool = False,
) -> Recorded:
    """Record a new entry, or put it in the place of `old`."""
    before, notices = group.standing, {}
    draft = typed.draft(before, may_join)
    if isinstance(typed, TypedGame) and typed.difference(before):
        notices[Concern.DIFFERENCE_ABSORBED] = typed.absorption(draft, before)
    if any(member.left for member in before.members.values()):
        notices |= _check_former_members(before, group.entries.preview(draft, old), old, confirmed)
    entry = group.entries.edit(old, draft) if old else group.entries.record(draft)
    if rules := leaving_out(group.standing, [each.id for each in draft.newcomers]):
        names = [each.name for each in draft.newcomers]
        notices[Concern.NEWCOMER_NOT_IN_RULES] = not_in_rules(names, rules)
    return Recorded(entry, notices | _notices_about(group, entry))


def edit(
    group: Group,
    old: Entry,
    changes: "NamedChanges",
    *,
    may_join: MayJoin = lambda _: False,
    confirmed: bool = False,
) -> Recorded:
    """Change only what is named, and keep the rest."""
    typed = changes.applied_to(old, group.standing)
    entry, notices = save(group, typed, old, may_join=may_join, confirmed=confirmed)
    if old.as_typed().rate and not entry.as_typed().rate and "rate" not in changes.fields:
        words = f"It has no rate now, so it counts in {entry.currency.title}."
        notices[Concern.RATE_DROPPED] = words
    return Recorded(entry, notices)


def delete(group: Group, entry: Entry, *, confirmed: bool = False) -> Deleted:
    notices = _check_former_members(group.standing, None, entry, confirmed)
    return Deleted(group.entries.delete(entry), notices)


def first_bill(
    typed: TypedEntry | TypedGame, standing: Standing, may_join: MayJoin, rule: Rule | None = None
) -> Draft:
    """The draft that starts or changes a rule. Its date may be further ahead than an entry's."""
    date = parse_first_date(
        typed.fields.get("date", ""), rule.periods[0].start if rule else None
    ).isoformat()
    return replace(typed, fields={**typed.fields, "date": date}).draft(standing, may_join)


def doubt_about_items(terms: Terms, old: Entry | None = None) -> str:
    """What to ask before saving a bill whose items are over a third away from it, if they are.

    So large a gap is more likely a slip than a tip or a discount, and it would skew every share.
    """
    total, label = sum(item.price for item in terms.items), terms.currency.label
    if not terms.items or 3 * abs(terms.amount - total) <= abs(terms.amount):
        return ""
    if old and (was := old.as_typed()).amount == terms.amount and was.items == terms.items:
        return ""
    return f"The items add up to {label(total)}, but the bill is {label(terms.amount)}."


def _check_former_members(
    standing: Standing, added: Entry | None, removed: Entry | None, confirmed: bool
) -> Notices:
    """Ask before moving a former member's balance further from zero."""
    moves: Counter[tuple[str, str]] = Counter()
    entries = [(entry, sign) for entry, sign in ((added, 1), (removed, -1)) if entry]
    currencies = {entry.currency.code: entry.currency for entry, _ in entries}
    for entry, sign in entries:
        for part in entry.parts:
            moves[part.member, entry.currency.code] += sign * part.net
    balances = []
    for (member_id, code), move in moves.items():
        member, currency = standing.members.get(member_id), currencies[code]
        before = standing.balance(member_id, currency)
        if member and member.left and abs(before + move) > abs(before):
            balances.append(FormerBalance(member.name, before + move, currency))
    if balances and not confirmed:
        raise FormerMemberAffected(balances)
    return {Concern.FORMER_MEMBER: former_member_warning(balances, done=True)} if balances else {}


def _notices_about(group: Group, saved: Entry) -> Notices:
    notices = {}
    if words := unpaid_foreign_debt(saved, group.standing):
        notices[Concern.FOREIGN_DEBT_LEFT] = words
    if asked := [each for each in group.questions.open() if saved.id in each.subjects]:
        notices[Concern.MAY_REPEAT] = f"{asked[0].about} It waits among the questions."
    elif any(fold(each.note) == fold(saved.note) for each in group.records.look_alikes(saved)):
        words = "An entry of that day already has this amount and these people. Both count."
        notices[Concern.IDENTICAL_ENTRY] = words
    return notices


@dataclass(frozen=True)
class NamedChanges:
    """The parts of an entry that an edit names, as text. People are `NAME` or `NAME=VALUE`."""

    fields: Mapping[str, str] = field(default_factory=dict)
    payers: Sequence[str] = ()
    sharers: Sequence[str] = ()
    split: Split | None = None
    items: Sequence[str] = ()
    players: Sequence[str] = ()
    absorb: str = ""

    @property
    def aspects(self) -> set[Aspect]:
        """Which aspects of a recurring bill this edit names."""
        named = {
            Aspect.AMOUNT: self.fields.keys() & {"amount", "currency", "rate"},
            Aspect.PAYERS: self.payers,
            Aspect.SPLIT: self.sharers or self.split or self.items,
            Aspect.NOTE: "note" in self.fields,
            Aspect.CATEGORY: "category" in self.fields,
        }
        return {aspect for aspect, is_named in named.items() if is_named}

    def applied_to(self, entry: Entry, standing: Standing) -> TypedEntry | TypedGame:
        if entry.kind is Kind.GAME:
            return self._game(TypedGame.of(entry, standing), standing)
        if self.players or self.absorb:
            raise NotAGame("Only a game has players.")
        old, split = TypedEntry.of(entry, standing), self.split
        payers, sharers = people_in(self.payers, standing), people_in(self.sharers, standing)
        new = replace(old, fields=self._fields(old.fields), payers=payers or old.payers)
        if not (sharers or split or self.items):
            return new
        if not sharers and not self.items:
            sharers = [(name, value if split is old.split else "") for name, value in old.sharers]
        elif not split and any(value for _, value in sharers) and old.split is not Split.ITEMS:
            split = old.split
        return replace(new, sharers=sharers, split=split, items=self.items)

    def _game(self, old: TypedGame, standing: Standing) -> TypedGame:
        if self.payers or self.sharers or self.split or self.items or "amount" in self.fields:
            raise LedgerError("A game is changed by its players, like Ana=20:55.")
        table = {fold(row[0]): row for row in old.players}
        for name, buy_in, cash_out in (player_from(text, standing) for text in self.players):
            member = standing.find(name)
            table[fold(member.name if member else name)] = name, buy_in, cash_out
        return TypedGame(list(table.values()), self._fields(old.fields), self.absorb)

    def _fields(self, old: Mapping[str, str]) -> dict[str, str]:
        """The edited fields. The old rate is dropped if the currency changes."""
        is_same = fold(self.fields.get("currency", old["currency"])) == fold(old["currency"])
        return {**old, "rate": old["rate"] if is_same else "", **self.fields}
