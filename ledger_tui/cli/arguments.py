"""Arguments and options that several commands share, and their completion."""

import contextlib
import functools
from collections.abc import Callable
from typing import Any

import click
from click.shell_completion import CompletionItem

from ledger_tui.group import Group, library
from ledger_tui.model.books.book import COLUMN_ROLES
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import currency_named
from ledger_tui.model.text import fold

Decorator = Callable[[Callable[..., None]], Callable[..., None]]


def complete_source(_: click.Context, __: object, incomplete: str) -> list[CompletionItem]:
    names = [path.stem for path in library.group_files()]
    return _starting_with(incomplete, names) or [CompletionItem(incomplete, type="file")]


def complete_member(ctx: click.Context, _: object, incomplete: str) -> list[CompletionItem]:
    # While an option waits for its value, Click has not yet assigned the arguments.
    group = ctx.params.get("group") or ctx.params.get("source") or next(iter(ctx.args), "")
    with contextlib.suppress(LedgerError), Group.open(library.require(group), verify=False) as g:
        return _starting_with(incomplete, [member.name for member in g.standing.listed])
    return []


def _starting_with(prefix: str, names: list[str]) -> list[CompletionItem]:
    return [CompletionItem(name) for name in names if fold(name).startswith(fold(prefix))]


def _together(*decorators: Decorator) -> Decorator:
    return lambda command: functools.reduce(lambda f, add: add(f), decorators[::-1], command)


group_argument = click.argument("group", shell_complete=complete_source)
source_argument = click.argument("source", shell_complete=complete_source)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")

entry_options = _together(
    click.option("--note", default="", help="What it was for."),
    click.option("--date", default="", help="2026-12-21, '21 Dec' or yesterday.  [default: today]"),
    click.option("--currency", default="", metavar="CODE", help="If not the group's."),
    click.option("--rate", default="", help="The group's currency for one unit of this one."),
    click.option("--add", is_flag=True, help="Add names that are not members yet."),
)


def _roles_and_headers(
    _: click.Context, __: object, values: tuple[str, ...]
) -> tuple[tuple[str, str], ...]:
    pairs = []
    for value in values:
        role, _sign, header = value.partition("=")
        if fold(role) not in COLUMN_ROLES or not header.strip():
            raise click.BadParameter(
                f"write ROLE=HEADER, as in payer=Who. The roles are {', '.join(COLUMN_ROLES)}."
            )
        pairs.append((fold(role), header.strip()))
    return tuple(pairs)


_reading_flags = _together(
    click.option("--encoding", metavar="NAME", help="A file's encoding, such as cp1252."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="A file's decimal mark."),
    click.option("--date-order", type=click.Choice(["dmy", "mdy"]), help="A file's date order."),
    click.option("--currency", metavar="CODE", help="For a file's amounts that name none."),
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook to read."),
    click.option(
        "--column",
        "columns",
        metavar="ROLE=HEADER",
        multiple=True,
        callback=_roles_and_headers,
        help=f"What a table's column holds: {', '.join(COLUMN_ROLES)}. Can be repeated.",
    ),
    click.option(
        "--unit", type=click.Choice(["cents", "whole"]), help="What a PokerNow ledger counts in."
    ),
    click.option(
        "--absorb", metavar="NAME|all", help="Who takes what a table's balances are off by."
    ),
)


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options that settle an ambiguous file, and pass them on as `reading`."""

    @functools.wraps(command)
    def with_reading(*, decimal: str | None, currency: str | None, **others: Any) -> None:
        as_given = ("encoding", "date_order", "sheet", "columns", "unit", "absorb")
        reading = {key: others.pop(key) for key in as_given}
        reading["decimal"] = {"point": ".", "comma": ","}.get(decimal or "")
        reading["currency"] = currency_named(currency) if currency else None
        command(reading=reading, **others)

    return _reading_flags(with_reading)
