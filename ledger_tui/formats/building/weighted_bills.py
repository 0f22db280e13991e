"""Bills that one person paid and others share by weight: Spliit, I Hate Money and Cospend."""

import datetime
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ledger_tui.formats.building.builder import Builder, check_entry_count, sort_oldest_first
from ledger_tui.formats.building.odd_cents import OddCents
from ledger_tui.formats.tables.currencies import FINE, fine_step
from ledger_tui.model.entries.entry import Entry, Kind, Part, Split, Terms
from ledger_tui.model.entries.split import Weights, with_payers
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency, is_currency_code, round_half_away
from ledger_tui.model.text import clean_note


class Bill(NamedTuple):
    place: int
    date: datetime.date
    code: str
    amount: int | Fraction
    """In fine units, and not zero."""
    payer: str
    split: Split
    weights: tuple[tuple[str, Decimal], ...]
    """As `Terms.weights`, with nobody twice."""
    is_payment: bool
    note: str
    category: str
    id: str


def note_of(title: str, comment: str) -> str:
    return clean_note(f"{title} ({comment})" if comment else title)


def entries_of(bills: list[Bill], builder: Builder) -> list[Entry]:
    """The bills as entries in whole minor units, oldest first."""
    check_entry_count(len(bills))
    source = builder.source
    sort_oldest_first(bills)
    currencies = _currencies(bills, builder)
    odd_cents: defaultdict[str, OddCents] = defaultdict(OddCents)
    shared = []
    for bill in source.each(bills, until=0.8):
        source.place = bill.place
        step = fine_step(currencies[bill.code])
        weights: Weights = [(member, weight) for member, weight in bill.weights if weight]
        if not sum(weight for _, weight in bill.weights):
            raise LedgerError("Nobody has a share of this bill. Name who it is for.")
        total, remainder = divmod(bill.amount, step)
        if remainder:
            source.warn("The amount has a fraction of a cent, which is carried to later bills.")
            total, weights = _made_whole(Fraction(bill.amount, step), bill.payer, weights)
        shared.append((bill, odd_cents[bill.code].share(total, weights)))
    for each in odd_cents.values():
        each.finish()
    entries = []
    for bill, shares in source.each(shared, until=0.95):
        source.place = bill.place
        entries.append(_entry(bill, shares, currencies[bill.code]))
        entries[-1].check()
    return entries


def _currencies(bills: list[Bill], builder: Builder) -> dict[str, Currency]:
    """Cents are kept even of a yen, and all decimals of a coin; finer amounts are float debris."""
    for bill in bills:
        is_coin = bill.code and not is_currency_code(bill.code)
        is_kept = not bill.amount % (1 if is_coin else FINE // 100)
        builder.currencies.hold(bill.code, int(bill.amount) if is_kept else 0)
    return builder.currencies.final()


def _made_whole(amount: Fraction, payer: str, weights: Weights) -> tuple[int, Weights]:
    """Round the amount, and put the difference on the payer's share so that no net changes."""
    total = round_half_away(amount) or (1 if amount > 0 else -1)
    each = amount / sum(Fraction(weight) for _, weight in weights)
    shares = {member: each * Fraction(weight) for member, weight in weights}
    shares[payer] = shares.get(payer, 0) + total - amount
    return total, list(shares.items())


def _entry(bill: Bill, shares: list[Part], currency: Currency) -> Entry:
    paid = sum(part.share for part in shares)
    payer_shares = any(member == bill.payer and weight for member, weight in bill.weights)
    parts = with_payers(shares, ((bill.payer, paid),))
    if not payer_shares:
        # Any share is only the rounding of the amount, and belongs in what was paid.
        paid = parts[0].net
        parts = (parts[0]._replace(paid=paid, share=0), *parts[1:])
    kind = Kind.PAYMENT if bill.is_payment and paid > 0 and not payer_shares else Kind.EXPENSE
    terms = None
    can_be_typed = bill.split is Split.EXACT or all(weight >= 0 for _, weight in bill.weights)
    if kind is Kind.EXPENSE and paid and can_be_typed:
        terms = Terms(paid, currency, ((bill.payer, paid),), bill.split, bill.weights)
    return Entry(kind, bill.date, currency, parts, bill.note, bill.category, terms, bill.id)
