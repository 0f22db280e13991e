"""Finding the plan that settles a currency, and keeping it still from one look to the next.

`proposing` puts a plan on other terms, `offers` suggests such terms, and `reasons` explains a line.
"""

import time
from collections.abc import Callable, Iterator, Sequence

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Settlement

OnProgress = Callable[[Settlement], None]


def share_time(currencies: Sequence[Currency], seconds: float) -> Iterator[tuple[Currency, float]]:
    """Each currency with its part of the time that is left when its turn comes."""
    deadline = time.monotonic() + seconds
    for index, currency in enumerate(currencies):
        yield currency, max(deadline - time.monotonic(), 0) / (len(currencies) - index)


def remember(group: Group, plan: Settlement) -> LedgerError | None:
    """Keep a plan that was shown, or return why not: a read-only group still has a plan."""
    try:
        group.plans.remember(plan)
    except LedgerError as error:
        return error
    return None


def carried_over(plan: Settlement, then: Standing, now: Standing) -> Settlement | None:
    """What is left of a plan after a change, if it still settles everyone on the same terms."""
    currency, nets = plan.currency, now.nets(plan.currency)
    same_terms = then.accepted.get(currency.code) == now.accepted.get(currency.code)
    if not same_terms or plan.treasurer != now.treasurer(currency):
        return None
    carried = plan.carried_to(nets)
    return carried if carried.clears(nets) else None


def is_accepted(plan: Settlement, standing: Standing) -> bool:
    """Whether the plan is what is left of one that the group agreed on."""
    accepted = standing.accepted.get(plan.currency.code)
    if not (accepted and accepted.is_only_paid_down(standing.nets(plan.currency))):
        return False
    agreed = {(line.sender, line.receiver) for line in accepted.lines}
    return all((line.sender, line.receiver) in agreed for line in plan.lines)
