"""Reading what a solver needs, and turning its proposal into a plan that can be stored."""

from __future__ import annotations

import datetime
from dataclasses import replace
from typing import TYPE_CHECKING

from ledger_tui.model.books.plan_progress import made_now
from ledger_tui.model.member import derived_id
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.wording.plan_words import SETTLED_SINCE, dated_ahead, left_out_words
from ledger_tui.storage import Records

if TYPE_CHECKING:
    from ledger_tui.engine import DebtGraph
    from ledger_tui.group.solver import Solver

_MOST_NAMED = 3


def solver_for(
    records: Records,
    currency: Currency,
    graph: DebtGraph[str] | None = None,
    *,
    up_to: datetime.date | None = None,
) -> Solver:
    """A solver for one currency. It reuses `graph` unless later entries are left out."""
    from ledger_tui.group.solver import Solver  # The engine is slow to import.

    now, today = records.standing(), datetime.date.today()
    debts = now.debts_by_node(records.debts(currency))
    latest = records.latest_payments(currency)
    if up_to:
        then = records.standing_up_to(up_to)
        warnings = (SETTLED_SINCE,) if then.nets(currency) and not now.nets(currency) else ()
        return Solver(then, currency, None, debts, latest, warnings, up_to)
    ahead = dated_ahead(*records.dated_after(today, currency))
    return Solver(now, currency, graph, debts, latest, ahead)


def agreed_lines(records: Records, currency: Currency) -> Settlement | None:
    """What is left of the agreed plan, with a word on what it leaves for the next one."""
    now = records.standing()
    if (agreement := now.agreed(currency)) is None:
        return None
    if not agreement.waiting:
        return replace(agreement.unpaid, lower_bound=agreement.lower_bound)
    words = left_out_words(*records.left_out(agreement, _MOST_NAMED), agreement, now)
    return replace(agreement.unpaid, left_out=words)


def agreed_from(records: Records, proposal: Proposal) -> AgreedPlan:
    now, plan = records.standing(), proposal.plan
    old, lines = now.agreed(plan.currency), sorted(line[1:] for line in plan.lines)
    agreed = AgreedPlan(
        plan.currency,
        plan.lines,
        plan.treasurer,
        plan.remarks,
        id=derived_id("plan", lines, records.digest(plan.currency, proposal.up_to)),
        date=datetime.date.today(),
        replaces=old.plan.date if old else None,
        up_to=proposal.up_to,
        lower_bound=min(plan.lower_bound, len(lines)),
    )
    return made_now(agreed, now)
