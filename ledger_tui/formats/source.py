"""The file being read: its name, the options, how far the reader is and what it warns of."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from ledger_tui.model.books.findings import Finding, FormatError, Remedy, TableView
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import printable

Progress = Callable[[float], None]
T = TypeVar("T")

PROGRESS_EVERY = 1_000
LEFT_OUT_AS_TOTAL = "Left out as a total of the other rows."
LEFT_OUT_AS_ZERO = "Left out, because the amount is zero."


def words_of(text: str) -> frozenset[str]:
    return frozenset(text.split())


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
        self._interruption: BaseException | None = None
        self._progress = progress
        self.done = 0.0
        self._warnings: dict[tuple[str, tuple[Remedy, ...]], list[int]] = {}

    def refusal(self, cause: str, *remedies: Remedy) -> FormatError:
        finding = Finding(cause, remedies, (self.place,) if self.place else (), self.place_word)
        return FormatError(self.name, finding, self.table)

    @contextmanager
    def naming_errors(self) -> Iterator[None]:
        """Turn any other LedgerError into a refusal that names the file and the place."""
        try:
            yield
        except LedgerError as error:
            if isinstance(error, FormatError) or error is self._interruption:
                raise
            raise self.refusal(str(error)) from None

    def warn(self, cause: str, *remedies: Remedy) -> None:
        """Warn about the current place. The same warning for many places is given once."""
        places = self._warnings.setdefault((cause, remedies), [])
        if self.place and places[-1:] != [self.place]:
            places.append(self.place)

    def warn_of_file(self, cause: str, *remedies: Remedy) -> None:
        """Warn about the file as a whole."""
        self._warnings.setdefault((cause, remedies), [])

    def warnings(self) -> list[Finding]:
        return [
            Finding(cause, remedies, tuple(sorted(places)), self.place_word)
            for (cause, remedies), places in self._warnings.items()
        ]

    def report(self, done: float) -> None:
        self.done = max(self.done, min(done, 1.0))
        if self._progress:
            try:
                self._progress(self.done)
            except LedgerError as error:
                # The caller's own error must not be taken for a fault of the file.
                self._interruption = error
                raise

    def each(self, items: Sequence[T], until: float) -> Iterator[T]:
        """Go through `items` while the progress rises to `until`."""
        start = self.done
        for index, item in enumerate(items):
            if not index % PROGRESS_EVERY:
                self.report(start + (until - start) * index / len(items))
            yield item
        self.place = 0
        self.report(until)

    def numbered(self, items: Sequence[T], word: str, until: float) -> Iterator[T]:
        """The same for a JSON list, whose places are called "bill 3" instead of a line."""
        self.place_word = word
        for number, item in enumerate(self.each(items, until), 1):
            self.place = number
            yield item
