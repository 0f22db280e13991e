"""Arguments and options that several commands share, and their completion."""

import contextlib
import functools
import itertools
import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import click
from click.shell_completion import CompletionItem

from ledger_tui.group import Group, library
from ledger_tui.model.entries.entry import Split
from ledger_tui.model.entries.schedule import EXAMPLES, Every
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import DEFAULT_TIME_LIMIT
from ledger_tui.model.text import fold
from ledger_tui.model.wording.sentences import describe

Decorator = Callable[[Callable[..., None]], Callable[..., None]]
Completer = Callable[[click.Context, object, str], list[CompletionItem]]
T = TypeVar("T")

SHORT_ID = 8
# Lets an amount begin with a minus sign without being taken for an option.
SIGNED = {"ignore_unknown_options": True}


def complete_source(_: click.Context, __: object, incomplete: str) -> list[CompletionItem]:
    names = [path.stem for path in library.group_files()]
    return _starting_with(incomplete, names) or [CompletionItem(incomplete, type="file")]


def _from_group(offers: Callable[[Group, str], list[CompletionItem]]) -> Completer:
    def complete(ctx: click.Context, _: object, incomplete: str) -> list[CompletionItem]:
        # While an option waits for its value, Click has not yet assigned the arguments.
        name = ctx.params.get("group") or ctx.params.get("source") or next(iter(ctx.args), "")
        with contextlib.suppress(LedgerError), Group.open_to_look(library.require(name)) as group:
            return offers(group, incomplete)
        return []

    return complete


@_from_group
def complete_member(group: Group, incomplete: str) -> list[CompletionItem]:
    return _starting_with(incomplete, [member.name for member in group.standing.listed])


@_from_group
def complete_entry(group: Group, incomplete: str) -> list[CompletionItem]:
    now, records = group.standing, group.records
    found = records.entries_beginning(incomplete) if incomplete else records.entries(now)
    entries = itertools.islice(found, 30)
    return [CompletionItem(each.id[:SHORT_ID], help=describe(each, now.name)) for each in entries]


@_from_group
def complete_rule(group: Group, incomplete: str) -> list[CompletionItem]:
    return _starting_with(incomplete, [rule.id[:SHORT_ID] for rule in group.standing.rules])


def only_one(found: Sequence[T], typed: str, what: str, lister: str) -> T:
    """The one thing whose id begins as typed."""
    if len(found) == 1 and typed.strip():
        return found[0]
    if found:
        raise LedgerError(f"More than one id begins with {excerpt(typed)}. Type more of it.")
    raise LedgerError(f"No {what} has the id {excerpt(typed)}. `ledger-tui {lister}` lists them.")


def _starting_with(prefix: str, names: list[str]) -> list[CompletionItem]:
    return [CompletionItem(name) for name in names if fold(name).startswith(fold(prefix))]


def _together(*decorators: Decorator) -> Decorator:
    return lambda command: functools.reduce(lambda f, add: add(f), decorators[::-1], command)


group_argument = click.argument("group", shell_complete=complete_source)
source_argument = click.argument("source", shell_complete=complete_source)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
id_option = click.option("--json", "as_json", is_flag=True, help="Print only its id, as JSON.")

yes_option = click.option("--yes", is_flag=True, help="Go ahead without being asked.")

entry_options = _together(
    click.option("--note", help="What it was for."),
    click.option("--date", help="2026-12-21, '21 Dec', friday or yesterday.  [default: today]"),
    click.option("--currency", metavar="CODE", help="If not the group's."),
    click.option("--rate", help="The group's currency for one unit of this one."),
    click.option("--add", is_flag=True, help="Add names that are not members yet."),
)


def _every(text: str) -> Every:
    try:
        return Every(text)
    except LedgerError as error:
        raise ValueError(error) from None  # Click words it as a bad option.


def bill_options(*, payer_default: str = "") -> Decorator:
    return _together(
        click.option(
            "--by",
            "payers",
            multiple=True,
            metavar="NAME[=AMOUNT]",
            shell_complete=complete_member,
            help="Who paid. Of several, one may leave out the amount and pays the rest."
            + (payer_default and f"  [default: {payer_default}]"),
        ),
        click.option(
            "--for",
            "sharers",
            multiple=True,
            metavar="NAME[=VALUE]",
            shell_complete=complete_member,
            help="Who shares it.  [default: every current member]",
        ),
        click.option(
            "--split",
            type=click.Choice([split.value for split in Split if split is not Split.ITEMS]),
            callback=lambda _context, _flag, text: text and Split(text),
            help="What each VALUE is.  [default: by the members' weights]",
        ),
        click.option(
            "--item",
            "items",
            multiple=True,
            metavar="'[LABEL:] NAME,NAME=PRICE'",
            help="A line of the bill, and who had it. The rest of the amount follows the lines.",
        ),
        click.option("--category", help="For the summary."),
        click.option("--every", type=_every, metavar="INTERVAL", help=f"Repeat it: {EXAMPLES}."),
        click.option("--until", metavar="DATE", help="The last day on which it repeats."),
        yes_option,
    )


absorb_option = click.option(
    "--absorb",
    metavar="NAME|all",
    default="",
    shell_complete=complete_member,
    help="Who takes the difference if the table does not add up.",
)


def _check_seconds(_: click.Context, __: object, seconds: float) -> float:
    if not math.isfinite(seconds) or seconds < 0:
        raise click.BadParameter("it must be zero or more seconds.")
    return seconds


time_limit_option = click.option(
    "--time-limit",
    type=float,
    default=DEFAULT_TIME_LIMIT,
    callback=_check_seconds,
    show_default=True,
    metavar="SECONDS",
    help="How long to search a large group, in all.",
)
