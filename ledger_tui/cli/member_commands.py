"""The member command and its subcommands."""

from collections.abc import Sequence
from dataclasses import replace

import click

from ledger_tui.cli.arguments import complete_member, group_argument, json_option
from ledger_tui.cli.output import print_json, print_table, remedy, warn
from ledger_tui.cli.sources import opened_group
from ledger_tui.group.edits.member_edits import NameTaken
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import PAY_TO_KINDS, Member
from ledger_tui.model.typed.pay_to import parse_pay_to
from ledger_tui.model.typed.typed_amounts import parse_weight
from ledger_tui.workflows import admitting

_name_argument = click.argument("name", shell_complete=complete_member)


@click.group(short_help="Add, list, rename, merge or set up members.")
def member() -> None:
    """Manage a group's members. `leave` takes one out.

    \b
    Example:
      ledger-tui member add trip Dan Eve
    """


@member.command(short_help="Add members, or take back some who left.")
@group_argument
@click.argument("names", metavar="NAME...", nargs=-1, required=True)
def add(group: str, names: Sequence[str]) -> None:
    """Add members, or take back some who left.

    \b
    Example:
      ledger-tui member add trip Dan "Eve Adams"
    """
    with opened_group(group) as opened:
        lines = [line for name in names for line in name.splitlines() or [""]]
        notice = admitting.add(opened, lines).notice
        change = opened.records.log.latest_change()
        click.echo(change.summary if change else "")
        if notice:
            warn(f"{notice} `ledger-tui edit` with a rule's id and --for changes who is.")


@member.command("list", short_help="Show each member's weight, household and how to pay them.")
@group_argument
@json_option
def list_(group: str, as_json: bool) -> None:
    """Show each member's weight, household and how to pay them.

    \b
    Example:
      ledger-tui member list trip
    """
    with opened_group(group) as opened:
        now, me = opened.standing, opened.me
    everyone = now.members.values()
    if as_json:
        print_json(
            members=[_member_json(m, now) | ({"me": True} if m == me else {}) for m in everyone]
        )
    else:
        rows = [(m.name, "; ".join(["you"] * (m == me) + _details(m, now))) for m in everyone]
        print_table(rows, "<<", "")


def _member_json(each: Member, now: Standing) -> dict[str, object]:
    return {
        "name": each.name,
        "left": each.left,
        "weight": f"{each.weight:f}",
        "settles_with": now.name(head) if (head := now.settles_with(each.id)) else None,
        "pay_to": dict(each.pay_to),
    }


def _details(each: Member, now: Standing) -> list[str]:
    details = ["has left"] * each.left + [f"weight {each.weight:f}"] * (each.weight != 1)
    if head := now.settles_with(each.id):
        details.append(f"settles with {now.name(head)}")
    details += [f"also {name}" for name in each.other_names]
    return details + [f"{kind}: {value}" for kind, value in each.pay_to]


@member.command(short_help="Give a member another name.")
@group_argument
@_name_argument
@click.argument("new")
def rename(group: str, name: str, new: str) -> None:
    """Give a member another name.

    \b
    Example:
      ledger-tui member rename trip Jon Jonathan
    """
    merging = "If they are one person, `ledger-tui member merge` makes them so."
    with opened_group(group) as opened, remedy(NameTaken, merging):
        summary = opened.members.rename(opened.standing.member_named(name), new)
        click.echo(summary or "Nothing differs.")


@member.command(short_help="Make two members one.")
@group_argument
@_name_argument
@click.argument("into", shell_complete=complete_member)
def merge(group: str, name: str, into: str) -> None:
    """Make NAME and INTO one member, called INTO, in all of history. NAME still finds them.

    \b
    Example:
      ledger-tui member merge trip Jon John
    """
    with opened_group(group) as opened:
        click.echo(opened.members.merge(*map(opened.standing.member_named, (name, into))))


@member.command("set", short_help="Set a member's weight, household or how to pay them.")
@group_argument
@_name_argument
@click.option("--weight", metavar="N", help="Their share of a bill for which no split is given.")
@click.option(
    "--settles-with", metavar="OTHER", shell_complete=complete_member, help="Who pays for both."
)
@click.option("--settles-alone", is_flag=True, help="Take them out of their household.")
@click.option(
    "--pay-to",
    multiple=True,
    metavar="KIND:VALUE",
    help=f"KIND is one of {', '.join(PAY_TO_KINDS)}, or holder for the name on the IBAN's account. "
    "A link may begin with its currency. An empty VALUE removes it.",
)
@click.option("--me/--not-me", default=None, help="Whether this copy is theirs. It does not sync.")
def set_(
    group: str,
    name: str,
    weight: str | None,
    settles_with: str | None,
    settles_alone: bool,
    pay_to: Sequence[str],
    me: bool | None,
) -> None:
    """Set a member's weight, household or how to pay them, or say that you are this member.

    \b
    Examples:
      ledger-tui member set trip Ana --me
      ledger-tui member set trip Ben --settles-with Ana
      ledger-tui member set trip Ana --weight 2 --pay-to "iban:DE89 3704 0044 0532 0130 00"
      ledger-tui member set trip Ana --pay-to "holder:Ana Maria Silva"
      ledger-tui member set trip Cai --pay-to "link:USD https://pay.example/cai/{amount}"
    """
    if settles_alone and settles_with is not None:
        raise LedgerError("Pass --settles-with or --settles-alone, not both.")
    if (weight, settles_with, me) == (None, None, None) and not (settles_alone or pay_to):
        raise LedgerError(
            "Say what to set: --me, --weight, --settles-with, --settles-alone or --pay-to."
        )
    with opened_group(group) as opened:
        old = opened.standing.member_named(name)
        new = replace(old, pay_to=(*old.pay_to, *map(parse_pay_to, pay_to)))
        if weight is not None:
            new = replace(new, weight=parse_weight(weight))
        if settles_with is not None:
            new = replace(new, settles_with=opened.standing.member_named(settles_with).id)
        if me and old.left:
            raise LedgerError(f"{old.name} has left.")
        done = [opened.members.change(old, new, alone=settles_alone)]
        if me is not None and me != (opened.me is not None and opened.me.id == old.id):
            opened.set_me(old if me else None)
            done.append(f"On this copy, you are {'' if me else 'no longer '}{old.name}")
        click.echo("\n".join(filter(None, done)) or "Nothing differs.")
