"""The panels of the main screen, and how they share a terminal of any size."""

from collections.abc import Callable

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.geometry import Size
from textual.reactive import var

from ledger_tui.group import Group
from ledger_tui.model.books.selection import Selection
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.money import Currency
from ledger_tui.ui.drawing.entry_page import entry_page
from ledger_tui.ui.drawing.ink import muted
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.jobs import Job
from ledger_tui.ui.screens.main.main_lists import EntriesPanel, MembersPanel
from ledger_tui.ui.screens.main.outlook import BalancesChart, LivePlan
from ledger_tui.ui.widgets.bars import Hint, hint_line
from ledger_tui.ui.widgets.lines import Lines, Reader

_ROOMY = Size(120, 34)
_NARROWEST_SIDE, _SIDE_FOR_FULL_DETAILS, _WIDEST_SIDE = 26, 42, 64
# Its border then shows the keys that add, edit and remove a member.
_SIDE_FOR_KEYS = 28
_WIDTH_FOR_LONG_NOTES = 76
_LEAST_FOR_DETAILS = 7
# The title, the stats and the key bar.
_LINES_BESIDES = 3
_NOTE_THAT_FITS = 12


class Dashboard(Horizontal):
    """Members and entries, and as many more panels as there is room for."""

    highlighted: var[Entry | None] = var(None, init=False)

    def __init__(self, chart_job: Job) -> None:
        super().__init__()
        self.members, self.entries = MembersPanel(), EntriesPanel()
        self.plan, self.chart = LivePlan(), BalancesChart(chart_job)
        self._details = Reader(id="details")
        self._details.border_title, self._details.can_focus = "Highlighted entry", False
        self._side = Vertical(self.members, self._details, id="side")
        self._wide = Vertical(self.entries)
        self._standing: Standing | None = None
        self._side_width = self._entries_width = 0
        self.lines_above = 0
        """Between it and the title bar."""

    def compose(self) -> ComposeResult:
        yield self._side
        yield self._wide

    @property
    def is_roomy(self) -> bool:
        return self.app.size.width >= _ROOMY.width and self.app.size.height >= _ROOMY.height

    def show_lists(
        self, group: Group, currency: Currency, matching: str, found: Selection | None
    ) -> None:
        self._standing = group.standing
        then, on = (found.standing, found.on) if found else (group.standing, None)
        self.members.show_members(then, currency, matching, on)
        self.entries.show_entries(group, found)
        self.share_room()

    def share_room(self) -> None:
        """Members get the width that they need, and entries the rest.

        Where that would cut the usual name short, members go above the entries.
        """
        if self._standing is None:
            return
        width = self.app.size.width
        height = self.app.size.height - _LINES_BESIDES - self.lines_above
        count, has_entries = self.members.row_count, bool(self._standing.entry_count)
        spare = min(width - _WIDTH_FOR_LONG_NOTES, width * 36 // 100, _WIDEST_SIDE)
        side = min(max(self.members.width_wanted, _SIDE_FOR_KEYS, spare), width * 45 // 100)
        left_over = width - self.entries.width_needed
        stacked = not self.is_roomy and left_over < max(self.members.width_needed, _NARROWEST_SIDE)
        side = side if self.is_roomy else min(side, left_over)
        rows = max(count, 3) + 2
        if self.is_roomy and self.plan.parent is None:  # A small terminal never pays for these.
            self._side.mount(self.plan, after=self.members)
            self._wide.mount(self.chart)
        self.plan.display = self.chart.display = self.is_roomy and has_entries
        self._details.display = has_entries and (
            self.is_roomy or (not stacked and height - rows >= _LEAST_FOR_DETAILS)
        )
        self._side_width, self._entries_width = (width, width) if stacked else (side, width - side)
        self.set_class(stacked, "stacked")
        self._side.styles.width = self._side_width
        self._side.styles.height = min(rows, height // 2) if stacked else "1fr"
        most = height * 2 // 5 if self.is_roomy else height
        self.members.styles.height = min(rows, most) if self._details.display else "1fr"
        self.chart.make_room(count, height)
        self.set_reactive(Dashboard.highlighted, self.entries.current)
        self.watch_highlighted(self.highlighted)

    def watch_highlighted(self, entry: Entry | None) -> None:
        if entry and self._standing:
            narrow = self._side_width < _SIDE_FOR_FULL_DETAILS
            name, in_question = self._standing.name, entry.id in self.entries.in_question
            self._details.show(entry_page(entry, name, narrow=narrow, in_question=in_question))
        else:
            self._details.show(Page())

    def show_state(self, hints: Callable[[str], list[Hint]]) -> None:
        """`hints` gives the keys for the border of the panel with a given id."""
        entry = self.highlighted = self.entries.current
        widths: dict[Lines, int] = {self.members: self._side_width}
        widths[self.entries] = self._entries_width
        captions = {panel: hint_line(hints(panel.id or ""), widths[panel] - 6) for panel in widths}
        side_by_side = not self.has_class("stacked")
        if entry and side_by_side and not self._details.display and entry.note[_NOTE_THAT_FITS:]:
            captions[self.entries] = muted(entry.note)  # There is no other place to read it whole.
        for panel, caption in captions.items():
            panel.caption = caption
