"""Fitting rows of cells into a width. Names and notes give way; amounts never do."""

from collections.abc import Callable, Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from textual.content import Content

# Columns stand two apart only if that leaves this much for those that stretch.
_ROOMY = 14


class Column(NamedTuple):
    right: bool = False
    least: int | None = None
    """The width that it keeps while other columns can still shrink; None if it never shrinks."""
    spare: bool = False
    """Whether it only takes the room that the others leave."""
    wraps: bool = False
    """Whether text that is too long goes on in more lines, rather than being cut. Not for lists."""


FIXED, AMOUNT = Column(), Column(right=True)
NAME, WORDS, REST = Column(least=10), Column(least=16), Column(least=0)
SPARE = Column(least=0, spare=True)
PROSE = Column(least=16, wraps=True)


class Elastic(NamedTuple):
    """A cell that can do better in a narrow column than to be cut off."""

    cell_length: int
    draw: Callable[[int], Content]


Cell = Content | Elastic


def whole(*wordings: Content) -> Elastic:
    """The first of these that fits uncut, or else nothing. The longest comes first."""

    def draw(width: int) -> Content:
        return next((each for each in wordings if each.cell_length <= width), Content(""))

    return Elastic(wordings[0].cell_length, draw)


class Grid:
    """Column widths that grow to hold every row that they have been shown."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = columns
        self._natural = [0] * len(columns)

    def lines(self, rows: Iterable[Sequence[Cell]], width: int) -> list[Content]:
        rows = list(rows)
        for row in rows:
            for index, cell in enumerate(row):
                self._natural[index] = max(self._natural[index], cell.cell_length)
        widths, gap = self._fit(width)
        blanks = [Content(" " * room) for room in widths if room]
        lines: list[Content] = []
        for row in rows:
            placed = zip(row, widths, self._columns, strict=False)
            cells = [_drawn(cell, room, column) for cell, room, column in placed if room]
            for pieces in zip_longest(*cells) if cells else [()]:
                filled = (piece or blank for piece, blank in zip(pieces, blanks, strict=False))
                lines.append(Content(" " * gap).join(filled))
        return lines

    def _fit(self, width: int) -> tuple[list[int], int]:
        widths = [min(natural, width) for natural in self._natural]
        pairs = list(zip(widths, self._columns, strict=True))
        # Each column's width with a little squeezing, and with as much as can be.
        modest = [each if c.least is None else min(each, c.least) for each, c in pairs]
        bare = [each if c.least is None else min(each, 1, c.least) for each, c in pairs]
        gaps = sum(map(bool, widths)) - 1
        is_roomy = min(sum(modest) + _ROOMY, sum(widths)) + 2 * gaps <= width
        gap = 2 if is_roomy or any(column.wraps for column in self._columns) else 1
        uncut = [0 if c.spare else each for each, c in pairs]
        for floors in (uncut, modest, bare):
            while sum(widths) + gap * (sum(map(bool, widths)) - 1) > width:
                spare = [index for index, floor in enumerate(floors) if widths[index] > floor]
                if not spare:
                    break
                widths[max(spare, key=widths.__getitem__)] -= 1
        return widths, gap


def table(rows: Iterable[Sequence[Cell]], columns: Sequence[Column], width: int) -> list[Content]:
    return Grid(columns).lines(rows, width)


def _drawn(cell: Cell, width: int, column: Column) -> list[Content]:
    text = cell.draw(width) if isinstance(cell, Elastic) else cell
    if column.right and text.cell_length < width:
        return [text.pad_left(width - text.cell_length)]
    # A wide character needs two cells.
    lines = text.wrap(max(width, 2)) if column.wraps and text.cell_length > width else [text]
    return [line.truncate(width, ellipsis=True, pad=True) for line in lines]
