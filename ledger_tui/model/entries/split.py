"""Turning an entry's terms into whole minor units that add up."""

import math
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from ledger_tui.model.entries.entry import ROUNDING_SCALE, Item, Part, Split, Terms
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency, round_half_away

Weights = Sequence[tuple[str, Decimal | Fraction | int]]


def apportion(amount: int, weights: Weights, rounded: Mapping[str, int]) -> list[Part]:
    """Share `amount` in proportion to `weights`, as parts with nothing paid.

    Everyone gets their exact fraction rounded down, and the odd units go to those who would
    otherwise be furthest below their exact fractions, counting `rounded`: the sum of each
    member's `Part.rounding` so far.
    """
    ratios = [weight.as_integer_ratio() for _, weight in weights]
    common = math.lcm(*(denominator for _, denominator in ratios))
    whole = [numerator * (common // denominator) for numerator, denominator in ratios]
    total = sum(whole)
    parts, uneven = [], []
    for index, ((member, _), weight) in enumerate(zip(weights, whole, strict=True)):
        share, remainder = divmod(amount * weight, total)
        parts.append(Part(member, 0, share, -(remainder * ROUNDING_SCALE // total)))
        if remainder:
            uneven.append(index)
    uneven.sort(key=lambda index: rounded.get(parts[index].member, 0) + parts[index].rounding)
    for index in uneven[: amount - sum(part.share for part in parts)]:
        member, _, share, rounding = parts[index]
        parts[index] = Part(member, 0, share + 1, rounding + ROUNDING_SCALE)
    return parts


def spread_rest(amount: int, shares: Sequence[tuple[str, int]]) -> list[tuple[str, int]]:
    """Exact shares that miss `amount`, with the gap spread over them in proportion."""
    _check_proportions([share for _, share in shares], "sharers")
    sizes = [(member, abs(share)) for member, share in shares]
    return [(part.member, part.share) for part in apportion(amount, sizes, {})]


def subtotals(items: Sequence[Item]) -> dict[str, Fraction]:
    """What each member had, in minor units. Nothing is rounded until the whole bill is shared."""
    had: dict[str, Fraction] = {}
    for _, members, price in items:
        for member in members:
            had[member] = had.get(member, 0) + Fraction(price, len(members))
    return had


def with_payers(shares: Sequence[Part], payers: Sequence[tuple[str, int]]) -> tuple[Part, ...]:
    """Join who paid to who has a share, payers first."""
    parts = {member: Part(member, paid, 0) for member, paid in payers}
    for part in shares:
        paid = parts[part.member].paid if part.member in parts else 0
        parts[part.member] = Part(part.member, paid, part.share, part.rounding)
    return tuple(parts.values())


def parts_for(terms: Terms, booked_in: Currency, rounded: Mapping[str, int]) -> tuple[Part, ...]:
    """What each member paid and owes under `terms`, in the currency that the entry counts in."""
    _check(terms)
    total, payers = terms.amount, terms.payers
    if terms.rate is not None:
        exact = Fraction(total * booked_in.unit, terms.currency.unit) * Fraction(terms.rate)
        total = round_half_away(exact)
        if not total:
            raise LedgerError(f"At this rate it comes to {booked_in.label(0)}.", "rate")
        booked_in.check_size(total)
        payers = tuple((part.member, part.share) for part in apportion(total, payers, {}))
    weights: Weights = terms.weights
    if terms.split is Split.ITEMS:
        weights = [(member, abs(had)) for member, had in subtotals(terms.items).items()]
    return with_payers(apportion(total, [each for each in weights if each[1]], rounded), payers)


def _check(terms: Terms) -> None:
    if not terms.amount:
        raise LedgerError("The amount cannot be zero.", "amount")
    terms.currency.check_size(terms.amount)
    if terms.rate is not None and terms.rate <= 0:
        raise LedgerError("A rate must be more than zero.", "rate")
    for field, people in (("payers", terms.payers), ("sharers", terms.weights)):
        if not people:
            raise LedgerError("Name at least one member.", field)
        if len({member for member, _ in people}) != len(people):
            raise LedgerError("Someone is named twice.", field)
    paid = sum(amount for _, amount in terms.payers)
    _check_sum("The payers' amounts", paid, terms, "payers")

    values = [weight for _, weight in terms.weights]
    if terms.split is Split.ITEMS:
        _check_items(terms.items)
    elif terms.split is Split.EXACT:
        shares = sum(terms.currency.minor_units(value, "sharers") for value in values)
        _check_sum("The amounts", shares, terms, "sharers")
    elif min(values) < 0:
        raise LedgerError("A share cannot be negative.", "sharers")
    elif terms.split is Split.PERCENT and (percent := sum(values, Decimal(0))) != 100:
        gap = f"{abs(percent - 100):f}% {'short' if percent < 100 else 'too much'}"
        raise LedgerError(f"The percentages add up to {percent:f}%: {gap}.", "sharers")
    elif not any(values):
        raise LedgerError("Someone needs a share above zero.", "sharers")


def _check_items(items: Sequence[Item]) -> None:
    for item in items:
        if not item.members:
            raise LedgerError("An item needs at least one member.", "items")
        if len(set(item.members)) != len(item.members):
            raise LedgerError("Someone is named twice in one item.", "items")
    _check_proportions(list(subtotals(items).values()), "items")


def _check_proportions(amounts: Sequence[Fraction | int], field: str) -> None:
    if not any(amounts):
        raise LedgerError("Someone needs an amount above zero.", field)
    if min(amounts) < 0 < max(amounts):
        raise LedgerError("Someone comes to less than zero, so no proportion fits.", field)


def _check_sum(what: str, found: int, terms: Terms, field: str) -> None:
    if found != terms.amount:
        written = terms.currency.format
        side = "short of" if abs(found) < abs(terms.amount) else "more than"
        gap = f"{written(abs(found - terms.amount))} {side} {written(terms.amount)}"
        raise LedgerError(f"{what} add up to {written(found)}: {gap}.", field)
