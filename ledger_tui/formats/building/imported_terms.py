"""The terms under which an imported entry reopens to be edited."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ledger_tui.formats.tables.cell_currencies import fine_step
from ledger_tui.model.entries.entry import Kind, Part, Split, Terms
from ledger_tui.model.entries.split import apportion, parts_for
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency

ONE = Decimal(1)
_RATE = re.compile(r"[0-9]{1,20}(?:[.,][0-9]{1,100})?(?:[eE]-?[0-9]{1,2})?")

# As `Terms.weights`, with nobody twice.
TypedWeights = tuple[tuple[str, Decimal], ...]


class SharedBy(NamedTuple):
    """How a file says that a bill was split."""

    split: Split
    weights: TypedWeights


class Original(NamedTuple):
    """What a bill came to in its own currency, before it was converted at `rate`."""

    amount: int
    currency: Currency
    rate: Decimal


def original_of(fine: int | Fraction, currency: Currency, rate: str) -> Original | None:
    """None if the numbers are of no use. They only serve to edit the entry, so that is no fault."""
    amount, remainder = divmod(fine, fine_step(currency))
    if remainder or not amount or not _RATE.fullmatch(rate):
        return None
    return Original(amount, currency, Decimal(rate.replace(",", ".")))


def sharing_by(weights: TypedWeights) -> SharedBy:
    """A split by these weights, which is an even one if they are all the same."""
    if len({weight for _, weight in weights}) != 1 or not weights[0][1]:
        return SharedBy(Split.SHARES, weights)
    if weights[0][1] != ONE:
        weights = tuple([(member, ONE) for member, _ in weights])
    return SharedBy(Split.EVEN, weights)


def terms_of(
    kind: Kind, parts: tuple[Part, ...], currency: Currency, typed: SharedBy | Original | None
) -> Terms | None:
    """None if the entry is best reopened with its exact amounts."""
    if isinstance(typed, Original) and (terms := _converted(parts, currency, typed)):
        return terms
    if kind is not Kind.EXPENSE:
        return None
    payers = tuple([(member, paid) for member, paid, _, _ in parts if paid])
    total = sum([paid for _, paid in payers])
    if not total:
        return None
    weights = _even_weights(parts)
    is_even = len(weights) > 1
    if isinstance(typed, SharedBy):
        if typed.split is not Split.EVEN or len(typed.weights) != len(weights):
            return Terms(total, currency, payers, *typed)
        is_even = True  # With its people in the order of the parts, it is stored more briefly.
    return Terms(total, currency, payers, Split.EVEN, weights) if is_even else None


def _even_weights(parts: Sequence[Part]) -> TypedWeights:
    """Shares that differ by an odd cent at most came from an even split. Others give nothing."""
    shares = [share for _, _, share, _ in parts if share]
    if not shares or max(shares) - min(shares) > 1:
        return ()
    return tuple([(member, ONE) for member, _, share, _ in parts if share])


def _converted(parts: tuple[Part, ...], currency: Currency, original: Original) -> Terms | None:
    paid = [(part.member, part.paid) for part in parts if part.paid]
    if not sum(amount for _, amount in paid) or original.currency.code == currency.code:
        return None
    payers = tuple((part.member, part.share) for part in apportion(original.amount, paid, {}))
    weights = _even_weights(parts)
    terms = Terms(original.amount, original.currency, payers, Split.EVEN, weights, original.rate)
    if not weights:
        shares = ((p.member, currency.whole_units(abs(p.share))) for p in parts if p.share)
        terms = replace(terms, split=Split.SHARES, weights=tuple(shares))
    return terms if lead_to(terms, parts, currency, odd_cent=1) else None


def lead_to(terms: Terms, parts: tuple[Part, ...], currency: Currency, odd_cent: int) -> bool:
    """Whether saving an entry again under these terms would move nothing but odd cents."""
    if terms.rate is None and terms.currency != currency:
        return False
    try:
        again = parts_for(terms, currency, {})
    except LedgerError:
        return False
    if again == parts:
        return True
    gaps = {part.member: part.net for part in parts}
    for part in again:
        gaps[part.member] = gaps.get(part.member, 0) - part.net
    return all(abs(gap) <= 2 * odd_cent for gap in gaps.values())
