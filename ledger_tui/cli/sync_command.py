"""The sync command."""

import click

from ledger_tui.cli.arguments import group_argument
from ledger_tui.cli.output import print_table, progress, warn
from ledger_tui.cli.sources import tell_of, warn_of_questions
from ledger_tui.group import Group, joining, library
from ledger_tui.group.edits.copy_edits import SyncReport
from ledger_tui.group.home import set_preference
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import clean_name, counted, printable
from ledger_tui.model.wording.sync_words import skipped_files
from ledger_tui.workflows import opening

_MOST_LISTED = 20


@click.command(short_help="Share or join a group through a folder, or take in a copy.")
@group_argument
@click.argument("place", metavar="[FOLDER | COPY.sqlite]", required=False, type=click.Path())
@click.option("--as", "who", metavar="NAME", help="What the history calls you, from now on.")
@click.option("--stop", is_flag=True, help="Forget the folder. Its files stay.")
def sync(group: str, place: str | None, who: str | None, stop: bool) -> None:
    """Exchange changes with other copies, through a folder that Syncthing, Dropbox, git or a USB
    stick moves. The folder is remembered. A GROUP that is not here yet is joined.

    Whoever can read the folder can read the ledger.

    \b
    Examples:
      ledger-tui sync flat ~/Dropbox/flat --as Ana
      ledger-tui sync flat
      ledger-tui sync flat "flat (conflicted copy).sqlite"
    """
    if stop and place is not None:
        raise LedgerError("--stop takes no folder.")
    if who is not None:
        set_preference("name", clean_name(who))
    where = None if place is None else joining.place_named(place)
    joined = None
    if where and not library.find(group):
        status = [(0.0, "Joining")]
        with progress(lambda: status[-1]):
            path, joined = joining.join(
                group,
                where,
                lambda n, of, name: status.append((n / of, f"Reading {printable(name)}")),
            )
        click.echo(f"Created {path}")
    with Group.open(library.require(group)) as opened:
        if stop:
            opened.copies.stop_syncing()
            click.echo(f"{opened.name} is no longer shared.")
            return
        report = joined or (joining.meet(opened, where) if where else opened.copies.sync())
        _print_report(report)
        done = opening.catch_up(opened, report)
        tell_of(done)
        warn_of_questions(opened)
    if done.report.unsent:
        raise done.report.unsent


def _print_report(report: SyncReport) -> None:
    if report.arrived or report.sent:
        click.echo(f"Received {counted(len(report.arrived), 'change')}, and sent {report.sent:,}.")
    else:
        click.echo("Nothing new.")
    latest = report.arrived[-_MOST_LISTED:]
    altering = [each for each in report.arrived[:-_MOST_LISTED] if each.number in report.altering]
    listed = [*altering[-_MOST_LISTED:], *latest]
    if others := len(report.arrived) - len(listed):
        click.echo(f"  ({others:,} others are in `ledger-tui history`)")
    print_table([(each.author.who, each.summary) for each in listed], "<<")
    for name, reason in list(report.skipped.items())[:_MOST_LISTED]:
        warn(skipped_files({name: reason}))
    if more := len(list(report.skipped)[_MOST_LISTED:]):
        warn(f"So are {more:,} more files.")
