"""Recording, editing and deleting an entry, with what to ask before and to say after."""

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
from ledger_tui.model.errors import LedgerError, Unusual
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_game import NobodyAbsorbs, TypedGame, player_from
from ledger_tui.model.typed.typed_names import people_in
from ledger_tui.model.wording.member_words import FormerBalance, former_member_warning
from ledger_tui.model.wording.sentences import listing, unpaid_foreign_debt
from ledger_tui.workflows import admitting

MayJoin = Callable[[str], bool]
"""Whether a name that is no member's joins the group with the entry."""
Ask = Callable[[LedgerError], None]
"""Puts a doubt to the user before anything is saved. It returns after a yes, and else raises."""

# A game keeps only its adjusted figures, so it cannot show those that were typed.
ABSORBED_BEFORE = "The saved figures include anything absorbed before."


class Concern(Enum):
    """A reason to warn someone that the entry they just saved may be a mistake."""

    DIFFERENCE_ABSORBED = auto()
    NOTHING_TO_ABSORB = auto()
    WEIGHT_OF_ZERO = auto()
    FOREIGN_DEBT_LEFT = auto()
    IDENTICAL_ENTRY = auto()
    FORMER_MEMBER = auto()
    RATE_DROPPED = auto()
    NEWCOMER_NOT_IN_RULES = auto()
    QUESTION_OPEN = auto()


Notices = dict[Concern, str]
"""Each concern that applies, with a sentence about it."""


class Recorded(NamedTuple):
    entry: Entry
    notices: Notices


class Changed(NamedTuple):
    summary: str
    """The history's line, or "" if nothing differs."""
    notices: Notices


class FormerMemberAffected(LedgerError):
    """The change affects someone who has left."""

    def __init__(self, balances: Sequence[FormerBalance]) -> None:
        super().__init__(former_member_warning(balances, done=False))
        self.balances = balances


class ItemsFarFromBill(Unusual):
    """So large a gap is more likely a slip than a tip or a discount, and would skew every share."""


class NotAGame(LedgerError):
    """An edit names players, but the entry has none."""


def refuse(doubt: LedgerError) -> None:
    """The `Ask` for when nobody can answer."""
    raise doubt


def go_ahead(doubt: LedgerError) -> None:
    """The `Ask` for when the user has said yes already."""


def save(
    group: Group,
    typed: TypedEntry | TypedGame,
    old: Entry | None = None,
    *,
    may_join: MayJoin = lambda _: False,
    ask: Ask = refuse,
) -> Recorded:
    """Record a new entry, or put it in the place of `old`."""
    before = group.standing
    draft, notices = read(typed, before, old, may_join, ask)
    if any(member.left for member in before.members.values()):
        notices |= _check_former_members(before, group.entries.preview(draft, old), old, ask)
    entry = group.entries.edit(old, draft) if old else group.entries.record(draft)
    return Recorded(entry, notices | about_newcomers(group, draft) | _notices_about(group, entry))


def read(
    typed: TypedEntry | TypedGame, now: Standing, old: Entry | None, may_join: MayJoin, ask: Ask
) -> tuple[Draft, Notices]:
    """What was typed, checked in the same way for one entry and for a recurring bill."""
    if isinstance(typed, TypedGame):
        draft, notices = _read_game(typed, now, may_join, old)
    else:
        draft, notices = _read_entry(typed, now, may_join)
    terms, was = draft.terms, old.as_typed() if old else None
    check_items(terms, old, ask)
    if was and was.rate and not terms.rate and terms.currency != was.currency:
        words = f"It has no rate now, so it counts in {terms.currency.title}."
        notices[Concern.RATE_DROPPED] = words
    return draft, notices


def about_newcomers(group: Group, saved: Draft) -> Notices:
    words = admitting.notice_about(saved.newcomers, group.standing)
    return {Concern.NEWCOMER_NOT_IN_RULES: words} if words else {}


def delete(group: Group, entry: Entry, *, confirmed: bool = False) -> Changed:
    notices = _check_former_members(group.standing, None, entry, go_ahead if confirmed else refuse)
    return Changed(group.entries.delete(entry), notices)


def _read_entry(typed: TypedEntry, standing: Standing, may_join: MayJoin) -> tuple[Draft, Notices]:
    """Warn where a kitty is named but has no share, or has a share but was not named."""
    draft = typed.draft(standing, may_join)
    sharers, named = dict(draft.terms.weights), [standing.find(name) for name, _ in typed.sharers]
    if typed.split and not (named or typed.items):
        surprising = [each for each in standing.current if each.id in sharers]
        words = "This split includes {}, despite a weight of 0."
    else:
        surprising = [each for each in named if each and each.id not in sharers and not typed.split]
        words = "A weight of 0 leaves {} with no share. An even split would include them."
    names = [each.name for each in surprising if not each.weight]
    return draft, {Concern.WEIGHT_OF_ZERO: words.format(listing(names))} if names else {}


def _read_game(
    game: TypedGame, standing: Standing, may_join: MayJoin, old: Entry | None
) -> tuple[Draft, Notices]:
    """An edit starts from adjusted figures, so what is said about its difference says that too."""
    caveat = f" {ABSORBED_BEFORE}" if old else ""
    try:
        draft = game.draft(standing, may_join)
    except NobodyAbsorbs as error:
        raise NobodyAbsorbs(f"{error}{caveat}", error.field) from None
    if game.difference(standing):
        return draft, {Concern.DIFFERENCE_ABSORBED: game.absorption(draft, standing) + caveat}
    if old and game.absorb:
        remedy = "To have someone else absorb it, give the figures as they were counted."
        return draft, {Concern.NOTHING_TO_ABSORB: f"The table adds up.{caveat} {remedy}"}
    return draft, {}


def check_items(terms: Terms, old: Entry | None, ask: Ask) -> None:
    """Ask before saving a bill whose items are over a third away from it, unless they were so."""
    total, label = sum(item.price for item in terms.items), terms.currency.label
    if not terms.items or 3 * abs(terms.amount - total) <= abs(terms.amount):
        return
    if not (old and (was := old.as_typed()).amount == terms.amount and was.items == terms.items):
        words = f"The items add up to {label(total)}, but the bill is {label(terms.amount)}."
        ask(ItemsFarFromBill(words))


def _check_former_members(
    standing: Standing, added: Entry | None, removed: Entry | None, ask: Ask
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
    if not balances:
        return {}
    ask(FormerMemberAffected(balances))
    return {Concern.FORMER_MEMBER: former_member_warning(balances, done=True)}


def questions_about(group: Group, subject: str) -> Notices:
    asked = next((each for each in group.questions.open() if subject in each.subjects), None)
    return {Concern.QUESTION_OPEN: f"{asked.about} It waits among the questions."} if asked else {}


def _notices_about(group: Group, saved: Entry) -> Notices:
    notices = {}
    if words := unpaid_foreign_debt(saved, group.standing):
        notices[Concern.FOREIGN_DEBT_LEFT] = words
    if asked := questions_about(group, saved.id):
        notices |= asked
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
        new = replace(old, fields=self._fields(old.fields, standing), payers=payers or old.payers)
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
        return TypedGame(list(table.values()), self._fields(old.fields, standing), self.absorb)

    def _fields(self, old: Mapping[str, str], standing: Standing) -> dict[str, str]:
        """The edited fields. The old rate is dropped if the currency changes."""
        if old["currency"] == standing.currency.code:
            old = {**old, "currency": ""}  # As in a form, the new amount may then name another.
        is_same = fold(self.fields.get("currency", old["currency"])) == fold(old["currency"])
        return {**old, "rate": old["rate"] if is_same else "", **self.fields}
