"""A list with a cursor. It asks its items only for the rows in view.

OptionList and DataTable must be given every row, which takes seconds for 100,000.
"""

import time
from collections.abc import Callable, Sequence
from typing import ClassVar, Generic, TypeVar

from textual import events
from textual.binding import Binding
from textual.content import Content
from textual.geometry import Size
from textual.style import Style

from ledger_tui.model.books.paging import Paged
from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.drawing.columns import Cell, Column, Grid
from ledger_tui.ui.drawing.ink import KEY, MUTED, inked, prompt
from ledger_tui.ui.widgets.lines import Lines, StateChanged, inset

T = TypeVar("T")

_NEAR = 24
_RETRY_SECONDS = 1.0
_HEADING = f"bold {MUTED}"


class Rows(Lines, Generic[T]):
    COMPONENT_CLASSES = {"rows--cursor"}
    HEADINGS: ClassVar[Sequence[str]] = ()
    """Shown over the columns where there is room."""
    ROOM_FOR_HEADINGS: ClassVar[Size] = Size(60, 14)

    def __init__(self, *columns: Column, id: str | None = None, classes: str = "panel") -> None:
        super().__init__(id=id, classes=classes)
        self._columns = columns
        self._grid = Grid(columns)
        self._cells: Callable[[T], Sequence[Cell]] = lambda _: ()
        self._if_empty = ""
        self.items: Sequence[T] | Paged[T] = ()
        self.cursor = 0
        self._retry_from = 0.0

    def show_nothing(self, why: str) -> None:
        self.show((), self._cells, why)

    def show(
        self,
        items: Sequence[T] | Paged[T],
        cells: Callable[[T], Sequence[Cell]],
        if_empty: str = "",
    ) -> None:
        """Replace the items. `if_empty` names the next `key`.

        The cursor stays on its item if that is still near, so that a change from elsewhere does
        not slip another one under it. Otherwise it keeps its row.
        """
        before = self.current
        self.items, self._cells, self._if_empty = items, cells, if_empty
        self._retry_from = 0.0
        self._grid = Grid(self._columns)
        self.virtual_size = Size(0, len(items) + self._heading_lines)
        row = self.cursor if before is None else self._row_of(before)
        if row != self.cursor or row >= len(items):
            self.move_to(row)
        self.refresh()

    @property
    def _heading_lines(self) -> int:
        (width, height), least = self.size, self.ROOM_FOR_HEADINGS
        return int(bool(self.HEADINGS) and width >= least.width and height >= least.height)

    def identity(self, item: T) -> object:
        """What stays the same when an item is edited."""
        return getattr(item, "id", item)

    def _row_of(self, wanted: T) -> int:
        near = range(max(self.cursor - _NEAR, 0), self.cursor + _NEAR)
        for row in sorted(near, key=lambda row: abs(row - self.cursor)):
            item = self.item(row)
            if item is not None and self.identity(item) == self.identity(wanted):
                return row
        return self.cursor

    @property
    def current(self) -> T | None:
        return self.item(self.cursor)

    def item(self, index: int) -> T | None:
        """None if there is no such row, or the file cannot be read just now."""
        if time.monotonic() < self._retry_from:
            return None
        try:
            return self.items[index]
        except IndexError:
            return None
        except LedgerError:
            # Each try may wait seconds for a locked file, so the other rows do not try.
            self._retry_from = time.monotonic() + _RETRY_SECONDS
            return None

    def move_to(self, index: int) -> None:
        self.cursor = max(min(index, len(self.items) - 1), 0)
        if (height := self.size.height - self._heading_lines) > 0:
            top = min(max(self.scroll_offset.y, self.cursor - height + 1), self.cursor)
            self.scroll_to(y=top, animate=False, immediate=True, force=True)
        self.refresh()

    def action_move(self, step: int) -> None:
        self.move_to(self.cursor + step)

    def on_resize(self) -> None:
        self._grid = Grid(self._columns)
        self.virtual_size = Size(0, len(self.items) + self._heading_lines)
        self.move_to(self.cursor)

    def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or offset.y < self._heading_lines:
            return
        if (index := self.scroll_offset.y + offset.y - self._heading_lines) < len(self.items):
            self.move_to(index)
            self.clicked(event.chain)
            self.post_message(StateChanged())

    def clicked(self, times: int) -> None:
        if times == 2:
            self.app.simulate_key("enter")

    def lines_in_view(self, top: int, width: int, height: int) -> list[Content]:
        if not len(self.items):
            return inset(prompt(self._if_empty), width)
        headings = [[inked(each, _HEADING) for each in self.HEADINGS]] * self._heading_lines
        items = map(self.item, range(top, min(top + height - len(headings), len(self.items))))
        rows = [*headings, *(() if item is None else self._cells(item) for item in items)]
        return [
            Content.assemble(("▌" if index >= top and self._is_lit(index) else " ", KEY), line)
            for index, line in enumerate(self._grid.lines(rows, width - 2), top - len(headings))
        ]

    def style_of(self, index: int) -> Style:
        row = index - self._heading_lines
        if row == self.cursor and row >= self.scroll_offset.y and len(self.items):
            return self.get_visual_style("rows--cursor")
        return self.visual_style

    def _is_lit(self, index: int) -> bool:
        return index == self.cursor and self.has_focus


class FormRows(Rows[T]):
    """A list that is a control of a form. At either end, the arrows go on to the next control."""

    BINDINGS = [Binding("down", "step(1)"), Binding("up", "step(-1)")]
    is_default = False

    async def action_step(self, step: int) -> None:
        if 0 <= self.cursor + step < len(self.items):
            self.action_move(step)
        else:
            await self.run_action(f"screen.step({step})")
