"""Guesses about a sheet's people that its own cells cannot settle, but a group's members may."""

from collections.abc import Mapping
from dataclasses import dataclass

from ledger_tui.model.books.book import Reading


@dataclass(frozen=True, slots=True, kw_only=True)
class ReadingWithGuesses(Reading):
    file_name: str
    never_paid: Mapping[str, str]
    """The header of each column that was taken for someone who never paid, by member id."""
    payers_or_shops: str
    """The header of the payers' column, if a statement would have its shops there."""
