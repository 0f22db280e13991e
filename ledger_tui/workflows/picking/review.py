"""Going through a file's rows. Choices are only gathered here until `book` saves them all."""

import datetime
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ledger_tui.group import Group
from ledger_tui.group.edits.pick_edits import Bills, Memory
from ledger_tui.group.pick_files import habits_text, read_for_picking
from ledger_tui.model.books.pick_rows import PickFile
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Kind, Split, Terms
from ledger_tui.model.errors import LedgerError, StorageError, excerpt
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_shares import Weights, usual_weights
from ledger_tui.workflows.picking.chat_names import sender_key
from ledger_tui.workflows.picking.offered_rows import OfferedRow, State, offers_in

Sharing = tuple[Split, Weights]
ReadFile = Callable[[Callable[[float], None] | None], PickFile]
"""Reads the file, and reports its progress. Any thread may call it."""


class NoAmount(LedgerError):
    """A row cannot be taken as it stands, because its amount is in doubt."""


class NoPayer(LedgerError):
    """A row cannot be taken until someone says who its sender is, or whose statement it is."""


class LastTime(NamedTuple):
    """The category and split of the last bill picked from a shop, to reuse for the next."""

    category: str = ""
    sharing: Sharing | None = None
    """None if it was for everyone."""


@dataclass
class Effect:
    """What the rows that are being taken add up to, in each currency."""

    totals: Counter[Currency] = field(default_factory=Counter)
    moves: dict[Currency, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))

    def add(self, entry: Entry) -> None:
        self.totals[entry.currency] += entry.total
        self.moves[entry.currency].update({part.member: part.net for part in entry.parts})


def reader_for(path: Path, group: Group, options: ReadOptions) -> ReadFile:
    options = options.for_group_in(group.standing.currency)
    return partial(read_for_picking, path, options, group.picks.recall(Memory.BANKS))


class Review:
    def __init__(
        self, group: Group, file: PickFile, options: ReadOptions, owner: Member | None = None
    ) -> None:
        """`owner` is whose statement it is, if it is not that of the copy's owner."""
        self.group, self.file = group, file
        if options.currency:
            self.file = _in_currency(file, options.currency.code)
        self.owner = owner or group.me
        self.taking: dict[int, Draft] = {}
        """By the row's number, in the order of choosing."""
        self.skipping: set[int] = set()
        self.steps: list[list[tuple[int, Draft | None, bool]]] = []
        """For each choice, its rows as they were before: the draft, and whether skipped."""
        self._senders = group.picks.recall(Memory.SENDERS)
        self._new_senders: dict[str, str] = {}
        self.offers: list[OfferedRow] = []
        self._bills: Bills | None = None
        self._effect = Effect()
        self._last_times: dict[str, LastTime] = {}
        self._shops: dict[str, str] = {}

    def refresh(self) -> None:
        """Work out the rows. Call this at the start, and whenever the group has changed."""
        owner = self.group.standing.members.get(self.owner.id) if self.owner else None
        senders = self._senders | self._new_senders
        self.offers = offers_in(self.file, self.group, owner.id if owner else "", senders)
        self._shops, self._last_times = self.group.picks.recall(Memory.SHOPS), {}
        self._bills = None
        for number in [*self.taking, *self.skipping]:
            if self.offers[number - 1].state is State.TAKEN:
                self._set(number, None)

    def name_sender(self, sender: str, member: Member) -> None:
        """Say which member a sender is. This takes effect at the next `refresh`."""
        self._new_senders[self.group.picks.key(sender_key(sender))] = member.id

    def name_payer(self, offer: OfferedRow, member: Member) -> None:
        """Say whose statement it is, or who a row's sender is, also for the rows already chosen."""
        before = self.offers
        if self.file.is_statement:
            self.owner = member
        else:
            self.name_sender(offer.row.sender, member)
        self.refresh()
        for number, draft in self.taking.items():
            old, new = before[number - 1].payer, self.offers[number - 1].payer
            amount = draft.terms.amount
            if draft.terms.payers == ((old, amount),):
                terms = replace(draft.terms, payers=((new, amount),))
                self.taking[number] = replace(draft, terms=terms)

    def has_sender(self, sender: str) -> bool:
        return sender_key(sender) in map(sender_key, {row.sender for row in self.file.rows})

    # A row as a bill

    def last_time(self, offer: OfferedRow) -> LastTime:
        if not self._shops:
            return LastTime()
        if (key := self._shop_key(offer)) not in self._last_times:
            entry_id, _, members = self._shops.get(key, "").partition(" ")
            entry = self.group.records.entry(entry_id) if entry_id else None
            self._last_times[key] = self._habit(entry, int(members)) if entry else LastTime()
        return self._last_times[key]

    def _shop_key(self, offer: OfferedRow) -> str:
        """A shop's name without the till or receipt number that banks add."""
        pieces = re.split(r"[\s*#/]+", fold(offer.note))
        words = [word for word in pieces if not any(map(str.isdigit, word))]
        return self.group.picks.key(" ".join(words).strip() or fold(offer.note) or offer.entry_id)

    def _habit(self, entry: Entry, members_then: int) -> LastTime:
        terms, members = entry.as_typed(), self.group.standing.members
        named = [member for member, _ in terms.weights]
        is_usual = (terms.split, terms.weights) == usual_weights(named, members)
        # In a chat, each message says for itself whom it is for.
        is_kept = (
            self.file.is_statement
            and terms.split not in (Split.EXACT, Split.ITEMS)
            and not any(members[member].left for member in named)
            and not (is_usual and len(named) >= members_then)
        )
        return LastTime(entry.category, (terms.split, terms.weights) if is_kept else None)

    def sharing_among(self, members: Sequence[str]) -> Sharing:
        """A split among these members by their usual shares. With none given, among everyone."""
        now = self.group.standing
        return usual_weights(members or [each.id for each in now.current], now.members)

    def draft(self, offer: OfferedRow, sharing: Sharing | None = None) -> Draft:
        """Without `sharing`, it is for those whom the row names, or else for everyone."""
        if offer.amount is None:
            why = offer.why(self.group.standing)
            raise NoAmount(f"Row {offer.number} has no one amount to take: {why}.")
        if not offer.payer:
            who = f"Nobody is known as {excerpt(offer.row.sender)}, who sent row {offer.number}."
            raise NoPayer("Whose statement is it?" if self.file.is_statement else who)
        split, weights = sharing or self.sharing_among(offer.sharers)
        terms = Terms(offer.amount, offer.currency, ((offer.payer, offer.amount),), split, weights)
        date = offer.row.date or datetime.date.today()
        return Draft(Kind.EXPENSE, terms, date, offer.note, self.last_time(offer).category)

    def draft_as_last_time(self, offer: OfferedRow) -> Draft:
        """With the split of the shop's last bill, for a front end that shows it beforehand."""
        return self.draft(offer, self.last_time(offer).sharing)

    # Choosing

    def is_open(self, offer: OfferedRow) -> bool:
        """Whether it is new, and nothing has been chosen for it yet."""
        is_chosen = offer.number in self.taking or offer.number in self.skipping
        return offer.state is State.NEW and not is_chosen

    def open_rows(self) -> list[OfferedRow]:
        return [each for each in self.offers if self.is_open(each)]

    @property
    def has_choices(self) -> bool:
        return bool(self.taking or self.skipping)

    @property
    def lacks_owner(self) -> bool:
        return self.file.is_statement and not self.owner

    def take(self, offer: OfferedRow, draft: Draft) -> None:
        self._choose({offer.number: draft})

    def take_all(self, draft_of: Callable[[OfferedRow], Draft]) -> int:
        """Take the open rows of money spent that are in no doubt, and say how many."""
        drafts = {each.number: draft_of(each) for each in self.open_rows() if each.is_sure}
        self._choose(drafts)
        return len(drafts)

    def skip(self, offers: Iterable[OfferedRow]) -> None:
        self._choose({each.number: None for each in offers}, skipped=True)

    def drop(self, offer: OfferedRow) -> None:
        """Drop whatever was chosen for it."""
        self._choose({offer.number: None})

    def take_back(self) -> int:
        """Undo the last choice, and give the number of its first row."""
        for number, draft, skipped in (step := self.steps.pop()):
            self._set(number, draft, skipped=skipped)
        return step[0][0]

    def _choose(self, drafts: Mapping[int, Draft | None], *, skipped: bool = False) -> None:
        if drafts:
            self.steps.append([(n, self.taking.get(n), n in self.skipping) for n in drafts])
        for number, draft in drafts.items():
            self._set(number, draft, skipped=skipped)

    def _set(self, number: int, draft: Draft | None, *, skipped: bool = False) -> None:
        self.skipping.discard(number)
        if self.taking.pop(number, None):
            self._bills = None  # Its odd cents decided who got those of the later rows.
        if skipped:
            self.skipping.add(number)
        elif draft:
            self.taking[number] = draft
            if self._bills:
                self._effect.add(self._bills.add(self.offers[number - 1].entry_id, draft))

    @property
    def effect(self) -> Effect:
        if self._bills is None:
            self._bills, self._effect = self.group.picks.bills(), Effect()
            for number, draft in self.taking.items():
                self._effect.add(self._bills.add(self.offers[number - 1].entry_id, draft))
        return self._effect

    # Saving

    def remember_answers(self) -> None:
        """Keep the bank's columns and who the senders are, unless the group is read-only."""
        banks, bank = self.group.picks.recall(Memory.BANKS), self.file.bank
        habits = habits_text(self.file.habits)
        notes = {Memory.SENDERS: self._new_senders, Memory.BANKS: {bank: habits}}
        if self._new_senders or banks.get(bank, "") != habits:
            with suppress(StorageError):
                self.group.picks.book({}, "", notes)
                self._senders, self._new_senders = self._senders | self._new_senders, {}

    def book(self) -> Sequence[Entry]:
        """Save the choices, as one transaction and at most one undo step."""
        key, count = self.group.picks.key, len(self.group.standing.current)
        taken = [self.offers[number - 1] for number in self.taking]
        skips = {key(self.offers[number - 1].row.id): "yes" for number in self.skipping}
        skips |= {key(each.row.id): "" for each in taken}
        shops = {self._shop_key(each): f"{each.entry_id} {count}" for each in taken}
        drafts = {each.entry_id: self.taking[each.number] for each in taken}
        origin = "statement" if self.file.is_statement else self.file.format
        notes = {Memory.SKIPPED: skips, Memory.SHOPS: shops}
        booked = self.group.picks.book(drafts, origin, notes)
        self.taking, self.skipping, self.steps = {}, set(), []
        return booked


def other_spending(file: PickFile) -> str:
    """The sign to read money spent with, if it was read the wrong way round."""
    return "positive" if file.spending == "negative" else "negative"


def _in_currency(file: PickFile, code: str) -> PickFile:
    """The file with this currency for the amounts that name none, or a sign that can mean it."""
    rows = []
    for row in file.rows:
        first = row.figures[0]
        if not first.sign or code in first.codes:
            first = first._replace(sign=code, codes=(code,))
        rows.append(row._replace(figures=(first, *row.figures[1:])))
    return replace(file, rows=rows)
