"""The commands that record something: new, loan, pay, expense, undo and redo."""

import datetime
from collections.abc import Sequence

import click

from ledger_tui.cli.arguments import complete_member, entry_options, group_argument
from ledger_tui.cli.output import print_table
from ledger_tui.group import Group, library
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import currency_named
from ledger_tui.model.typed.entry import TypedEntry, UnknownName
from ledger_tui.model.typed.names import name_and_value
from ledger_tui.model.wording.dates import long_date
from ledger_tui.model.wording.sentences import describe

# Lets an amount begin with a minus sign without being taken for an option.
_SIGNED = {"ignore_unknown_options": True}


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


@click.command(short_help="Record a loan.", context_settings=_SIGNED)
@group_argument
@click.argument("lender", shell_complete=complete_member)
@click.argument("borrower", shell_complete=complete_member)
@click.argument("amount")
@entry_options
def loan(group: str, lender: str, borrower: str, add: bool, **fields: str) -> None:
    """Record that LENDER lent AMOUNT to BORROWER.

    \b
    Example:
      ledger-tui loan trip Ben Ana 12.50 --note lunch
    """
    with Group.open(library.require(group)) as opened:
        _record(opened, TypedEntry(Kind.LOAN, [(lender, "")], [(borrower, "")], fields), add)


@click.command(short_help="Record a payment.", context_settings=_SIGNED)
@group_argument
@click.argument("sender", metavar="FROM", shell_complete=complete_member)
@click.argument("receiver", metavar="TO", shell_complete=complete_member)
@click.argument("amount")
@entry_options
def pay(group: str, sender: str, receiver: str, add: bool, **fields: str) -> None:
    """Record that FROM paid AMOUNT to TO. Paying a line of the plan leaves the others alone.

    \b
    Example:
      ledger-tui pay trip Ana Ben 12.50
    """
    with Group.open(library.require(group)) as opened:
        _record(opened, TypedEntry(Kind.PAYMENT, [(sender, "")], [(receiver, "")], fields), add)


@click.command(short_help="Record a shared bill.", context_settings=_SIGNED)
@group_argument
@click.argument("amount")
@click.option(
    "--by",
    "payers",
    multiple=True,
    required=True,
    metavar="NAME[=AMOUNT]",
    shell_complete=complete_member,
    help="Who paid. Of several, one may leave out the amount and pays the rest.",
)
@click.option(
    "--for",
    "sharers",
    multiple=True,
    metavar="NAME[=VALUE]",
    shell_complete=complete_member,
    help="Who shares it.  [default: every current member]",
)
@click.option(
    "--split",
    type=click.Choice([split.value for split in Split if split is not Split.ITEMS]),
    default=Split.EVEN.value,
    show_default=True,
    help="What each VALUE is.",
)
@click.option("--category", default="", help="For the summary.")
@entry_options
def expense(
    group: str, payers: Sequence[str], sharers: Sequence[str], split: str, add: bool, **fields: str
) -> None:
    """Record a bill that some paid and some share. A negative AMOUNT is a refund.

    \b
    Examples:
      ledger-tui expense trip 84.50 --by Ana --note dinner
      ledger-tui expense trip 90 --by Ana --split shares --for Ana=2 --for Ben=1
      ledger-tui expense trip 40 --by Ben --currency CHF --rate 1.07
    """
    with Group.open(library.require(group)) as opened:
        by, among = (_pairs(each, opened.standing) for each in (payers, sharers))
        _record(opened, TypedEntry(Kind.EXPENSE, by, among, fields, Split(split)), add)


def _pairs(texts: Sequence[str], standing: Standing) -> list[tuple[str, str]]:
    return [name_and_value(text, standing) for text in texts]


def _record(group: Group, typed: TypedEntry, add: bool) -> None:
    try:
        entry = group.record(typed.draft(group.standing, may_join=lambda _: add))
    except UnknownName as error:
        raise LedgerError(f"{error} Pass --add to add them.") from None
    name = group.standing.name
    when = "" if entry.date == datetime.date.today() else f", on {long_date(entry.date)}"
    click.echo(describe(entry, name) + when)
    if entry.kind is Kind.EXPENSE:
        written = entry.currency.format
        print_table([(name(p.member), written(p.share)) for p in entry.parts if p.share], "<>")


@click.command(short_help="Take back the last change.")
@group_argument
def undo(group: str) -> None:
    """Take back the group's last change, wherever it was made.

    \b
    Example:
      ledger-tui undo trip
    """
    with Group.open(library.require(group)) as opened:
        click.echo(f"Undid: {opened.undo().summary}")


@click.command(short_help="Make an undone change again.")
@group_argument
def redo(group: str) -> None:
    """Make the last undone change again.

    \b
    Example:
      ledger-tui redo trip
    """
    with Group.open(library.require(group)) as opened:
        click.echo(f"Redid: {opened.redo().summary}")


COMMANDS = (new, loan, pay, expense, undo, redo)
