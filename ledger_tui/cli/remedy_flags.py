"""The readers' refusals and warnings in the shell, where each remedy is a flag."""

import shlex
from collections.abc import Iterator
from contextlib import contextmanager

from ledger_tui.model.books.findings import FormatError, GiveRole, Remedy
from ledger_tui.model.books.read_options import ReadOption
from ledger_tui.model.errors import LedgerError, listed
from ledger_tui.model.text import printable

_MOST_NAMED = 20


def flag_for(option: ReadOption) -> str:
    return f"--{option.key.replace('_', '-')}"


def with_flags(remedy: Remedy) -> str:
    """`use --unit cents or --unit whole`."""
    if isinstance(remedy, GiveRole):
        start, values, blank = f"--column {remedy.role or 'ROLE'}=", remedy.headers, "HEADER"
    elif len(remedy.option.choices) == 1:
        return f"use {flag_for(remedy.option)}"
    else:
        start, values, blank = f"{flag_for(remedy.option)} ", remedy.answers, remedy.option.metavar
    flags = [start + shlex.quote(printable(value)) for value in values] or [start + blank]
    if isinstance(remedy, GiveRole) and remedy.is_for_each:
        return "use " + " ".join(flags)
    return "use " + " or ".join(flags[:_MOST_NAMED])


def refusal_text(error: FormatError) -> str:
    text = error.finding.worded(with_flags, error.file)
    if isinstance(error.remedy, GiveRole) and error.table:
        text += f" The headers are {listed(error.table.headers, _MOST_NAMED)}."
    return text


@contextmanager
def refusing_with_flags() -> Iterator[None]:
    try:
        yield
    except FormatError as error:
        raise LedgerError(refusal_text(error)) from None
