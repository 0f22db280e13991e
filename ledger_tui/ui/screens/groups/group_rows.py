"""A group's row in the list of groups."""

from pathlib import Path
from typing import NamedTuple

from ledger_tui.group.library import Overview
from ledger_tui.model.wording.date_words import short_date
from ledger_tui.ui.drawing.cells import names_cell
from ledger_tui.ui.drawing.columns import Cell
from ledger_tui.ui.drawing.ink import ERROR, GOOD, WARNING, inked, muted
from ledger_tui.ui.session import Session


class Listed(NamedTuple):
    overview: Overview
    is_read: bool = True
    """If not, only its name is known so far."""
    is_deleted: bool = False

    @property
    def id(self) -> Path:
        return self.overview.path

    @property
    def is_put_away(self) -> bool:
        return self.is_deleted or self.overview.is_archived


def group_cells(listed: Listed, session: Session) -> list[Cell]:
    group = listed.overview
    name = inked(group.name, "bold" if not listed.is_put_away else "")
    name += muted(" (open)" * session.is_at(group.path))
    if not listed.is_read:
        return [name]
    ink = ERROR if group.problem else GOOD if group.is_settled else WARNING
    state = muted(", ").join([inked(group.states[0], ink), *map(muted, group.states[1:])])
    when = muted(short_date(group.last_change.astimezone()) if group.last_change else "")
    return [name, muted("deleted") if listed.is_deleted else state, when, names_cell(group.people)]
