"""The values typed beside the people of an entry: amounts, shares and percentages."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from ledger_tui.model.entries.entry import Split
from ledger_tui.model.entries.split import apportion
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.typed.typed_amounts import (
    is_decimal,
    number_readings,
    parse_amount,
    stored_number,
)
from ledger_tui.model.typed.typed_names import People

Weights = tuple[tuple[str, Decimal], ...]

_FIELD = "sharers"
# A share of 1.500 is one and a half if the other reading spreads the shares this much wider.
_CLEARLY_WIDER = 10


def amounts_of(
    people: People, total: int, currency: Currency, field: str
) -> tuple[tuple[str, int], ...]:
    """The amount beside each name. Those who have none share what is left of `total`."""
    given = {member: parse_amount(value, currency, field) for member, value in people if value}
    if total < 0 and all(amount >= 0 for amount in given.values()):
        given = {member: -amount for member, amount in given.items()}  # The parts of a refund.
    rest = total - sum(given.values())
    others = [(member, 1) for member, value in people if not value]
    if others and rest * total > 0:
        given |= {part.member: part.share for part in apportion(rest, others, {})}
    return tuple((member, given.get(member, 0)) for member, _ in people)


def usual_weights(sharers: Sequence[str], members: Mapping[str, Member]) -> tuple[Split, Weights]:
    """The split by each member's usual share. It is an even one if those are all alike."""
    weights = tuple((each, members[each].weight) for each in sharers if members[each].weight)
    if len({weight for _, weight in weights}) > 1:
        return Split.SHARES, weights
    return Split.EVEN, even_weights([member for member, _ in weights] or sharers)


def even_weights(sharers: Sequence[str]) -> Weights:
    return tuple((member, Decimal(1)) for member in sharers)


def typed_weights(
    split: Split, sharers: People, total: int, currency: Currency
) -> tuple[Split, Weights]:
    """The split as it is stored, and its weights."""
    members, texts = [member for member, _ in sharers], [text for _, text in sharers]
    if split is Split.EVEN:
        if any(texts):
            raise LedgerError("Values need a split: shares, percent or exact.", _FIELD)
        return split, even_weights(members)
    if split is not Split.SHARES and texts.count("") > 1:
        what = "an amount" if split is Split.EXACT else "a percentage"
        raise LedgerError(f"Give each {what}; one may be left to take the rest.", _FIELD)
    if split is Split.EXACT:
        amounts = amounts_of(sharers, total, currency, _FIELD)
        return split, tuple((member, currency.whole_units(each)) for member, each in amounts)
    values = _shares(texts) if split is Split.SHARES else _percentages(texts)
    if not all(map(is_decimal, values)):
        # No decimal holds a third exactly, but whole shares in the same proportion do.
        split, values = Split.SHARES, _whole_numbers(values)
    return split, tuple(zip(members, (stored_number(v, _FIELD) for v in values), strict=True))


def _shares(texts: Sequence[str]) -> list[Fraction]:
    readings = [number_readings(text or "1", _FIELD) for text in texts]
    decimal, thousands = [r.as_decimal for r in readings], [r.as_thousands for r in readings]
    doubtful = next((each for each in readings if each.doubtful), None)
    if (
        doubtful
        and _whole_numbers(decimal) != _whole_numbers(thousands)
        and _spread(thousands) < _CLEARLY_WIDER * _spread(decimal)
    ):
        raise doubtful.refusal(_FIELD)
    return decimal


def _percentages(texts: Sequence[str]) -> list[Fraction]:
    """No percentage runs to thousands, so 33.333 has one reading."""
    given = {t: number_readings(t, _FIELD, percentage=True).as_decimal for t in texts if t}
    rest = max(100 - sum(given[text] for text in texts if text), 0)
    values = [given.get(text, Fraction(rest)) for text in texts]
    if not all(map(is_decimal, values)) and (gap := sum(values) - 100):
        side = "short" if gap < 0 else "too much"
        raise LedgerError(f"The percentages are about {float(abs(gap)):.3g}% {side}.", _FIELD)
    return values


def _spread(values: Sequence[Fraction]) -> Fraction:
    sizes = [abs(value) for value in values if value] or [Fraction(1)]
    return max(sizes) / min(sizes)


def _whole_numbers(values: Sequence[Fraction]) -> list[Fraction]:
    """The smallest whole numbers in the same proportion."""
    common = math.lcm(*(value.denominator for value in values))
    divisor = math.gcd(*(value.numerator for value in values)) or 1
    return [value * common / divisor for value in values]
