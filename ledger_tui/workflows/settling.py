"""The plan that people should pay: the agreed one while it stands, and else the shortest.

`proposing` puts a plan on other terms, `offers` suggests such terms, `reasons` explains a line, and
`exporting` makes the message and the page.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Settlement

OnProgress = Callable[[Settlement], None]


def divide_time(currencies: Sequence[Currency], seconds: float) -> Iterator[tuple[Currency, float]]:
    """Each currency with its part of the time that is left when its turn comes."""
    deadline = time.monotonic() + seconds
    for index, currency in enumerate(currencies):
        yield currency, max(deadline - time.monotonic(), 0) / (len(currencies) - index)


def plan_to_pay(agreed: Settlement | None, live: Settlement) -> Settlement:
    """The agreed plan if there is one, and otherwise the `live` one.

    If the agreed plan covers every entry, it also gets the live plan's bound and warnings.
    """
    if agreed is None:
        return live
    if agreed.left_out:
        return agreed
    return replace(agreed, lower_bound=live.lower_bound, warnings=live.warnings)


def still_good(old: Settlement, now: Standing, currency: Currency) -> Settlement | None:
    """The last plan, to show until a search ends, if it still settles everyone."""
    carried = old.carried_to(nets := now.nets(old.currency))
    return carried if old.currency == currency and carried.clears(nets) else None
