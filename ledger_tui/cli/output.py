"""Printing: results to stdout, warnings and progress to stderr."""

import json
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import click
from rich.cells import cell_len

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.text import sentence_case
from ledger_tui.model.wording.sentences import verdict

_PROGRESS_SECONDS = 0.2


def warn(*messages: str) -> None:
    for message in messages:
        click.echo(f"Warning: {message}", err=True)


def note(message: str) -> None:
    click.echo(message, err=True)


def is_attended() -> bool:
    """Whether someone is there to answer a question."""
    return bool(sys.stdin and sys.stdin.isatty())


def confirm(question: str, flag: str) -> None:
    """Go on only after a yes. Where nobody can answer, `flag` is the way to give one."""
    try:
        if click.confirm(question, err=True):
            return
    except click.Abort:
        note("")
    raise LedgerError(f"Nothing was changed. Pass {flag} to go ahead without being asked.")


@contextmanager
def remedy(kind: type[LedgerError], words: str) -> Iterator[None]:
    """Add to an error of this kind how the shell gets past it."""
    try:
        yield
    except kind as error:
        raise LedgerError(f"{error} {words}") from None


def print_heading(currency: Currency, words: str) -> None:
    click.echo(f"{currency.code}: {words}" if currency.code else sentence_case(words))


def print_json(**fields: object) -> None:
    click.echo(json_text(fields))


def json_text(value: object, indent: int | None = 2) -> str:
    is_unicode = (sys.stdout.encoding or "").lower().startswith("utf")
    return json.dumps(value, indent=indent, ensure_ascii=not is_unicode)


def print_table(rows: Sequence[Sequence[str]], align: str, indent: str = "  ") -> None:
    """`align` has `<` or `>` for each column."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = (
            cell + gap if side == "<" else gap + cell
            for cell, gap, side in zip(row, gaps, align, strict=True)
        )
        click.echo((indent + "  ".join(cells)).rstrip())


@contextmanager
def progress(status: Callable[[], tuple[float, str]]) -> Iterator[None]:
    """On a terminal, keep a bar and a few words up to date while slow work runs."""
    if not sys.stderr.isatty():
        yield
        return
    done = threading.Event()

    def draw() -> None:
        while not done.wait(_PROGRESS_SECONDS):
            fraction, words = status()
            bar = "━" * round(20 * min(fraction, 1))
            click.echo(f"\r{bar:·<20} {words}\x1b[K", nl=False, err=True)
        click.echo("\r\x1b[K", nl=False, err=True)

    drawer = threading.Thread(target=draw, daemon=True)
    drawer.start()
    try:
        yield
    finally:
        done.set()
        drawer.join()


@contextmanager
def searching(seconds: float) -> Iterator[Callable[[Settlement], None]]:
    """Show a progress bar. Yields a function that shows the best plan so far beside the bar."""
    began, words = time.monotonic(), ["Searching"]
    with progress(lambda: ((time.monotonic() - began) / max(seconds, 0.1), words[-1])):
        yield lambda plan: words.append(verdict(plan))
