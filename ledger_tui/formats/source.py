"""The file being read: its name, the options, how far the reader is and what it warns of."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ledger_tui.model.books.book import TableView
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.text import printable

Progress = Callable[[float], None]
Item = TypeVar("Item")

PROGRESS_EVERY = 1_000
LEFT_OUT_AS_TOTAL = "Left out as a total of the other rows."
LEFT_OUT_AS_ZERO = "Left out, because the amount is zero."
_PLACES_SHOWN = 3


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """The answers to what a file can leave open."""

    encoding: str | None = None
    decimal: str | None = None
    """The decimal mark: "." or ","."""
    date_order: str | None = None
    """Either "dmy" or "mdy"."""
    currency: Currency | None = None
    """For amounts whose currency the file does not name."""
    sheet: str | None = None
    dates_matter: bool = True
    """If not, an open day/month order is a warning instead of a refusal."""
    columns: tuple[tuple[str, str], ...] = ()
    """Pairs of one of `COLUMN_ROLES` and a header. Other columns are still known by their headers.

    "for" may be given several times, for a table with a column for each person. "ignore" keeps
    a column from being read.
    """
    unit: str | None = None
    """Either "cents" or "whole": what the integers of a PokerNow ledger count."""
    absorb: str | None = None
    """Who takes the difference if balances do not add up to zero: a name, or "all"."""


class FormatError(LedgerError):
    """A file was refused. `field` is the ReadOptions attribute that would settle it, if any."""

    def __init__(self, message: str, field: str = "", table: TableView | None = None) -> None:
        super().__init__(message, field)
        self.table = table


class Source:
    """Readers keep `place` on the row in hand, so that any refusal can name it."""

    def __init__(self, name: str, options: ReadOptions, progress: Progress | None = None) -> None:
        self.name = printable(name)
        self.options = options
        self.place = 0
        self.place_word = "line"
        self.table: TableView | None = None
        self.days_from_1904 = False
        """Whether day numbers count from 1904, as in some workbooks, rather than from 1900."""
        self.interruption: BaseException | None = None
        self._progress = progress
        self.done = 0.0
        self._warnings: dict[str, list[int]] = {}

    def refusal(self, message: str, field: str = "") -> FormatError:
        where = f", {self.place_word} {self.place}" if self.place else ""
        return FormatError(f"{self.name}{where}: {message}", field, self.table)

    def warn(self, message: str) -> None:
        """Warn about the current place. The same message for many places is shown once."""
        places = self._warnings.setdefault(message, [])
        if self.place and places[-1:] != [self.place]:
            places.append(self.place)

    def warn_of_file(self, message: str) -> None:
        """Warn about the file as a whole."""
        self._warnings.setdefault(message, [])

    def warnings(self) -> list[str]:
        return [self._named(sorted(places)) + text for text, places in self._warnings.items()]

    def _named(self, places: list[int]) -> str:
        if not places:
            return ""
        word = self.place_word.capitalize()
        if len(places) > 1:
            word = "Entries" if word == "Entry" else f"{word}s"
        more = len(places) - _PLACES_SHOWN
        shown = ", ".join(map(str, places[:_PLACES_SHOWN]))
        return f"{word} {shown}{f' and {more:,} more' if more > 0 else ''}: "

    def report(self, done: float) -> None:
        self.done = max(self.done, min(done, 1.0))
        if self._progress:
            try:
                self._progress(self.done)
            except LedgerError as error:
                # The caller's own error must not be taken for a fault of the file.
                self.interruption = error
                raise

    def each(self, items: Sequence[Item], until: float) -> Iterator[Item]:
        """Go through `items` while the progress rises to `until`."""
        start = self.done
        for index, item in enumerate(items):
            if not index % PROGRESS_EVERY:
                self.report(start + (until - start) * index / len(items))
            yield item
        self.place = 0
        self.report(until)

    def numbered(self, items: Sequence[Item], word: str, until: float) -> Iterator[Item]:
        """The same for a JSON list, whose places are called "bill 3" instead of a line."""
        self.place_word = word
        for number, item in enumerate(self.each(items, until), 1):
            self.place = number
            yield item
