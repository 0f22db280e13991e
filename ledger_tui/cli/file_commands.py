"""The commands that deal in other formats: import and export."""

import dataclasses
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path

import click

from ledger_tui.cli.arguments import group_argument
from ledger_tui.cli.file_sources import run_import
from ledger_tui.cli.output import is_attended, note, remedy, searching, warn
from ledger_tui.cli.reading_flags import ReadingCommand, reading_options
from ledger_tui.cli.sources import opened_group, warn_of_questions
from ledger_tui.group import Group, library
from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.errors import ExistsError, LedgerError
from ledger_tui.model.limits import DEFAULT_TIME_LIMIT
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.text import counted, printable
from ledger_tui.model.wording.sentences import describe
from ledger_tui.sending.missing_details import MissingDetails
from ledger_tui.workflows import exporting

_PATH = click.Path(path_type=Path, readable=False)
_MOST_NAMED = 10


@click.command("import", short_help="Add a file's entries to a group.", cls=ReadingCommand)
@click.argument("file", type=_PATH)
@group_argument
@click.option(
    "--replace", is_flag=True, help="Remove what an earlier export brought and this one lacks."
)
@reading_options
def import_(file: Path, group: str, replace: bool, reading: ReadOptions) -> None:
    """Add the entries of FILE to GROUP, which is created if need be.

    FILE is an export of Splitwise, Tricount, Settle Up, Spliit, I Hate Money, Cospend, PokerNow
    or ledger-tui, or a table of bills, loans, balances or card nights. Entries that were imported
    before are skipped. `undo` takes it all back.

    \b
    Examples:
      ledger-tui import splitwise-export.csv flat
      ledger-tui import bills.xlsx trip --column payer=Who --column amount="How much"
    """
    reading = dataclasses.replace(reading, is_attended=is_attended())
    with opened_group(group) if library.find(group) else nullcontext(group) as into:
        done, path, is_new_group = run_import(file, into, reading, replace=replace)
    if is_new_group:
        click.echo(f"Created {path}")
    entries = counted(done.new_entries, "entry", "entries")
    skipped = f"; {done.skipped_entries:,} imported before" if done.skipped_entries else ""
    members = counted(len(done.new_members), "member")
    click.echo(f"{done.reading.format}: added {entries} and {members}{skipped}.")
    if done.outdated:
        _name_outdated(done)
    if done.disagreements and done.is_comparable:
        warn(done.totals_verdict())
    elif not done.disagreements and (done.reading.totals is not None or done.reading.adds_up):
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
        how = "Import it again with --replace to follow the file."
        warn("\n".join([f"This file lacks or changes {what}. {how}", *rows]))


@click.command(short_help="Write a group as a page for phones, JSON, CSV or an hledger journal.")
@group_argument
@click.option(
    "--format",
    "file_format",
    type=click.Choice(exporting.FORMATS),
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
    file_format = file_format or (output and exporting.format_of(output)) or ""
    if not file_format:
        raise LedgerError("Pass --format, or -o with a .html, .json, .csv or .journal file.")
    with opened_group(group) as opened:
        with searching(DEFAULT_TIME_LIMIT) if file_format == "html" else nullcontext() as progress:
            pieces, _, missing = exporting.file_of(opened, file_format, on_progress=progress)
        warn_of_missing(missing)
        warn_of_questions(opened)
    if output is None:
        stdout = click.open_file("-", "wb")
        stdout.writelines(text.encode() for text in pieces)
        stdout.flush()
        return
    with remedy(ExistsError, "Pass --force to replace it."):
        exporting.save_text(output, pieces, overwrite=force)
    note(f"Wrote {printable(str(output))}")


def warn_of_missing(missing: MissingDetails) -> None:
    warn(*missing.warnings)
    if missing.warnings:
        value = "KIND:VALUE" if missing.no_way_to_pay else "holder:FULL_NAME"
        note(f"To add what is missing: ledger-tui member set GROUP NAME --pay-to {value}")


def print_message(group: Group, plans: Sequence[Settlement]) -> None:
    """For `settle --message`."""
    pieces, _, missing = exporting.message_of(group, plans)
    click.echo("".join(pieces).rstrip("\n"))
    warn_of_missing(missing)
