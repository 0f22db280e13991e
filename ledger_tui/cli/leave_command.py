"""The leave command."""

import click

from ledger_tui.cli.arguments import (
    complete_member,
    json_option,
    source_argument,
    time_limit_option,
)
from ledger_tui.cli.file_sources import opened_source, refuse_a_file
from ledger_tui.cli.output import print_json, searching, warn
from ledger_tui.cli.reading_flags import ReadingCommand, reading_options
from ledger_tui.cli.settle_command import print_lines, transfers_json
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.settling.settlement import WaysOut
from ledger_tui.model.text import counted
from ledger_tui.model.wording import sentences
from ledger_tui.model.wording.plan_words import since_agreed
from ledger_tui.model.wording.rule_words import still_in_rules
from ledger_tui.workflows import leaving


@click.command(short_help="Show, or record, how a member can settle and leave.", cls=ReadingCommand)
@source_argument
@click.argument("name", shell_complete=complete_member)
@json_option
@click.option("--choice", type=click.IntRange(min=1), metavar="N", help="Record this choice.")
@click.option("--whole-circle", is_flag=True, help="With --choice, record the others' lines too.")
@time_limit_option
@reading_options
def leave(
    source: str,
    name: str,
    as_json: bool,
    choice: int | None,
    whole_circle: bool,
    time_limit: float,
    reading: ReadOptions,
) -> None:
    """List the smallest circles in which NAME can settle without costing the rest a transfer.

    With --choice, record what NAME pays and is paid in that circle, and that they left. The
    number applies to each currency that offers more than one choice.

    \b
    Examples:
      ledger-tui leave trip Ana
      ledger-tui leave trip Ana --choice 1
    """
    if choice:
        refuse_a_file(source, "record a choice")
    elif whole_circle:
        raise LedgerError("--whole-circle needs --choice.")
    with opened_source(source, reading) as group:
        now = group.standing
        member = now.member_named(name).id
        with searching(time_limit) as on_progress:
            ways = leaving.ways_out(group, member, time_limit, on_progress)
        if choice:
            chosen = leaving.by_number(ways, choice)
            left = leaving.record(group, member, chosen, whole_circle=whole_circle)
        if rules := group.standing.rules_naming(member):
            warn(still_in_rules(now.name(member), rules))
    if as_json:
        print_json(currencies=[_choices_json(each, now) for each in ways])
    elif choice:
        click.echo(left.summary)
        for currency, lines in left.paid.items():
            print_lines(lines, now, currency, "  ")
    elif owing := [each for each in ways if each.choices[0].lines]:
        for each in owing:
            _print_choices(each, now)
    else:
        who = now.node_name(now.node_of(member))
        click.echo(f"{who} is settled, and can leave with no payment.")


def _choices_json(ways: WaysOut, now: Standing) -> dict[str, object]:
    choices = [
        {
            "members": [now.name(member) for member in choice.members],
            "transfers": transfers_json(choice.lines, now, ways.currency),
        }
        for choice in ways.choices
    ]
    code = ways.currency.code or None
    return {"currency": code, "optimal": ways.optimal, "more": ways.more, "choices": choices}


def _print_choices(ways: WaysOut, now: Standing) -> None:
    """Each choice leads with what the leaver does now. The rest of its circle can wait."""
    currency, node = ways.currency, now.node_of(ways.member)
    click.echo(f"{currency.code and currency.code + ': '}{now.name(ways.member)} can leave once")
    for number, choice in enumerate(ways.choices, 1):
        own = [sentences.payment(n, now.node_name, currency.label) for n in choice.lines_of(node)]
        click.echo(f"  {number}  " + ",\n     and ".join(own))
        if now.is_plan_replaced(currency, choice):
            click.echo("     This replaces the agreed plan.")
        if later := [line for line in choice.lines if not line.involves(node)]:
            click.echo("     The rest of that circle can pay later:")
            print_lines(later, now, currency, "       ")
    if since := since_agreed(now, ways.member, currency):
        click.echo(f"  {since}")
    if ways.remaining and not now.agreed(currency):
        click.echo(f"  Those outside the circle still need {counted(ways.remaining, 'transfer')}.")
    if caveat := sentences.choices_caveat(ways):
        click.echo(f"  {caveat}")
