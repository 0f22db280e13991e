"""The flags that say how to read another app's file."""

import functools
from collections.abc import Callable, Sequence
from typing import Any

import click

from ledger_tui.cli.remedy_flags import flag_for
from ledger_tui.model.books.read_options import COLUMN_ROLES, OPTIONS, ReadOption, ReadOptions
from ledger_tui.model.text import fold


class ReadingOption(click.Option):
    """Says how to read another app's file."""


class ReadingCommand(click.Command):
    """Its help lists the many options for reading files apart from the command's own few."""

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, reads in (("Options", False), ("Options for reading a file", True)):
            options = [p for p in self.get_params(ctx) if isinstance(p, ReadingOption) == reads]
            listed = [p.get_help_record(ctx) for p in options if isinstance(p, click.Option)]
            with formatter.section(heading):
                formatter.write_dl([each for each in listed if each])


def reading_options(
    command: Callable[..., None],
    options: Sequence[ReadOption] = OPTIONS,
    roles: Sequence[str] = COLUMN_ROLES,
) -> Callable[..., None]:
    """Add the flags, and pass their values on as `reading`, a ReadOptions."""

    @click.option(
        "--column",
        "columns",
        cls=ReadingOption,
        metavar="ROLE=HEADER",
        multiple=True,
        callback=lambda _context, _flag, values: tuple(_role_and_header(v, roles) for v in values),
        help=f"What a table's column holds: {', '.join(roles)}. Can be repeated.",
    )
    @functools.wraps(command)
    def with_reading(*, columns: tuple[tuple[str, str], ...], **others: Any) -> None:
        answers = {option: others.pop(option.key) for option in options}
        reading = {option.key: option.parse(text) for option, text in answers.items() if text}
        command(reading=ReadOptions(**reading, columns=columns), **others)

    for option in reversed(options):
        takes: dict[str, Any] = {"metavar": option.metavar}
        if len(choices := list(option.choices)) == 1:
            takes = {"flag_value": choices[0]}
        elif choices:
            takes = {"type": click.Choice(choices)}
        click.option(flag_for(option), cls=ReadingOption, help=option.help, **takes)(with_reading)
    return with_reading


def _role_and_header(value: str, roles: Sequence[str]) -> tuple[str, str]:
    role, _sign, header = value.partition("=")
    if fold(role) not in roles or not header.strip():
        raise click.BadParameter(
            f"write ROLE=HEADER, as in amount=Price. The roles are {', '.join(roles)}."
        )
    return fold(role), header.strip()
