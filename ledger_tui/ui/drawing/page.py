"""Text to read: paragraphs and tables, laid out again for each width."""

import sys
from collections.abc import Sequence

from textual.content import Content

from ledger_tui.ui.drawing.columns import Cell, Column, table
from ledger_tui.ui.drawing.ink import HEADING, inked


class Page:
    def __init__(self, text: str | Content = "", style: str = "", *, indent: int = 2) -> None:
        """It may begin with a paragraph. Tables stand `indent` cells in from the paragraphs."""
        self._indent = indent
        self._blocks: list[Content | tuple[Sequence[Sequence[Cell]], Sequence[Column]]] = []
        if text:
            self.say(text, style)

    def say(self, text: str | Content, style: str = "") -> None:
        self._blocks.append(inked(text, style) if isinstance(text, str) else text)

    def skip(self) -> None:
        if self._blocks:
            self.say("")

    def heading(self, text: str) -> None:
        self.skip()
        self.say(text, HEADING)

    def table(self, rows: Sequence[Sequence[Cell]], *columns: Column) -> None:
        self._blocks.append((rows, columns))

    def extend(self, other: "Page") -> None:
        self._blocks += other._blocks

    def lines(self, width: int, most: int = sys.maxsize) -> list[Content]:
        """With `most`, only so many are laid out."""
        width = max(width, self._indent + 1)
        lines: list[Content] = []
        for block in self._blocks:
            if isinstance(block, Content):
                lines += block.wrap(width) or [block]
            else:
                rows, columns = block
                drawn = table(rows[: max(most - len(lines), 0)], columns, width - self._indent)
                lines += (line.pad_left(self._indent) for line in drawn)
        return lines[:most]
