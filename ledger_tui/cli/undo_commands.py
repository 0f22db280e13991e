"""The commands undo and redo."""

import click

from ledger_tui.cli.arguments import group_argument
from ledger_tui.cli.output import warn
from ledger_tui.cli.sources import opened_group


@click.command(short_help="Take back the last change.")
@group_argument
def undo(group: str) -> None:
    """Take back the last change that was made to this copy, in the app or the shell.

    \b
    Example:
      ledger-tui undo trip
    """
    with opened_group(group) as opened:
        click.echo(f"Undid: {opened.history.undo().summary}")
        if remark := opened.history.remark_on_undo():
            warn(remark)


@click.command(short_help="Make an undone change again.")
@group_argument
def redo(group: str) -> None:
    """Make the last undone change again.

    \b
    Example:
      ledger-tui redo trip
    """
    with opened_group(group) as opened:
        click.echo(f"Redid: {opened.history.redo().summary}")
        if remark := opened.history.remark_on_undo():
            warn(remark)
