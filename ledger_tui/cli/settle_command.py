"""The settle command."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import click

from ledger_tui.cli.arguments import (
    complete_member,
    json_option,
    reading_options,
    source_argument,
    time_limit_option,
)
from ledger_tui.cli.output import note, print_heading, print_json, print_table, progress, warn
from ledger_tui.cli.sources import opened_source, refuse_a_file
from ledger_tui.group import Group, library
from ledger_tui.group.solver import Solver
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import PlanOptions, Proposal
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.typed.typed_amounts import parse_amount, parse_rate
from ledger_tui.model.wording import sentences
from ledger_tui.workflows.settling import OnProgress, remember, share_time


@click.command(short_help="Show the fewest transfers that settle everyone.")
@source_argument
@json_option
@click.option("--round", "round_to", metavar="UNIT", help="Make every transfer a multiple of this.")
@click.option(
    "--rate",
    "rates",
    multiple=True,
    metavar="CODE=RATE",
    help="Count that currency in the group's, at this much for one unit of it.",
)
@click.option(
    "--via", metavar="NAME", shell_complete=complete_member, help="Everyone deals with this member."
)
@click.option("--accept", is_flag=True, help="Book any conversion and rounding, and keep the plan.")
@click.option("--message", is_flag=True, help="Print it for a group chat, with how to pay.")
@click.option("--replan", is_flag=True, help="Give up a kept plan if a shorter one is found.")
@time_limit_option
@reading_options
def settle(
    source: str,
    as_json: bool,
    round_to: str | None,
    rates: Sequence[str],
    via: str | None,
    accept: bool,
    message: bool,
    replan: bool,
    time_limit: float,
    reading: dict[str, Any],
) -> None:
    """Show who pays whom. A group remembers the plan, and it holds still as it is paid.

    --round, --rate and --via only preview, until --accept is added.

    \b
    Examples:
      ledger-tui settle trip
      ledger-tui settle trip --rate CHF=1.07 --round 1 --accept --message
      ledger-tui settle export.csv --json --time-limit 60
    """
    if as_json and message:
        raise LedgerError("Pass --json or --message, not both.")
    if accept:
        refuse_a_file(source, "accept a plan")
    previewing = round_to is not None or via is not None or bool(rates)
    with opened_source(source, reading) as group:
        now = group.standing
        options = _options(now, round_to, rates, via, replan)
        found, currencies = [], options.currencies(now.currency, now.in_use)
        for currency, seconds in share_time(currencies, time_limit):
            if previewing or accept:
                solver = group.plans.solver(currency)
                with searching(seconds):
                    found.append((solver, solver.propose(options, seconds, replan=replan)))
            else:
                solver, plan = remembered_plan(group, currency, seconds, replan)
                found.append((solver, Proposal(plan, now.nets(currency))))
        proposals = [proposal for _, proposal in found]
        if accept:
            note(group.plans.accept(proposals) or "There was nothing new to accept.")
    if as_json:
        print_json(currencies=[_plan_json(each, now, round_to is not None) for each in proposals])
        for warning in dict.fromkeys(each for solver, _ in found for each in solver.warnings):
            warn(warning)
    elif message:
        from ledger_tui import sending

        plans = [each.plan for each in proposals]
        click.echo(sending.message(group.name, now, plans).rstrip("\n"))
        warn_of_missing_details(now, plans)
    else:
        for solver, proposal in found:
            _print_proposal(proposal, solver)
    if previewing and not accept and library.find(source):
        note("This is a preview. Add --accept to make it the group's plan.")


def _options(
    now: Standing, unit: str | None, rates: Sequence[str], via: str | None, replan: bool
) -> PlanOptions:
    read: dict[Currency, Decimal] = {}
    for text in rates:
        code, _, rate = text.partition("=")
        if not (code.strip() and rate.strip()):
            raise LedgerError(f"{excerpt(text)} is not CODE=RATE, like CHF=1.07.")
        currency = now.currency_named(code)
        if currency == now.currency:
            raise LedgerError(f"{currency.title} is the group's own currency, and needs no rate.")
        if currency in read or currency not in now.in_use:
            fault = "has two rates" if currency in read else "is in no entry"
            raise LedgerError(f"{currency.title} {fault}.")
        read[currency] = parse_rate(rate, currency, now.currency)
    treasurer = now.member_named(via).id if via is not None else "" if replan else None
    options = PlanOptions(None, read, treasurer)
    if unit is None:
        return options
    finest = max(options.currencies(now.currency, now.in_use), key=lambda each: each.decimals)
    if (size := parse_amount(unit, finest)) <= 0:
        raise LedgerError("The unit to round to must be more than zero.")
    return PlanOptions(finest.whole_units(size), read, treasurer)


@contextmanager
def searching(seconds: float) -> Iterator[OnProgress]:
    """Show a progress bar. Each plan given to the function that this yields is put beside it."""
    began, words = time.monotonic(), ["Searching"]
    with progress(lambda: ((time.monotonic() - began) / max(seconds, 0.1), words[-1])):
        yield lambda plan: words.append(sentences.verdict(plan))


def remembered_plan(
    group: Group, currency: Currency, seconds: float, replan: bool = False
) -> tuple[Solver, Settlement]:
    """The plan as it stands, which the group then keeps."""
    if replan and group.standing.treasurer(currency):
        note(group.plans.drop_treasurer(currency))
    solver = group.plans.solver(currency)
    with searching(seconds) as on_progress:
        plan = solver.plan(seconds, replan=replan, on_progress=on_progress)
    if error := remember(group, plan):
        warn(f"The plan will not be remembered. {error}")
    if plan.held:
        warn("This plan is kept because it is partly paid. --replan looks for a shorter.")
    return solver, plan


def warn_of_missing_details(now: Standing, plans: Sequence[Settlement]) -> None:
    from ledger_tui.sending import missing_details

    missing = missing_details(now, plans)
    for warning in missing.warnings:
        warn(warning)
    if missing.warnings:
        value = "KIND:VALUE" if missing.no_way_to_pay else "holder:FULL_NAME"
        note(f"To add what is missing: ledger-tui member set GROUP NAME --pay-to {value}")


def transfers_json(lines: Sequence[Line], now: Standing, currency: Currency) -> list[object]:
    name, plain = now.name, currency.plain
    return [
        {"from": name(n.sender), "to": name(n.receiver), "amount": plain(n.amount)} for n in lines
    ]


def _plan_json(proposal: Proposal, now: Standing, rounded: bool) -> dict[str, object]:
    plan = proposal.plan
    found: dict[str, object] = {
        "currency": plan.currency.code or None,
        "optimal": plan.optimal,
        "lower_bound": plan.lower_bound,
        "transfers": transfers_json(plan.lines, now, plan.currency),
    }
    if rounded:
        differences = dict.fromkeys(now.nodes, 0) | dict(proposal.differences)
        found["differences"] = {now.name(m): plan.currency.plain(n) for m, n in differences.items()}
    return found


def print_lines(lines: Sequence[Line], now: Standing, currency: Currency, indent: str) -> None:
    name, label = now.node_name, currency.label
    rows = [(f"{name(n.sender)} pays {name(n.receiver)}", label(n.amount)) for n in lines]
    print_table(rows, "<>", indent)


def _print_proposal(proposal: Proposal, solver: Solver) -> None:
    plan, now = proposal.plan, solver.standing
    # Conversions and roundings are nobody's direct debts, so such a plan is compared with none.
    on_terms = proposal.books_anything or plan.treasurer or plan.currency.code in now.accepted
    direct = 0 if on_terms else len(solver.debts)
    print_heading(plan.currency, sentences.verdict(plan, direct))
    print_lines(plan.lines, now, plan.currency, "  ")
    for remark in plan.footnotes:
        click.echo(f"  {remark}")
    rows = [
        (now.node_name(node), "gains" if n > 0 else "gives up", plan.currency.format(abs(n)))
        for node, n in proposal.differences.items()
    ]
    print_table(rows, "<<>", "    ")


COMMANDS = (settle,)
