"""The commands for a group with several copies: sync and conflicts."""

from dataclasses import replace

import click

from ledger_tui.cli.arguments import SHORT_ID, group_argument, json_option, only_one
from ledger_tui.cli.output import note, print_json, print_table, progress, warn
from ledger_tui.cli.question_command import print_exhibits
from ledger_tui.cli.sources import opened_group, tell_of, warn_of_questions
from ledger_tui.group import Group, joining, library
from ledger_tui.group.edits.copy_edits import SyncReport
from ledger_tui.model.books.conflict import Conflict, Side
from ledger_tui.model.books.question import Exhibit
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import clean_name, counted, printable
from ledger_tui.model.wording.question_words import conflict_title, origin, side_details, side_words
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
        library.set_preference("name", clean_name(who))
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
        tell_of(replace(done, report=SyncReport()))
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
        warn(f"{printable(name)} {reason}. It is skipped, and will be tried again.")
    if more := len(list(report.skipped)[_MOST_LISTED:]):
        warn(f"So are {more:,} more files.")


@click.command(hidden=True)
@group_argument
@click.argument("conflict_id", metavar="[ID]", required=False)
@click.option("--choose", type=click.IntRange(min=1), metavar="N", help="Keep this version of ID.")
@json_option
def conflicts(group: str, conflict_id: str | None, choose: int | None, as_json: bool) -> None:
    """Show each conflict's versions side by side. Version 1 counts until someone chooses.

    `ledger-tui questions` lists these with every other question.

    \b
    Examples:
      ledger-tui conflicts flat
      ledger-tui conflicts flat 3fa8 --choose 2
    """
    with opened_group(group) as opened:
        now, found = opened.standing, opened.records.conflicts()
        if conflict_id is not None:
            named = [each for each in found if each.id.startswith(conflict_id)]
            found = [only_one(named, conflict_id, "conflict", "conflicts")]
        if choose:
            if len(found) != 1:
                raise LedgerError("Give the conflict's ID." if found else "There is no conflict.")
            if choose > len(sides := found[0].sides):
                raise LedgerError(f"There is no version {choose}: the last is {len(sides)}.")
            click.echo(opened.questions.choose(found[0], sides[choose - 1]), err=as_json)
            found = opened.records.conflicts() if as_json else []
    if as_json:
        print_json(conflicts=[_conflict_json(each, now) for each in found])
        return
    for conflict in found:
        click.echo(f"{conflict.id[:SHORT_ID]}  {conflict_title(conflict, now)}")
        print_exhibits(
            [
                Exhibit(
                    f"Version {n}{' (counts now)' * (n == 1)}",
                    origin(side.change) | side_details(conflict, side, now),
                )
                for n, side in enumerate(conflict.sides, 1)
            ]
        )
    if not choose:
        note(
            "To keep one: `ledger-tui conflicts GROUP ID --choose N`." if found else "No conflicts."
        )


def _conflict_json(conflict: Conflict, now: Standing) -> dict[str, object]:
    from ledger_tui.cli.report_commands import entry_json  # `sync` needs none of the reports.

    def side_json(side: Side) -> dict[str, object]:
        return {
            "who": side.change.author.who,
            "time": side.change.time.isoformat(timespec="seconds"),
            "text": side_words(conflict, side, now),
            "entry": entry_json(side.value, now) if isinstance(side.value, Entry) else None,
        }

    versions = [side_json(side) for side in conflict.sides]
    return {"id": conflict.id, "about": conflict_title(conflict, now), "versions": versions}


COMMANDS = (sync, conflicts)
