"""What two copies changed differently: the versions side by side, and one key to choose."""

import sys
from collections.abc import Callable, Sequence
from itertools import zip_longest

from textual.app import ComposeResult
from textual.content import Content

from ledger_tui.model.books.conflict import Conflict
from ledger_tui.model.wording.conflict_words import conflict_title, side_by_side
from ledger_tui.model.wording.sentences import listing
from ledger_tui.ui.drawing.columns import REST, WORDS, Cell
from ledger_tui.ui.drawing.ink import KEY, MUTED, WARNING, clipped, inked, muted
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.base_screens import REDO, UNDO, View
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.lines import Reader
from ledger_tui.ui.widgets.rows import Rows

_WIDEST_LABEL, _WIDEST_VERSION, _GAP = 20, 60, 2
# These differ in every conflict, and are not what it is about.
_ORIGIN = ("By", "At")


def _keep_label(number: int) -> Callable[["ConflictsScreen"], str]:
    def label(screen: "ConflictsScreen") -> str:
        names = _authors(screen.rows.current) if screen.rows.current else []
        if number > len(names):
            return ""
        is_plain = len(set(names)) == len(names) < 3
        return f"Keep {clipped(names[number - 1], 12)}'s" if is_plain else "Keep"

    return label


class _ConflictRows(Rows[Conflict]):
    def identity(self, item: Conflict) -> object:
        return item.key


class ConflictsScreen(View):
    # fmt: off
    BINDINGS = [
        Key("1", "keep(1)", "Keep version 1", tooltip="In every copy; 2 keeps the second",
            bar=_keep_label(1)),
        *(Key(str(n), f"keep({n})", bar=_keep_label(n)) for n in range(2, 10)),
        Key("tab,shift+tab", "other_panel", rank=3,
            bar=lambda screen: "Scroll" * screen.versions.show_vertical_scrollbar),
        UNDO,
        REDO,
    ]
    # fmt: on

    def __init__(self) -> None:
        super().__init__()
        self.rows = _ConflictRows(WORDS, REST, id="conflicts")
        self.versions = Reader()
        self._shown: Conflict | None = None

    def body(self) -> ComposeResult:
        yield self.rows
        yield self.versions

    def on_mount(self) -> None:
        self.set_focus(self.rows)
        self.watch(self.versions, "show_vertical_scrollbar", self.redraw_soon, init=False)

    def show_group(self) -> None:
        conflicts, self._shown = self.host.session.conflicts, None
        self.rows.show(conflicts, self._cells, "No conflict is left. `Esc` goes back.")
        self.rows.border_title = f"Conflicts ({len(conflicts):,})"
        self.rows.styles.height = max(min(len(conflicts), self.app.size.height // 6), 1) + 2

    def _cells(self, conflict: Conflict) -> list[Cell]:
        title = conflict_title(conflict, self.group.standing)
        return [
            Content(title),
            muted(f"changed by {listing([*dict.fromkeys(_authors(conflict))])}"),
        ]

    def show_state(self) -> None:
        conflict = self.rows.current
        self.versions.display = conflict is not None
        if conflict and conflict is not self._shown:
            self._shown = conflict
            self.versions.border_title = "Which version is right?"
            self.versions.caption = muted("≠ marks what differs")
            self.versions.show(_Versions(side_by_side(conflict, self.group.standing)))
            self.versions.scroll_home(animate=False)

    def action_other_panel(self) -> None:
        self.set_focus(self.versions if self.focused is self.rows else self.rows)

    async def action_conflicts(self) -> None:
        """They are on show already."""

    def action_keep(self, number: int) -> None:
        if (conflict := self.rows.current) and number <= len(conflict.sides):
            done = self.group.copies.choose(conflict, conflict.sides[number - 1])
            if not self.host.session.conflicts:
                self.action_close()
            self.host.tell_undoable(done)


def _authors(conflict: Conflict) -> list[str]:
    return [side.change.author.who or "another copy" for side in conflict.sides]


class _Versions(Page):
    """A table whose cells wrap, since the difference may be in the last word of a note."""

    def __init__(self, rows: Sequence[Sequence[str]]) -> None:
        super().__init__()
        count = len(rows[0]) - 1
        headings = [inked(f"Version {number + 1}", KEY) for number in range(count)]
        headings[0] += muted(", counts now")
        self._rows = [[Content(""), Content(""), *headings]]
        for label, *cells in rows:
            differs = label not in _ORIGIN and len(set(cells)) > 1
            ink = f"bold {WARNING}" if differs else MUTED if label in _ORIGIN else ""
            texts = [inked(cell or ("kept" if label == "Is" else "–"), ink) for cell in cells]
            self._rows.append([inked("≠" * differs, ink), muted(label), *texts])

    def lines(self, width: int, most: int = sys.maxsize) -> list[Content]:
        count = len(self._rows[0]) - 2
        label = min(max(row[1].cell_length for row in self._rows), _WIDEST_LABEL, width // 4)
        each = min((width - 1 - label - _GAP * (count + 1)) // count, _WIDEST_VERSION)
        widths = [1, max(label, 2), *[max(each, 2)] * count]
        lines = []
        for row in self._rows:
            wrapped = [cell.wrap(room) for cell, room in zip(row, widths, strict=True)]
            for pieces in zip_longest(*wrapped, fillvalue=Content("")):
                padded = (p.truncate(n, pad=True) for p, n in zip(pieces, widths, strict=True))
                lines.append(Content(" " * _GAP).join(padded))
        return lines[:most]
