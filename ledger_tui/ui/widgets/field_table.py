"""A form's control for several lines of one shape, such as the items of a bill."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from rich.cells import cell_len
from textual.binding import Binding
from textual.content import Content
from textual.geometry import Size

from ledger_tui.ui.drawing.columns import Cell, Column, Elastic
from ledger_tui.ui.drawing.ink import FAINT, inked
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.fields import Completer, only_piece
from ledger_tui.ui.widgets.rows import FormRows


class FieldTable(FormRows[int]):
    """Cells to type in, with a blank line always at the end. The first column holds names.

    As in a spreadsheet, typing replaces a cell's text, and Backspace edits it. DataTable's cells
    cannot be typed in.
    """

    BINDINGS = [
        Binding("left", "sidestep(-1)"),
        Binding("right", "sidestep(1)"),
        Binding("backspace", "erase"),
        Binding("ctrl+u", "erase(True)"),
        Key("delete", "remove_line", bar="Remove line", rank=4),
    ]
    ROOM_FOR_HEADINGS = Size(0, 0)
    WIDTHS: ClassVar[Sequence[int]] = ()
    """The least width of each column that is typed in."""

    def __init__(
        self, columns: Sequence[Column], lines: Sequence[Sequence[str]], completer: Completer
    ) -> None:
        super().__init__(*columns, classes="wide")
        self._lines = [list(line) for line in lines]
        self._completer = completer
        self.column = 0
        self.is_typing = False
        """Whether the next character adds to the cell, rather than replacing its text."""
        self._show_lines()

    @property
    def lines(self) -> list[list[str]]:
        """Every line but the last, with a name that is being typed as it will be completed."""
        lines = [[cell.strip() for cell in line] for line in self._lines[:-1]]
        if self.is_typing and self.column == 0 and self.cell.strip():
            lines[self.cursor][0] = self._completer(self.cell.strip())
        return lines

    @property
    def value(self) -> str:
        return repr(self.lines)

    @property
    def cell(self) -> str:
        return self._lines[self.cursor][self.column]

    @property
    def is_at_end(self) -> bool:
        return self.cursor == len(self._lines) - 1

    def take_text(self, text: str) -> None:
        self._type(text)

    def take_paste(self, pieces: list[str]) -> None:
        self._type(only_piece(pieces))

    def _type(self, text: str) -> None:
        self._put(self.cell + text if self.is_typing else text)

    def action_erase(self, whole: bool = False) -> None:
        self._put("" if whole else self.cell[:-1])

    def _put(self, text: str) -> None:
        self._lines[self.cursor][self.column], self.is_typing = text, True
        self._show_lines()

    def action_remove_line(self) -> None:
        self.is_typing = False
        del self._lines[self.cursor]
        self._show_lines()

    def complete(self) -> None:
        """End the typing in this cell."""
        self._lines[:-1], self.is_typing = self.lines, False
        self.refresh()

    def advance(self) -> None:
        """Go to the next cell, as in reading."""
        if self.column + 1 < len(self.WIDTHS):
            self.action_sidestep(1)
        else:
            self.next_line()

    def next_line(self) -> None:
        self.move_to(self.cursor + 1)
        self.column = 0

    def action_sidestep(self, step: int) -> None:
        self.complete()
        self.column = max(min(self.column + step, len(self.WIDTHS) - 1), 0)

    def move_to(self, index: int) -> None:
        if index != self.cursor:
            self.complete()
            if index >= len(self._lines) - 1:
                self.column = 0
        super().move_to(index)

    def on_blur(self) -> None:
        self.complete()

    def clicked(self, times: int) -> None:
        """A click only moves the cursor: a double one must not save the form."""

    def _show_lines(self) -> None:
        while self._lines[self.cursor + 1 :] and not any(self._lines[-2] + self._lines[-1]):
            self._lines.pop()
        if not self._lines[self.cursor :] or any(self._lines[-1]):
            self._lines.append([""] * len(self.WIDTHS))
        self.show(range(len(self._lines)), self.cells_of)

    def cells_of(self, row: int) -> list[Cell]:
        cells: list[Cell] = []
        for column, (text, least) in enumerate(zip(self._lines[row], self.WIDTHS, strict=True)):
            if self.has_focus and (row, column) == (self.cursor, self.column):
                lit = self._lit(text)
                cells.append(Elastic(max(lit.cell_length, least), partial(_end_of, lit)))
            else:
                shown = Content(text) if text else inked("·", FAINT)
                draw = partial(shown.truncate, ellipsis=True)
                cells.append(Elastic(max(cell_len(text), least), draw))
        return cells

    def _lit(self, text: str) -> Content:
        """The cell in focus: a block cursor, then what the name will be completed to."""
        if not self.is_typing:
            return inked(text or " ", "reverse")
        full = self._completer(text.strip()) if self.column == 0 and text.strip() else text
        meant = f" {full}" if full.strip() != text.strip() else ""
        return Content.assemble(text, (" ", "reverse"), (meant, FAINT))


def _end_of(text: Content, width: int) -> Content:
    """What is being typed stays in view."""
    while text.cell_length > width:
        text = text[1:]
    return text
