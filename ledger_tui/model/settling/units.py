"""The units that a group might round its transfers to. All are in minor units."""

from collections.abc import Mapping
from statistics import median_low

from ledger_tui.model.magnitudes import rough_rate
from ledger_tui.model.money import NO_CURRENCY, Currency

# Their everyday coin is worth a whole dollar or so. Elsewhere it is nearer a tenth of that.
_COUNTED_IN_HUNDREDS = ("JPY", "ISK")


def usual_unit(currency: Currency, nets: Mapping[str, int]) -> int:
    """The largest unit to offer unasked: an everyday coin, or less where the debts are small."""
    unit = _coin(currency)
    while unit >= 10 and 4 * unit > _typical(nets):
        unit //= 10
    return unit


def round_units(currency: Currency, nets: Mapping[str, int]) -> list[int]:
    """The units to offer, smallest first. Each changes some balance, and none exceeds all."""
    coin = _coin(currency)
    small_change = coin // 20 if coin == currency.unit else coin // 10
    units = {small_change, usual_unit(currency, nets), coin, 5 * coin, 10 * coin}
    while 200 * max(units) <= _typical(nets):
        units.add(10 * max(units))
    largest = max(map(abs, nets.values()), default=0)
    return [u for u in sorted(units) if 1 < u <= largest and any(n % u for n in nets.values())]


def _coin(currency: Currency) -> int:
    """One euro, ten rupees, a hundred yen or forints, a thousand rupiah."""
    for_a_dollar = rough_rate(NO_CURRENCY, currency)
    if for_a_dollar > 1 and currency.code not in _COUNTED_IN_HUNDREDS:
        for_a_dollar /= 10
    return max(int(for_a_dollar * currency.unit), 1)


def _typical(nets: Mapping[str, int]) -> int:
    return median_low(map(abs, nets.values())) if nets else 0
