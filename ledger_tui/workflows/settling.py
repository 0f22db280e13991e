"""The plan that people should pay: the agreed one while it stands, and else the shortest.

`proposing` puts a plan on other terms, `offers` suggests such terms, and `reasons` explains a line.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from ledger_tui.group import Group
from ledger_tui.group.edits.plan_edits import require_current
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.limits import DEFAULT_TIME_LIMIT
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Settlement

OnProgress = Callable[[Settlement], None]


def share_time(currencies: Sequence[Currency], seconds: float) -> Iterator[tuple[Currency, float]]:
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


def plans_to_send(
    group: Group, shown: Settlement | None = None, on_progress: OnProgress | None = None
) -> list[Settlement]:
    """A plan for each currency. `shown` is used for its own."""
    plans = []
    for currency, seconds in share_time(group.standing.in_use, DEFAULT_TIME_LIMIT):
        if shown and shown.currency == currency:
            plans.append(shown)
        elif (agreed := group.plans.agreed(currency)) and agreed.left_out:
            plans.append(agreed)
        else:
            live = group.plans.solver(currency).plan(seconds, on_progress=on_progress)
            plans.append(plan_to_pay(agreed, live))
    return plans


def message_for(group: Group, plans: Sequence[Settlement]) -> str:
    from ledger_tui import sending  # Most commands send nothing.

    return sending.message(group.name, group.standing, plans, len(group.questions.open()))


def page_for(group: Group, plans: Sequence[Settlement]) -> Iterable[str]:
    from ledger_tui import sending

    book = group.book()
    for plan in plans:
        require_current(plan, group.standing)
    return sending.page(book, group.standing, plans, len(group.questions.open()))


def agree_to_send(group: Group, plans: Sequence[Settlement]) -> str | LedgerError:
    """Agree the plans before they are sent, and say what happened.

    A failure is not raised, because a read-only group can still send its plan.
    """
    try:
        return group.plans.agree(plans)
    except ConflictError:
        raise
    except LedgerError as error:
        return error
