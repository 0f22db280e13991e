"""Bills that are shared by weight, and how they become entries in whole minor units."""

import datetime
from array import array
from collections.abc import Mapping
from fractions import Fraction
from operator import itemgetter
from typing import NamedTuple, cast

from ledger_tui.formats.building.imported_terms import SharedBy
from ledger_tui.formats.building.odd_cents import OddCents, Shares
from ledger_tui.formats.building.packed import PackedEntry
from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.cell_currencies import fine_step
from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.entries.split import Weights, apportion
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency, round_half_away


class Bill(NamedTuple):
    date: datetime.date
    place: int
    code: str
    amount: int | Fraction
    """In fine units, and not zero."""
    payers: Weights
    """They paid in proportion to these numbers."""
    sharing: SharedBy
    is_payment: bool
    note: str
    category: str
    id: str


def pack_bills(
    rows: list[Bill | PackedEntry], currencies: Mapping[str, Currency], source: Source
) -> list[PackedEntry]:
    """The rows, which are oldest first, with each bill shared out and packed."""
    if not (bills := [row for row in rows if isinstance(row, Bill)]):
        return cast(list[PackedEntry], rows)
    odd_cents = {code: OddCents(currency) for code, currency in currencies.items()}
    shared: list[tuple[Bill, Shares]] = []
    for bill in source.each(bills, until=0.85):
        source.place = bill.place
        shared.append((bill, _shares(bill, currencies[bill.code], odd_cents[bill.code], source)))
    for each in odd_cents.values():
        each.finish()
    shared.reverse()  # Taken from the end, the shares are freed as they are packed.
    return [
        _packed(*shared.pop(), currencies[row.code]) if isinstance(row, Bill) else row
        for row in source.each(rows, until=0.95)
    ]


def _shares(bill: Bill, currency: Currency, odd_cents: OddCents, source: Source) -> Shares:
    split, all_weights = bill.sharing
    is_even, step = split is Split.EVEN, fine_step(currency)
    if not (all_weights if is_even else sum(weight for _, weight in all_weights)):
        raise LedgerError("Nobody has a share of this bill. Name who it is for.")
    total, remainder = divmod(bill.amount, step)
    currency.check_size(abs(total) + bool(remainder))
    if is_even and not remainder:
        return odd_cents.share_evenly(total, tuple(map(itemgetter(0), all_weights)))
    weights: Weights = [pair for pair in all_weights if pair[1]]
    if remainder:
        source.warn("The amount has a fraction of a cent, which is carried to later bills.")
        total, weights = _made_whole(Fraction(bill.amount, step), bill.payers[0][0], weights)
    return odd_cents.share(total, weights)


def _made_whole(amount: Fraction, payer: str, weights: Weights) -> tuple[int, Weights]:
    """Round the amount, and put the difference on the payer's share so that no net changes."""
    total = round_half_away(amount) or (1 if amount > 0 else -1)
    each = amount / sum(Fraction(weight) for _, weight in weights)
    shares = {member: each * Fraction(weight) for member, weight in weights}
    shares[payer] = shares.get(payer, 0) + total - amount
    return total, list(shares.items())


def _packed(bill: Bill, shares: Shares, currency: Currency) -> PackedEntry:
    members, amounts, roundings = list(shares.members), shares.amounts, shares.roundings
    total, first_payer = sum(amounts), bill.payers[0][0]
    for payer, _ in reversed(bill.payers):  # Payers come first in an entry.
        position = members.index(payer) if payer in members else None
        if position is not None:
            del members[position]
        members.insert(0, payer)
        for column in (amounts, roundings):
            column.insert(0, 0 if position is None else column.pop(position))
    paid = [total]
    if len(bill.payers) > 1:
        paid = [part.share for part in apportion(total, bill.payers, {})]
        currency.check_size(max(map(abs, paid)))
    split, weights = bill.sharing
    payer_shares = any(weight for member, weight in weights if member == first_payer)
    if not payer_shares:
        # Any share is only the rounding of the amount, and belongs in what was paid.
        paid[0], amounts[0] = paid[0] - amounts[0], 0
    is_payment = bill.is_payment and paid[0] > 0 and not payer_shares
    can_be_typed = split in (Split.EVEN, Split.EXACT) or all(each >= 0 for _, each in weights)
    step = fine_step(currency)
    return PackedEntry(
        bill.date,
        Kind.PAYMENT if is_payment else Kind.EXPENSE,
        bill.code,
        tuple(members),
        array("q", [amount * step for amount in (*amounts, *paid)]),
        roundings if any(roundings) else (),
        bill.note,
        bill.category,
        bill.id,
        bill.sharing if can_be_typed else None,
    )
