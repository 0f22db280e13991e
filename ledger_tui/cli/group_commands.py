"""The commands about whole groups: new, list, group and check."""

from collections.abc import Sequence

import click

from ledger_tui.cli.arguments import group_argument, json_option
from ledger_tui.cli.output import confirm, note, print_json, print_table
from ledger_tui.cli.sources import opened_group
from ledger_tui.group import Group, library
from ledger_tui.group.home import home
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.money import currency_named
from ledger_tui.model.text import counted, printable
from ledger_tui.model.wording.date_words import full_date


@click.command(short_help="Create a group.")
@click.argument("group")
@click.option("--currency", default="", metavar="CODE", help="Such as EUR. [default: none]")
@click.option("--member", "members", multiple=True, metavar="NAME", help="Once for each member.")
def new(group: str, currency: str, members: Sequence[str]) -> None:
    """Create a group.

    \b
    Example:
      ledger-tui new trip --currency EUR --member Ana --member Ben
    """
    path = library.publish(library.new_group(group, currency_named(currency), members))
    click.echo(f"Created {path}")


@click.command("list", short_help="Show the groups, and where their files are.")
@click.option("--all", "with_archived", is_flag=True, help="The archived ones too.")
@json_option
def list_(with_archived: bool, as_json: bool) -> None:
    """Show the groups in the data folder, which LEDGER_TUI_HOME overrides.

    \b
    Example:
      ledger-tui list
    """
    every = [library.overview(path) for path in library.group_files()]
    shown = [each for each in every if with_archived or not each.is_archived]
    if as_json:
        print_json(groups=[_group_json(each) for each in shown])
        return
    print_table([_group_row(each) for each in shown], "<<<<<", indent="")
    if hidden := len(every) - len(shown):
        note(f"{counted(hidden, 'group')} in the archive; --all shows every group.")
    elif not every:
        note(f"No groups in {home()}. `ledger-tui new` makes one.")


def _group_json(each: library.Overview) -> dict[str, object]:
    return {
        "name": each.name,
        "path": str(each.path),
        "members": each.people,
        "last_change": each.last_change and each.last_change.isoformat(timespec="seconds"),
        "settled": None if each.problem else each.is_settled,
        "archived": each.is_archived,
        "folder": each.folder and str(each.folder),
    }


def _group_row(each: library.Overview) -> list[str]:
    people = ", ".join(each.people[:3]) + (f" +{len(each.people) - 3:,}" if each.people[3:] else "")
    when = full_date(each.last_change.astimezone()) if each.last_change else ""
    return [each.name, people, when, ", ".join(each.states), printable(str(each.path))]


@click.group("group", short_help="Rename, archive or delete a group, or change its currency.")
def group_() -> None:
    """Manage a group.

    \b
    Example:
      ledger-tui group rename trip "Alps 2026"
    """


@group_.command(short_help="Give a group another name.")
@group_argument
@click.argument("name", metavar="NEW")
def rename(group: str, name: str) -> None:
    """Give this machine's copy of a group another name.

    \b
    Example:
      ledger-tui group rename trip "Alps 2026"
    """
    click.echo(f"It is now {printable(str(library.rename(library.require(group), name)))}")


@group_.command(short_help="Take a group off the list.")
@group_argument
def archive(group: str) -> None:
    """Take a group off the list. It still opens by name, but books no recurring bills.

    \b
    Example:
      ledger-tui group archive trip
    """
    with opened_group(group) as opened:
        opened.set_archived(True)
        click.echo(f"Archived {opened.name}. `ledger-tui group restore` brings it back.")


@group_.command(short_help="Bring a group back from the archive or the trash.")
@group_argument
def restore(group: str) -> None:
    """Bring a group back from the archive or the trash.

    \b
    Example:
      ledger-tui group restore trip
    """
    trashed = None if library.find(group) else library.deleted(group)
    found = library.overview(trashed or library.require(group))
    if not (trashed or found.is_archived):
        raise LedgerError(found.problem or f"{excerpt(found.name, 200)} is not archived.")
    library.restore(found.path)
    click.echo(f"Restored {found.name}")


@group_.command(short_help="Move a group to the trash folder.")
@group_argument
@click.option("--force", is_flag=True, help="Do not ask.")
def delete(group: str, force: bool) -> None:
    """Move a group's file to the trash folder, from which `group restore` brings it back.

    \b
    Example:
      ledger-tui group delete trip
    """
    found = library.overview(library.require(group))
    if not force:
        confirm(f"Delete {excerpt(found.name, 200)} ({', '.join(found.states)})?", "--force")
    click.echo(f"Moved it to {printable(str(library.delete(found.path)))}")


@group_.command(short_help="Change the currency of new entries.")
@group_argument
@click.argument("code")
def currency(group: str, code: str) -> None:
    """Change the default for new entries. Nothing is converted.

    If the group had no currency, its existing entries get this one.

    \b
    Example:
      ledger-tui group currency trip CHF
    """
    with opened_group(group) as opened:
        summary = opened.currencies.set_own(opened.standing.currency_named(code))
        click.echo(summary or "Nothing differs.")


@click.command(short_help="Read all of a group's file, and say whether it is sound.")
@group_argument
def check(group: str) -> None:
    """Read every page and entry of a group's file, and check the balances against them.

    \b
    Example:
      ledger-tui check flat
    """
    with Group.open_to_look(library.require(group), patience=30) as opened:
        opened.verify(in_full=True)
        entries = counted(opened.standing.entry_count, "entry", "entries")
        click.echo(f"{opened.name} is sound: the balances agree with its {entries}.")
