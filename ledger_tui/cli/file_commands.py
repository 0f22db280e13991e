"""The commands that deal in other formats: import and export."""

from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import Any

import click

from ledger_tui.cli.arguments import group_argument
from ledger_tui.cli.output import note, warn
from ledger_tui.cli.reading_flags import reading_options
from ledger_tui.cli.sources import opened_group, run_import, warn_of_questions
from ledger_tui.group import Group, exchange_files, library
from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.errors import ExistsError, LedgerError
from ledger_tui.model.limits import DEFAULT_TIME_LIMIT
from ledger_tui.model.text import counted, printable
from ledger_tui.model.wording.sentences import describe
from ledger_tui.workflows import settling
from ledger_tui.workflows.importing import ImportRequest

_PATH = click.Path(path_type=Path, readable=False)
_MOST_NAMED = 10


@click.command("import", short_help="Add a file's entries to a group.")
@click.argument("file", type=_PATH)
@group_argument
@click.option(
    "--replace", is_flag=True, help="Remove what an earlier export brought and this one lacks."
)
@reading_options
def import_(file: Path, group: str, replace: bool, reading: dict[str, Any]) -> None:
    """Add the entries of FILE to GROUP, which is created if need be.

    FILE is an export of Splitwise, Tricount, Settle Up, Spliit, I Hate Money, Cospend, PokerNow
    or ledger-tui, or a table of bills, loans, balances or card nights. Entries that were imported
    before are skipped. `undo` takes it all back.

    \b
    Examples:
      ledger-tui import splitwise-export.csv flat
      ledger-tui import bills.xlsx trip --column payer=Who --column amount="How much"
    """
    with opened_group(group) if library.find(group) else nullcontext(group) as into:
        request = ImportRequest(file, into, ReadOptions(**reading))
        done, path, is_new_group = run_import(request, replace=replace)
    if is_new_group:
        click.echo(f"Created {path}")
    entries = counted(done.new_entries, "entry", "entries")
    skipped = f"; {done.skipped_entries:,} imported before" if done.skipped_entries else ""
    members = counted(len(done.new_members), "member")
    click.echo(f"{done.reading.format}: added {entries} and {members}{skipped}.")
    if done.outdated:
        _name_outdated(done)
    if done.disagreements:
        warn(done.totals_verdict())
    elif done.reading.totals is not None or done.reading.adds_up:
        click.echo(done.totals_verdict())


def _name_outdated(done: ImportPreview) -> None:
    rows = [
        f"  {entry.date}  {describe(entry, lambda member: done.members[member].name)}"
        for entry in done.outdated[:_MOST_NAMED]
    ]
    if more := len(done.outdated[_MOST_NAMED:]):
        rows.append(f"  and {more:,} more")
    what = f"{counted(len(done.outdated), 'entry', 'entries')} from an earlier import"
    if done.replaces:
        click.echo("\n".join([f"Removed or corrected {what}:", *rows]))
    else:
        remedy = "Import it again with --replace to follow the file."
        warn("\n".join([f"This file lacks or changes {what}. {remedy}", *rows]))


@click.command(short_help="Write a group as a page for phones, JSON, CSV or an hledger journal.")
@group_argument
@click.option(
    "--format",
    "file_format",
    type=click.Choice(exchange_files.FORMATS),
    help="[default: by the extension of FILE]",
)
@click.option("-o", "--output", type=_PATH, metavar="FILE", help="[default: stdout]")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def export(group: str, file_format: str | None, output: Path | None, force: bool) -> None:
    """Write the whole group. JSON and CSV can be imported again; html has the plan and how to pay.

    \b
    Examples:
      ledger-tui export trip -o trip.html
      ledger-tui export trip --format hledger | hledger -f - balance
    """
    file_format = file_format or (output and exchange_files.format_of(output)) or ""
    if not file_format:
        raise LedgerError("Pass --format, or -o with a .html, .json, .csv or .journal file.")
    with opened_group(group) as opened:
        pieces = _rendered(opened, file_format)
        warn_of_questions(opened)
    if output is None:
        stdout = click.open_file("-", "wb")
        stdout.writelines(text.encode() for text in pieces)
        stdout.flush()
        return
    try:
        exchange_files.save_text(output, pieces, overwrite=force)
    except LedgerError as error:
        remedy = " Pass --force to replace it." if isinstance(error, ExistsError) else ""
        raise LedgerError(f"{error}{remedy}") from None
    note(f"Wrote {printable(str(output))}")


def _rendered(group: Group, file_format: str) -> Iterable[str]:
    if file_format != "html":
        return exchange_files.rendered(group, file_format)
    # Only the page holds a plan, so only it waits for the engine to load.
    from ledger_tui.cli.settle_command import searching, warn_of_missing_details

    with searching(DEFAULT_TIME_LIMIT) as on_progress:
        plans = settling.plans_to_send(group, on_progress=on_progress)
    warn_of_missing_details(group.standing, plans)
    return settling.page_for(group, plans)


COMMANDS = (import_, export)
