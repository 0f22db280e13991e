"""The panels of the screen of groups, and a group's row."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from textual.content import Content

from ledger_tui.group.library import Overview
from ledger_tui.model.text import counted
from ledger_tui.model.wording.date_words import short_date
from ledger_tui.ui.drawing.columns import Cell, Elastic
from ledger_tui.ui.drawing.ink import ERROR, GOOD, WARNING, inked, muted
from ledger_tui.ui.session import Session
from ledger_tui.ui.widgets.rows import Rows

T = TypeVar("T")


class Listed(NamedTuple):
    overview: Overview
    is_read: bool = True
    """If not, only its name is known so far."""
    is_deleted: bool = False

    @property
    def is_put_away(self) -> bool:
        return self.is_deleted or self.overview.is_archived


class Panel(Rows[T]):
    """The cursor passes from the end of one panel to the other, as if they were one list."""

    def action_move(self, step: int) -> None:
        if abs(step) == 1 and not 0 <= self.cursor + step < len(self.items):
            panels = [each for each in self.screen.query(Panel) if each.display]
            if 0 <= (at := panels.index(self) + step) < len(panels):
                panels[at].move_to(0 if step > 0 else len(panels[at].items))
                self.screen.set_focus(panels[at])
        else:
            super().action_move(step)


class GroupsPanel(Panel[Listed]):
    def identity(self, item: Listed) -> object:
        return item.overview.path


def group_cells(listed: Listed, session: Session) -> list[Cell]:
    group = listed.overview
    name = inked(group.name, "bold" if not listed.is_put_away else "")
    name += muted(" (open)" * session.is_at(group.path))
    if not listed.is_read:
        return [name]
    ink = ERROR if group.problem else GOOD if group.is_settled else WARNING
    first, comma, rest = group.state.partition(",")
    state = inked(first, ink) + muted(comma + rest)
    when = muted(short_date(group.last_change.astimezone()) if group.last_change else "")
    return [name, muted("deleted") if listed.is_deleted else state, when, _people(group.people)]


def _people(names: Sequence[str]) -> Elastic:
    """`Ana, Ben +3`: as many whole names as fit."""

    def draw(width: int) -> Content:
        for count in range(min(len(names), width // 3), 0, -1):
            text = ", ".join(names[:count]) + f" +{len(names) - count:,}" * (count < len(names))
            if Content(text).cell_length <= width:
                return Content(text)
        count_only = counted(len(names), "person", "people")
        return Content(count_only if names and len(count_only) <= width else "")

    return Elastic(Content(", ".join(names)).cell_length, draw)
