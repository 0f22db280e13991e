"""A table, wherever it came from: rows of trimmed text under a header."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ledger_tui.formats.source import Source
from ledger_tui.model.errors import excerpt
from ledger_tui.model.limits import MAX_ENTRIES, MAX_FILE_BYTES, MAX_MEMBERS
from ledger_tui.model.text import fold

# Besides entries, a file may list its members, its totals and a title.
MAX_ROWS = MAX_ENTRIES + 2 * MAX_MEMBERS
TOO_MANY_ROWS = f"The file has more rows than the limit of {MAX_ENTRIES:,} entries."
# The header is looked for among this many filled rows.
HEAD_ROWS = 50

# For each column that a format knows, its possible labels as `label_key` gives them, best first.
Labels = Mapping[str, Sequence[str]]

_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_FIGURE = re.compile(r"\W*\d[\d\W]*")
_TOTAL_LABELS = frozenset(
    {"total", "totals", "grandtotal", "sum", "summe", "gesamt", "totale", "totaal", "somme", "suma"}
)


class Number(str):
    """A number that a workbook or JSON stored as one, so its point is surely a decimal point."""

    __slots__ = ()


class Row(NamedTuple):
    line: int
    cells: list[str]


def label_key(label: str) -> str:
    """A label without case, accents, punctuation, spaces or a remark in brackets."""
    letters = unicodedata.normalize("NFKD", _BRACKETS.sub("", fold(label[:200])))
    return "".join(filter(str.isalnum, letters))


def is_total_label(cell: str) -> bool:
    return label_key(cell) in _TOTAL_LABELS


def find_columns(keys: Sequence[str], labels: Labels) -> dict[str, int]:
    """Where each known column is among a header's `keys`."""
    columns: dict[str, int] = {}
    for name, spellings in labels.items():
        for spelling in spellings:
            if spelling in keys:
                columns[name] = keys.index(spelling)
                break
    return columns


class Table:
    """`rows` are the filled rows under the header. A workbook has no `separator`."""

    def __init__(self, source: Source, rows: list[Row], header_at: int, separator: str) -> None:
        self.source = source
        self.separator = separator
        # Spreadsheets that use a decimal comma do not separate cells with one.
        self.is_as_exported = separator == ","
        self.header_line, self.header = rows[header_at]
        self.keys = [label_key(label) for label in self.header]
        self.width = max(index for index, label in enumerate(self.header, 1) if label)
        # Files that were pasted together repeat their header.
        self.rows = [row for row in rows[header_at + 1 :] if row.cells != self.header]
        if self.width * len(self.rows) > MAX_FILE_BYTES:
            raise source.refusal(f"The table has more than {MAX_FILE_BYTES:,} cells.")
        for source.place, cells in rows[:header_at]:
            filled = [cell for cell in cells if cell]
            if len(filled) >= min(3, self.width) and any(map(_FIGURE.fullmatch, filled)):
                source.warn("Left out, being above the header. Move the header up if this is data.")
        source.place = 0

    def columns(self, labels: Labels) -> dict[str, int]:
        """Like `find_columns`, but two columns of one name are refused."""
        columns = find_columns(self.keys, labels)
        for index in columns.values():
            if self.keys.count(self.keys[index]) > 1:
                self.source.place = self.header_line
                raise self.source.refusal(
                    f"Two columns are called {excerpt(self.header[index])}. Rename or remove one."
                )
        return columns

    def warn_of_unused(self, used: Sequence[int]) -> None:
        known = set(used)
        unused = [label for index, label in enumerate(self.header) if label and index not in known]
        if unused:
            shown = ", ".join(map(excerpt, unused[:5])) + ("…" if len(unused) > 5 else "")
            self.source.warn(f"These columns were not read: {shown}.")

    def cells(self, *columns: int | None) -> dict[str, int]:
        """Each distinct text in these columns with its first line, to judge a column as a whole."""
        present = [index for index in columns if index is not None]
        found: dict[str, int] = {}
        for line, cells in self.rows:
            for index in present:
                if index < len(cells) and type(cell := cells[index]) is not Number:
                    found.setdefault(cell, line)
        found.pop("", None)
        return found

    def each(self, until: float, complete: bool = False) -> Iterator[list[str]]:
        """The cells of each row. Missing ones are empty, or refused if rows must be `complete`."""
        source, width = self.source, self.width
        for line, cells in source.each(self.rows, until):
            source.place = line
            if len(cells) < width:
                if complete:
                    raise source.refusal(
                        f"The row has {len(cells)} of the header's {width} cells. "
                        "Complete it, or export the file again if it was cut short."
                    )
                cells = cells + [""] * (width - len(cells))
            elif any(cells[width:]):
                if self.separator == "," or (self.separator and len(cells) > len(self.header)):
                    raise source.refusal(
                        f"The row has more cells than the header's {width}. Put quotes around "
                        f"any amount or text that contains {self.separator!r}."
                    )
                source.warn("Cells to the right of the last header were not read.")
            yield cells


def cell_at(cells: Sequence[str], column: int | None) -> str:
    """The cell of a column that the table may lack."""
    return "" if column is None else cells[column]
