"""A file's rows in a group: whose each is, whether it is new, and what is in doubt."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from ledger_tui.group import Group
from ledger_tui.group.edits.pick_edits import Memory
from ledger_tui.model.books.pick_rows import ORIGIN_LENGTH, Figure, FileRow, PickFile, RowDoubt
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.member import derived_id
from ledger_tui.model.money import Currency
from ledger_tui.model.signs import usual_currency_of
from ledger_tui.model.wording.sentences import describe
from ledger_tui.workflows.picking.bill_shape import doubt_about_shape
from ledger_tui.workflows.picking.chat_names import ChatNames, Dedication, sender_key
from ledger_tui.workflows.picking.known_bills import REACH, KnownBills

_NO_ONE_AMOUNT = (RowDoubt.SEVERAL_AMOUNTS, RowDoubt.TWO_READINGS)


class State(StrEnum):
    NEW = "new"
    TAKEN = "taken"
    SKIPPED = "skipped"


@dataclass(slots=True, eq=False)
class OfferedRow:
    number: int
    row: FileRow
    entry_id: str
    note: str
    payer: str
    """A member's id. It is empty if nobody knows who paid."""
    amount: int | None
    currency: Currency
    sharers: tuple[str, ...]
    """Those whom the message names. With none, it is for everyone."""
    doubt: RowDoubt | None
    state: State = State.NEW
    alike: Entry | None = None

    @property
    def is_sure(self) -> bool:
        """Whether it may be taken in bulk: new, money spent, and in no doubt."""
        return self.state is State.NEW and not self.doubt and (self.amount or 0) > 0

    def why(self, standing: Standing) -> str:
        """The doubt, with what it is about."""
        if self.doubt is RowDoubt.SENDER:
            return f"{self.doubt.value} {excerpt(self.row.sender)}"
        if self.doubt is RowDoubt.ALIKE and self.alike:
            return f"{self.doubt.value}: {describe(self.alike, standing.name)}, {self.alike.date}"
        if self.doubt is RowDoubt.CURRENCY:
            return f"{self.doubt.value} {excerpt(self.row.figures[0].sign)}"
        return self.doubt.value if self.doubt else ""


def offers_in(
    file: PickFile, group: Group, owner: str, senders: Mapping[str, str]
) -> list[OfferedRow]:
    """`owner` paid a statement's rows. `senders` are the members chosen for some, by hash."""
    now, names = group.standing, ChatNames(group.standing)
    keys = {sender: sender_key(sender) for sender in {row.sender for row in file.rows}}
    found, payers = names.senders(set(keys.values())), {}
    for sender, key in keys.items():
        chosen = senders.get(group.picks.key(key), "")
        chosen = now.aliases.get(chosen, chosen)
        payers[sender] = chosen if chosen in now.members else found.get(key, "")
    offers, dedication = [], lru_cache(4096)(names.dedication)
    for number, row in enumerate(file.rows, 1):
        payer = owner if file.is_statement else payers[row.sender]
        named = Dedication(row.note) if file.is_statement else dedication(row.note)
        offers.append(_offer(number, row, payer, named, file, now))
    _set_states(offers, group, is_statement=file.is_statement)
    _find_alikes(offers, group)
    return offers


def _offer(
    number: int, row: FileRow, payer: str, named: Dedication, file: PickFile, now: Standing
) -> OfferedRow:
    currency, is_clear = _currency(row.figures[0], now, is_typed=not file.is_statement)
    amount, doubt = _amount(row.figures[0], currency)
    if row.doubt in _NO_ONE_AMOUNT:
        amount = None
    doubt = row.doubt or doubt or (None if is_clear else RowDoubt.CURRENCY)
    if not doubt and not payer:
        doubt = RowDoubt.OWNER if file.is_statement else RowDoubt.SENDER
    elif not doubt and not file.is_statement:
        doubt = _doubt_about_message(row, named)
    if not doubt and len(now.current) < len(now.members):
        has_left = any(now.members[each].left for each in (payer, *named.members))
        doubt = RowDoubt.FORMER_MEMBER if has_left else None
    return OfferedRow(
        number, row, row.id, named.note, payer, amount, currency, named.members, doubt
    )


def _doubt_about_message(row: FileRow, named: Dedication) -> RowDoubt | None:
    doubt = doubt_about_shape(
        row, has_sharers=bool(named.members), names_someone=named.names_someone
    )
    may_be_a_bill = doubt not in (RowDoubt.NOT_SPENT, RowDoubt.PROPOSAL)
    return RowDoubt.SHARERS if named.is_unclear and may_be_a_bill else doubt


def _currency(figure: Figure, now: Standing, *, is_typed: bool) -> tuple[Currency, bool]:
    """The likeliest currency, and whether it is clear. As in a form, € fits a group with none."""
    sign, codes, own = figure.sign, figure.codes, now.currency
    is_code = codes == (sign.upper(),)
    if not sign or own.code in codes or (codes and not own.code and not is_code):
        return own, True
    if not codes:
        return now.currencies.get(sign.upper(), own), sign.upper() in now.currencies
    in_use = [code for code in codes if now.entry_counts.get(code)]
    currency = now.currency_named((in_use or codes)[0])
    # Someone who types ALL or TOP is more likely to be shouting.
    is_clear = not (is_typed and sign in ("ALL", "TOP", "CUP", "TRY", "BOB", "PEN", "MAD", "RON"))
    is_usual = is_code or usual_currency_of(sign.lower()) == currency.code
    return currency, bool(in_use[:1] and not in_use[1:]) or (is_clear and is_usual)


def _amount(figure: Figure, currency: Currency) -> tuple[int | None, RowDoubt | None]:
    # Where there are no cents, 1,200 can only be twelve hundred.
    if figure.readings[1:] and currency.decimals:
        return None, RowDoubt.TWO_READINGS
    try:
        return currency.minor_units(figure.readings[0]), None
    except LedgerError:
        return None, RowDoubt.TOO_FINE


def _set_states(offers: list[OfferedRow], group: Group, *, is_statement: bool) -> None:
    picks = group.picks
    known = group.records.known_among([offer.entry_id for offer in offers])
    if is_statement and known:
        known |= _part_from_other_owners([o for o in offers if o.entry_id in known], group)
    skipped = picks.recall(Memory.SKIPPED)
    for offer in offers:
        if offer.entry_id in known:
            offer.state, offer.doubt = State.TAKEN, None
        elif skipped and picks.key(offer.row.id) in skipped:
            offer.state = State.SKIPPED


def _part_from_other_owners(taken: list[OfferedRow], group: Group) -> set[str]:
    """Give a new id, and a doubt, to each row that is already booked as someone else's.

    Two people at one bank can buy the same ticket on the same day, or share an account. Returns
    those of the new ids that are booked too.
    """
    booked = {each.id: each for each in group.records.entries_by_id([o.entry_id for o in taken])}
    own_ids = []
    for offer in taken:
        entry = booked.get(offer.entry_id)
        if offer.payer and entry and offer.payer not in entry.parties[0]:
            own = derived_id(offer.entry_id, offer.payer)[:-ORIGIN_LENGTH]
            offer.entry_id = own + offer.entry_id[-ORIGIN_LENGTH:]
            offer.doubt, offer.alike = offer.doubt or RowDoubt.ALIKE, entry
            own_ids.append(offer.entry_id)
    return group.records.known_among(own_ids)


def _find_alikes(offers: list[OfferedRow], group: Group) -> None:
    """Mark the rows that look like an entry, except entries taken from this same file."""
    unbooked = [each for each in offers if each.state is not State.TAKEN and not each.alike]
    if not (days := {each.row.date or datetime.date.today() for each in unbooked}):
        return
    first = max(min(days), datetime.date.min + REACH) - REACH
    last = min(max(days), datetime.date.max - REACH) + REACH
    own = {each.entry_id for each in offers if each.state is State.TAKEN}
    near = group.picks.spending_between(first, last)
    known = KnownBills(each for each in near if each[0].id not in own)
    for offer in unbooked if near else ():
        if offer.amount:
            offer.alike = known.like(
                offer.row, offer.note, offer.payer, offer.amount, offer.currency
            )
            offer.doubt = offer.doubt or (RowDoubt.ALIKE if offer.alike else None)
