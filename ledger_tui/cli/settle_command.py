"""The settle command."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

import click

from ledger_tui.cli.arguments import (
    complete_member,
    json_option,
    source_argument,
    time_limit_option,
)
from ledger_tui.cli.file_sources import opened_source, refuse_a_file
from ledger_tui.cli.output import (
    note,
    print_heading,
    print_json,
    print_table,
    remedy,
    searching,
    warn,
)
from ledger_tui.cli.reading_flags import ReadingCommand, reading_options
from ledger_tui.group import library
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import PlanOptions, Proposal
from ledger_tui.model.settling.settlement import Line, Settlement, line_changes
from ledger_tui.model.text import counted
from ledger_tui.model.typed.typed_amounts import parse_amount, parse_rate
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.wording import sentences
from ledger_tui.model.wording.plan_words import agreed_words, change_words, paid_words
from ledger_tui.workflows import proposing
from ledger_tui.workflows.proposing import AgreedToAnotherDate, Proposed


@click.command(short_help="Show the fewest transfers that settle everyone.", cls=ReadingCommand)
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
@click.option("--on", metavar="DATE", help="Leave out the bills, loans and games after this day.")
@click.option(
    "--accept", is_flag=True, help="Agree the plan, and book any conversion and rounding."
)
@click.option("--replan", is_flag=True, help="Replace the agreed plan, and show what changes.")
@click.option("--message", is_flag=True, help="Print it for a group chat, with how to pay.")
@time_limit_option
@reading_options
def settle(
    source: str,
    as_json: bool,
    round_to: str | None,
    rates: Sequence[str],
    via: str | None,
    on: str | None,
    accept: bool,
    message: bool,
    replan: bool,
    time_limit: float,
    reading: ReadOptions,
) -> None:
    """Show who pays whom. Once a plan is agreed, its lines stand until they are paid.

    --round, --rate, --via and --on only preview, until --accept or --replan is added.

    \b
    Examples:
      ledger-tui settle trip
      ledger-tui settle trip --rate CHF=1.07 --round 1 --accept --message
      ledger-tui settle flat --on "30 Nov" --accept
      ledger-tui settle export.csv --json --time-limit 60
    """
    if as_json and message:
        raise LedgerError("Pass --json or --message, not both.")
    if accept:
        refuse_a_file(source, "accept a plan")
    up_to = parse_date(on) if on is not None else None
    with opened_source(source, reading, dates_matter=bool(up_to)) as group:
        options = _options(group.standing, round_to, rates, via, replan)
        with (
            searching(time_limit) as on_progress,
            remedy(AgreedToAnotherDate, "Pass --replan to replace it."),
        ):
            found, plans, is_preview, summary = proposing.settle(
                group,
                replace(options, up_to=up_to),
                time_limit,
                accept=accept,
                in_full=as_json,
                on_progress=on_progress,
            )
        if summary is not None:
            kept = "The agreed plan stands. --replan replaces it." * any(f.stays for f in found)
            note(summary or kept or "There was nothing new to agree.")

        now, is_plain = group.standing, not (as_json or message)
        if as_json:
            rounded = round_to is not None
            print_json(currencies=[_plan_json(each.proposal, now, rounded) for each in found])
            warn(*dict.fromkeys(words for each in found for words in each.solver.warnings))
        elif message:
            from ledger_tui.cli.file_commands import print_message  # Only this waits for it.

            print_message(group, plans)
        for each, plan in zip(found, plans, strict=True):
            if is_plain:
                _print_plan(plan, each)
            if is_plain or accept or not each.stays:
                _print_changes(each, is_preview, to_stdout=is_plain and not each.stays)
    if is_preview and library.find(source):
        flag = "--replan" if any(map(now.agreed, now.in_use)) else "--accept"
        note(f"This is a preview. Add {flag} to make it the group's plan.")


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
    options = PlanOptions(None, read, treasurer, anew=replan)
    if unit is None:
        return options
    finest = max(options.currencies(now.currency, now.in_use), key=lambda each: each.decimals)
    if (size := parse_amount(unit, finest)) <= 0:
        raise LedgerError("The unit to round to must be more than zero.")
    return replace(options, unit=finest.whole_units(size))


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
        "agreed": None,
    }
    if agreement := now.agreed(plan.currency):
        unpaid = transfers_json(agreement.unpaid.lines, now, plan.currency)
        found["agreed"] = {"date": str(agreement.plan.date), "transfers": unpaid}
    if rounded:
        differences = dict.fromkeys(now.nodes, 0) | dict(proposal.differences)
        found["differences"] = {now.name(m): plan.currency.plain(n) for m, n in differences.items()}
    return found


def print_lines(lines: Sequence[Line], now: Standing, currency: Currency, indent: str) -> None:
    name, label = now.node_name, currency.label
    rows = [(f"{name(n.sender)} pays {name(n.receiver)}", label(n.amount)) for n in lines]
    print_table(rows, "<>", indent)


def _print_plan(plan: Settlement, found: Proposed) -> None:
    proposal, now = found.proposal, found.solver.standing
    # Conversions and roundings are nobody's direct debts, so such a plan is compared with none.
    compared = len(found.solver.debts) if plan.is_plain and not proposal.books_anything else 0
    print_heading(plan.currency, sentences.verdict(plan, compared))
    print_lines(plan.lines, now, plan.currency, "  ")
    agreed = [agreed_words(plan), *paid_words(plan, now)] if plan.agreed_on else []
    for remark in (*agreed, *plan.footnotes):
        click.echo(f"  {remark}")
    rows = [
        (now.node_name(node), "gains" if n > 0 else "gives up", plan.currency.format(abs(n)))
        for node, n in proposal.differences.items()
    ]
    print_table(rows, "<<>", "    ")


def _print_changes(found: Proposed, previews: bool, *, to_stdout: bool) -> None:
    """How the proposal differs from the plan that was agreed before this command."""
    old, plan, now = found.proposal.replaced, found.proposal.plan, found.solver.standing
    if not old or not (changes := line_changes(old, plan.lines)):
        return
    if found.stays:
        size = counted(len(plan.lines), "transfer")
        heading = f"A new plan (--replan) would take {size}, and change these lines:"
    else:
        heading = f"These agreed lines {'would change' if previews else 'have changed'}:"
    where = f"{plan.currency.title}: " if now.in_use[1:] and not to_stdout else ""
    click.echo(f"{'  ' * to_stdout}{where}{heading}", err=not to_stdout)
    for change in changes:
        click.echo(f"    {change_words(change, plan.currency, now)}", err=not to_stdout)
