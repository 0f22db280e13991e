"""The formats that a group can be written in."""

from collections.abc import Iterator
from importlib import import_module

from ledger_tui.model.books.book import Book
from ledger_tui.model.errors import LedgerError, excerpt

_MODULES = {"json": "own.json_export", "csv": "own.csv_export", "hledger": "own.hledger"}
EXPORT_FORMATS = tuple(_MODULES)


def render(book: Book, format: str) -> Iterator[str]:
    """The export in pieces, to be written as UTF-8 without translating line ends."""
    if format not in _MODULES:
        known = ", ".join(EXPORT_FORMATS)
        raise LedgerError(f"{excerpt(format)} is not an export format: use {known}.", "format")
    pieces: Iterator[str] = import_module(f"{__package__}.{_MODULES[format]}").write(book)
    return pieces
