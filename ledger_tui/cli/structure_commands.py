"""The commands that show and change the paper's structure directly: explain and even."""

import click

from ledger_tui.cli.arguments import (
    complete_member,
    group_argument,
    id_option,
    json_option,
    source_argument,
)
from ledger_tui.cli.file_sources import opened_source
from ledger_tui.cli.output import print_heading, print_json, print_table
from ledger_tui.cli.reading_flags import ReadingCommand, reading_options
from ledger_tui.cli.record_commands import print_with_id
from ledger_tui.cli.sources import opened_group
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.limits import DEFAULT_TIME_LIMIT
from ledger_tui.model.member import new_id
from ledger_tui.workflows import explaining
from ledger_tui.workflows.explaining import Structure
from ledger_tui.workflows.settling import divide_time


@click.command(short_help="Show why the plan has as many transfers as it has.", cls=ReadingCommand)
@source_argument
@json_option
@reading_options
def explain(source: str, as_json: bool, reading: ReadOptions) -> None:
    """Show the sets of people whose balances sum to zero, and which of them the plan uses.

    Only sets that hold no smaller one are listed, up to 200.

    \b
    Examples:
      ledger-tui explain trip
      ledger-tui explain export.csv --json
    """
    with opened_source(source, reading) as group:
        found = [
            explaining.structure_of(group, currency, seconds)
            for currency, seconds in divide_time(group.standing.in_use, DEFAULT_TIME_LIMIT)
        ]
    if as_json:
        print_json(currencies=[*map(_structure_json, found)])
        return
    for structure in found:
        _print_structure(structure)


def _structure_json(structure: Structure) -> dict[str, object]:
    name, atomic, count = structure.standing.name, structure.atomic, structure.count
    assert atomic is not None and count is not None
    found: dict[str, object] = {
        "currency": structure.plan.currency.code or None,
        "active": structure.active,
        "zero_sum_sets": count.value,
        "atomic": [[*map(name, structure.in_order(nodes))] for nodes in atomic],
        "more": atomic.more,
        "circles": [[*map(name, circle.nodes)] for circle in structure.circles],
    }
    if not count.exact:
        found |= {"zero_sum_exact": False, "zero_sum_at_least": count.at_least}
    return found if structure.plan.optimal else found | {"optimal": False}


def _print_structure(structure: Structure) -> None:
    standing, currency = structure.standing, structure.plan.currency
    if not structure.active:
        print_heading(currency, "everyone is settled")
        return
    print_heading(currency, f"{explaining.arithmetic(structure)}, {explaining.proof(structure)}")
    click.echo(f"  {explaining.meaning(structure)}")
    extent, nets = explaining.extent(structure), standing.nets(currency)
    click.echo(f"  Sets that sum to zero{f' ({extent})' if extent else ''}:")
    rows = [
        (
            f"Circle {circle}" if circle else "",
            ", ".join(f"{standing.name(node)} {currency.signed(nets[node])}" for node in nodes),
        )
        for nodes, circle in structure.sets
    ]
    print_table(rows, "<<", indent="    ")


@click.command(short_help="Call it even: one who is owed forgives one who owes.")
@group_argument
@click.argument("one", metavar="NAME", shell_complete=complete_member)
@click.argument("other", metavar="NAME", shell_complete=complete_member)
@click.option("--currency", "code", default="", metavar="CODE", help="If not the group's.")
@id_option
def even(group: str, one: str, other: str, code: str, as_json: bool) -> None:
    """Cancel as much as one of the two owes and the other is owed. No money moves.

    It acts on their balances with the whole group, and not on the loans between the two.

    \b
    Example:
      ledger-tui even trip Ana Ben
    """
    with opened_group(group) as opened:
        now = opened.standing
        currency, members = now.currency_named(code), map(now.member_named, (one, other))
        first, second = (member.id for member in members)
        debt = opened.entries.preview_even(first, second, currency)
        entry_id = new_id()
        summary = opened.entries.call_even(debt, currency, entry_id)
        print_with_id(summary, entry_id, as_json)
