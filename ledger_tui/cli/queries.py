"""The commands that ask the engine: balances, settle and leave."""

import math
import time
from collections.abc import Iterable, Sequence
from typing import Any

import click

from ledger_tui.cli.arguments import complete_member, json_option, reading_options, source_argument
from ledger_tui.cli.output import print_json, print_table, progress, warn
from ledger_tui.cli.sources import opened
from ledger_tui.group import Group, library
from ledger_tui.group.solver import DEFAULT_TIME_LIMIT, Solver
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Choice, Choices, Line, Settlement
from ledger_tui.model.text import counted
from ledger_tui.model.wording import sentences


def _check_seconds(_: click.Context, __: object, seconds: float) -> float:
    if not math.isfinite(seconds) or seconds < 0:
        raise click.BadParameter("it must be zero or more seconds.")
    return seconds


_time_limit_option = click.option(
    "--time-limit",
    type=float,
    default=DEFAULT_TIME_LIMIT,
    callback=_check_seconds,
    show_default=True,
    metavar="SECONDS",
    help="How long to search a large group, in all.",
)


@click.command(short_help="Show who owes and who is owed.")
@source_argument
@json_option
@reading_options
def balances(source: str, as_json: bool, reading: dict[str, Any]) -> None:
    """Show each member's balance. In JSON, a positive one is owed.

    \b
    Examples:
      ledger-tui balances trip
      ledger-tui balances export.csv --json
    """
    found = []
    with opened(source, reading) as group:
        standing = group.standing
        for currency in standing.in_use:
            graph = group.graph(currency)
            sheet = {m.name: standing.balance(m.id, currency) for m in standing.listed}
            found.append((currency, sheet, graph.active_count, graph.count_zero_sums()))
    if as_json:
        print_json(
            [
                {
                    "currency": currency.code or None,
                    "balances": {name: currency.plain(amount) for name, amount in sheet.items()},
                    "active": active,
                    "zero_sum_sets": count.value,
                    "zero_sum_exact": count.exact,
                }
                for currency, sheet, active, count in found
            ]
        )
        return
    for currency, sheet, active, count in found:
        sets = f"{sentences.set_count(*count)} zero-sum set{'' if count.value == 1 else 's'}"
        _print_heading(currency, f"|V*| {active:,} unsettled, |S⁰| {sets}")
        rows = [
            (name, sentences.position(amount), currency.format(abs(amount)) if amount else "")
            for name, amount in sheet.items()
        ]
        print_table(rows, "<<>")


@click.command(short_help="Show the fewest transfers that settle everyone.")
@source_argument
@json_option
@_time_limit_option
@click.option("--replan", is_flag=True, help="Replace a part-paid plan if a shorter one is found.")
@reading_options
def settle(
    source: str, as_json: bool, time_limit: float, replan: bool, reading: dict[str, Any]
) -> None:
    """Show who pays whom. A group remembers the plan, and it holds still as it is paid.

    \b
    Examples:
      ledger-tui settle trip
      ledger-tui settle export.csv --json --time-limit 60
    """
    found = []
    with opened(source, reading) as group:
        for currency, seconds in _share_time(group.standing.in_use, time_limit):
            solver = group.solver(currency)
            plan = _search(group, solver, seconds, replan)
            found.append((solver, plan))
            if plan.held:
                warn("This plan is kept because it is partly paid. --replan looks for a shorter.")
    if as_json:
        print_json(
            [
                {
                    "currency": plan.currency.code or None,
                    "optimal": plan.optimal,
                    "lower_bound": plan.lower_bound,
                    "transfers": _transfers_json(plan.lines, solver),
                }
                for solver, plan in found
            ]
        )
        return
    for solver, plan in found:
        _print_heading(plan.currency, sentences.verdict(plan, len(solver.debts)))
        _print_lines(plan.lines, solver, "  ")


@click.command(short_help="Show, or record, how a member can settle and leave.")
@source_argument
@click.argument("name", shell_complete=complete_member)
@json_option
@click.option("--choice", type=click.IntRange(min=1), metavar="N", help="Record this choice.")
@click.option("--whole-circle", is_flag=True, help="With --choice, record the others' lines too.")
@_time_limit_option
@reading_options
def leave(
    source: str,
    name: str,
    as_json: bool,
    choice: int | None,
    whole_circle: bool,
    time_limit: float,
    reading: dict[str, Any],
) -> None:
    """List the smallest circles in which NAME can settle without costing the rest a transfer.

    With --choice, record NAME's own payments in that circle, and that they left. The number
    applies to each currency that offers more than one choice.

    \b
    Examples:
      ledger-tui leave trip Ana
      ledger-tui leave trip Ana --choice 1
    """
    if choice and not library.find(source) and library.expanded(source).exists():
        raise LedgerError("A file is only read. Import it into a group to record a choice.")
    if whole_circle and not choice:
        raise LedgerError("--whole-circle needs --choice.")
    found = []
    with opened(source, reading) as group:
        member = group.standing.member_named(name)
        for currency, seconds in _share_time(group.standing.in_use, time_limit):
            solver = group.solver(currency)
            plan = _search(None, solver, seconds / 2, replan=False)
            found.append((solver, solver.choices(member.id, plan, seconds / 2)))
        if choice:
            chosen = _chosen([ways for _, ways in found], choice)
            summary = group.leave(member.id, chosen, whole_circle=whole_circle)
    if as_json:
        print_json([_ways_json(ways, solver) for solver, ways in found])
    elif choice:
        click.echo(summary)
        for solver, _ in found:
            way = chosen[solver.currency]
            _print_lines(way.lines if whole_circle else way.lines_of(member.id), solver, "  ")
    else:
        for solver, ways in found:
            _print_ways(member, ways, solver)


def _share_time(currencies: Sequence[Currency], seconds: float) -> Iterable[tuple[Currency, float]]:
    """Each currency with its part of the time that is left when its turn comes."""
    deadline = time.monotonic() + seconds
    for index, currency in enumerate(currencies):
        yield currency, max(deadline - time.monotonic(), 0) / (len(currencies) - index)


def _search(keeper: Group | None, solver: Solver, seconds: float, replan: bool) -> Settlement:
    """Find a plan with a progress bar, and have `keeper` remember it."""
    began, words = time.monotonic(), ["Searching"]
    with progress(lambda: ((time.monotonic() - began) / max(seconds, 0.1), words[-1])):
        plan = solver.plan(
            seconds, replan=replan, on_progress=lambda plan: words.append(sentences.verdict(plan))
        )
    try:
        if keeper:
            keeper.remember(plan)
    except LedgerError as error:
        warn(f"The plan will not be remembered. {error}")
    return plan


def _chosen(offers: Sequence[Choices], number: int) -> dict[Currency, Choice]:
    most = min((len(ways.choices) for ways in offers if len(ways.choices) > 1), default=1)
    if number > most:
        raise LedgerError(f"There is no choice {number}: the last is {most}.")
    return {ways.currency: ways.choices[min(number, len(ways.choices)) - 1] for ways in offers}


def _transfers_json(lines: Sequence[Line], solver: Solver) -> list[dict[str, str]]:
    name, plain = solver.standing.name, solver.currency.plain
    return [
        {"from": name(n.sender), "to": name(n.receiver), "amount": plain(n.amount)} for n in lines
    ]


def _ways_json(ways: Choices, solver: Solver) -> dict[str, object]:
    choices = [
        {
            "members": [solver.standing.name(member) for member in way.members],
            "transfers": _transfers_json(way.lines, solver),
        }
        for way in ways.choices
    ]
    code = ways.currency.code or None
    return {"currency": code, "optimal": ways.optimal, "more": ways.more, "choices": choices}


def _print_heading(currency: Currency, words: str) -> None:
    click.echo(f"{currency.code}: {words}" if currency.code else words[0].upper() + words[1:])


def _print_lines(lines: Sequence[Line], solver: Solver, indent: str) -> None:
    name, label = solver.standing.name, solver.currency.label
    rows = [(f"{name(n.sender)} pays {name(n.receiver)}", label(n.amount)) for n in lines]
    print_table(rows, "<>", indent)


def _print_ways(member: Member, ways: Choices, solver: Solver) -> None:
    prefix = f"{ways.currency.code}: " if ways.currency.code else ""
    if not ways.choices[0].lines:
        click.echo(f"{prefix}{member.name} is settled, and can leave with no payment.")
        return
    click.echo(f"{prefix}{member.name} can leave by settling with")
    for number, way in enumerate(ways.choices, 1):
        others = ", ".join(solver.standing.name(each) for each in way.members if each != member.id)
        click.echo(f"  {number}  {others}")
        _print_lines(way.lines, solver, "       ")
    if ways.remaining:
        click.echo(f"  Those outside the circle still need {counted(ways.remaining, 'transfer')}.")
    if caveat := sentences.choices_caveat(ways):
        click.echo(f"  {caveat}")


COMMANDS = (balances, settle, leave)
