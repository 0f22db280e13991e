"""The commands that deal in files: import, export and list."""

from pathlib import Path
from typing import Any

import click

from ledger_tui.cli.arguments import group_argument, reading_options
from ledger_tui.cli.output import print_table, warn
from ledger_tui.cli.sources import read_into
from ledger_tui.group import Group, library
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import counted, printable

_PATH = click.Path(path_type=Path, readable=False)


@click.command("import", short_help="Add a file's entries to a group.")
@click.argument("file", type=_PATH)
@group_argument
@reading_options
def import_(file: Path, group: str, reading: dict[str, Any]) -> None:
    """Add the entries of FILE to GROUP, which is created if need be.

    FILE is an export of Splitwise, Spliit, I Hate Money, Cospend or ledger-tui, or a table of
    loans or balances. Entries that were imported before are skipped. `undo` takes it all back.

    \b
    Example:
      ledger-tui import splitwise-export.csv flat
    """
    if path := library.find(group):
        with Group.open(path) as opened:
            done = read_into(opened, file, reading)
    else:
        fresh = library.new_group(group)
        done = read_into(fresh, file, reading)
        click.echo(f"Created {library.publish(fresh)}")
    entries = counted(done.new_entries, "entry", "entries")
    skipped = f"; {done.skipped_entries:,} imported before" if done.skipped_entries else ""
    members = counted(len(done.new_members), "member")
    click.echo(f"{done.reading.format}: added {entries} and {members}{skipped}.")
    if done.disagreements:
        warn(done.totals_verdict())
    elif done.reading.totals is not None:
        click.echo(done.totals_verdict())


@click.command(short_help="Write a group as JSON, CSV or an hledger journal.")
@group_argument
@click.option(
    "--format", "file_format", type=click.Choice(["json", "csv", "hledger"]), required=True
)
@click.option("-o", "--output", type=_PATH, metavar="FILE", help="[default: stdout]")
@click.option("--force", is_flag=True, help="Replace FILE if it exists.")
def export(group: str, file_format: str, output: Path | None, force: bool) -> None:
    """Write the whole group. JSON and CSV can be imported again.

    \b
    Examples:
      ledger-tui export trip --format csv -o trip.csv
      ledger-tui export trip --format hledger | hledger -f - balance
    """
    from ledger_tui.group import exchange

    with Group.open(library.require(group)) as opened:
        if output is None:
            stdout = click.open_file("-", "wb")
            stdout.writelines(text.encode() for text in exchange.render(opened.book(), file_format))
            stdout.flush()
            return
        try:
            exchange.export(opened, file_format, output, overwrite=force)
        except LedgerError as error:
            remedy = " Pass --force to replace it." if error.field == "exists" else ""
            raise LedgerError(f"{error}{remedy}") from None
    click.echo(f"Wrote {printable(str(output))}", err=True)


@click.command("list", short_help="Show the groups, and where their files are.")
def list_() -> None:
    """Show the groups in the data folder, which LEDGER_TUI_HOME overrides.

    \b
    Example:
      ledger-tui list
    """
    rows = [(printable(path.stem), printable(str(path))) for path in library.group_files()]
    print_table(rows, "<<", indent="")
    if not rows:
        click.echo(f"No groups in {library.home()}. `ledger-tui new` makes one.", err=True)


COMMANDS = (import_, export, list_)
