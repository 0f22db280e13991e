"""A reader's refusals and warnings. The app and the shell each word the remedies."""

from collections.abc import Callable
from typing import NamedTuple

from ledger_tui.model.books.read_options import ReadOption
from ledger_tui.model.errors import LedgerError

_PLACES_SHOWN = 3


class SetOption(NamedTuple):
    option: ReadOption
    purpose: str
    """How the advice begins, as in "If it means another currency"."""
    choices: tuple[str, ...] = ()
    """The answers to suggest. If empty, any of the option's answers may help."""

    @property
    def answers(self) -> tuple[str, ...]:
        return self.choices or tuple(self.option.choices)


class GiveRole(NamedTuple):
    """The remedy of saying what a column holds. `role` and `headers` are set where known."""

    purpose: str
    role: str = ""
    headers: tuple[str, ...] = ()
    is_for_each: bool = False
    """Whether all of the `headers` get the role, rather than one of them."""


Remedy = SetOption | GiveRole


class Finding(NamedTuple):
    cause: str
    remedies: tuple[Remedy, ...] = ()
    places: tuple[int, ...] = ()
    place_word: str = "line"

    @property
    def place(self) -> str:
        """`line 4`, or `rows 2, 3, 5 and 9 more`. It is empty for the file as a whole."""
        word, more = self.place_word, len(self.places[_PLACES_SHOWN:])
        if len(self.places) > 1:
            word = "entries" if word == "entry" else f"{word}s"
        shown = ", ".join(map(str, self.places[:_PLACES_SHOWN]))
        return shown and f"{word} {shown}{f' and {more:,} more' if more else ''}"

    def worded(self, means: Callable[[Remedy], str] | None = None, file: str = "") -> str:
        """The message.

        `means` words a remedy for a front end; without it, remedies are left out.
        """
        where = ", ".join(filter(None, (file, self.place))) if file else self.place.capitalize()
        advice = [f"{each.purpose}, {means(each)}." for each in self.remedies] if means else []
        return " ".join(filter(None, (where and f"{where}:", self.cause, *advice)))


class TableView(NamedTuple):
    """The top of a table, for someone to see and correct which column is which."""

    headers: tuple[str, ...]
    """No two are alike and none is empty, so each can be named in `ReadOptions.columns`."""
    rows: tuple[tuple[str, ...], ...]
    """The first few, as printable text, with a cell for each header."""
    roles: tuple[str, ...]
    """For each header, one of `COLUMN_ROLES`, or "" if the column has none of them."""


class FormatError(LedgerError):
    """A file was refused. `remedy` is the first option that would let it be read, if any."""

    def __init__(self, file: str, finding: Finding, table: TableView | None = None) -> None:
        super().__init__(finding.worded(file=file))
        self.file, self.finding, self.table = file, finding, table
        self.remedy = finding.remedies[0] if finding.remedies else None
