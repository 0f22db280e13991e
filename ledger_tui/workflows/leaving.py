"""Someone leaves: the paper's RemoveNode, in every currency at once.

1. `currencies_to_settle` says whose plans they are in. With none, they can go at once.
2. `ways_out` finds the circles in which they can settle without costing the rest a transfer.
3. They choose a circle in each currency: `by_number` for all at once, or a `Departure` in turn.
4. `payments_due` says what that makes them pay, and `rules_without` which recurring bills the
   others could share from now on.
5. `record` books their payments and marks them as gone, in one step that one undo takes back.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ledger_tui.group import Group
from ledger_tui.group.edits.plan_edits import is_in_plan
from ledger_tui.group.questions.rule_questions import without_members
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, WayOut, WaysOut
from ledger_tui.workflows.settling import OnProgress, divide_time


class Left(NamedTuple):
    summary: str
    paid: Mapping[Currency, Sequence[Line]]
    still_in: Sequence[Rule]
    """The rules that still name them. Each becomes a question when it is next due."""


def currencies_to_settle(standing: Standing, member: str) -> list[Currency]:
    return [each for each in standing.in_use if is_in_plan(standing, member, each)]


def ways_out(
    group: Group, member: str, seconds: float, on_progress: OnProgress | None = None
) -> list[WaysOut]:
    """For every currency in use. Where they are settled, the one choice has no lines."""
    ways = []
    for currency, allowed in divide_time(group.standing.in_use, seconds):
        solver = group.plans.solver(currency)
        plan = solver.plan(allowed / 2, on_progress=on_progress)
        ways.append(solver.choices(member, plan, allowed / 2))
    return ways


def by_number(ways: Sequence[WaysOut], number: int) -> dict[Currency, WayOut]:
    """Choice `number`, counted from 1, in each currency that has more than one choice."""
    most = min((len(each.choices) for each in ways if len(each.choices) > 1), default=1)
    if number > most:
        raise LedgerError(f"There is no choice {number}: the last is {most}.")
    return {each.currency: each.choices[min(number, len(each.choices)) - 1] for each in ways}


class Departure:
    """Choices made one currency at a time. Another leaver, or any change, starts them afresh."""

    def __init__(self) -> None:
        self.chosen: dict[Currency, WayOut] = {}
        self._member = ""
        self._standing: Standing | None = None

    def choose(
        self, standing: Standing, member: str, currency: Currency, choice: WayOut
    ) -> Currency | None:
        """Note a choice, and give the next currency that needs one."""
        if member != self._member or standing is not self._standing:
            self.chosen, self._member, self._standing = {}, member, standing
        self.chosen[currency] = choice
        waiting = currencies_to_settle(standing, member)
        return next((each for each in waiting if each not in self.chosen), None)


def payments_due(
    standing: Standing, member: str, chosen: Mapping[Currency, WayOut], whole_circle: bool
) -> dict[Currency, Sequence[Line]]:
    """The leaver's own lines. Without `whole_circle`, the others stay in the plan."""
    node = standing.node_of(member)
    return {each: way.due_on_leaving(node, whole_circle) for each, way in chosen.items()}


def rules_without(group: Group, member: str) -> list[Rule]:
    """The rules that a member shares, rewritten without them.

    A rule that they pay, now or later, is left out, because it needs a new payer.
    """
    now, changed = group.standing, []
    for rule in now.rules_naming(member):
        saved, first = group.records.saved_rule(rule.id), rule.draft().date
        to_come = (each for each in rule.periods if each.through >= first)
        if not any(member in dict(each.terms.payers) for each in to_come):
            changed += [each for _, each in without_members(now, saved, [member], first)]
    return changed


def record(
    group: Group,
    member: str,
    chosen: Mapping[Currency, WayOut],
    *,
    whole_circle: bool = False,
    change_rules: bool = False,
) -> Left:
    rules = rules_without(group, member) if change_rules else []
    paid = payments_due(group.standing, member, chosen, whole_circle)
    summary = group.plans.leave(member, chosen, whole_circle=whole_circle, rules=rules)
    return Left(summary, paid, group.standing.rules_naming(member))
