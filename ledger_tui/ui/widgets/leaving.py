"""The lower half of the settle screen: who could leave, in which circles, and to what effect."""

from collections.abc import Mapping

from rich.cells import cell_len
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Choice, Choices
from ledger_tui.model.text import counted
from ledger_tui.model.wording import sentences
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, WORDS, Cell
from ledger_tui.ui.drawing.ink import FAINT, MUTED, WARNING, clipped, inked, muted
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.drawing.reports import line_cells
from ledger_tui.ui.widgets.lines import Reader
from ledger_tui.ui.widgets.rows import Rows

_ROOM_FOR_ANSWER = 21


class LeavingPanels(Horizontal):
    def __init__(self) -> None:
        super().__init__()
        self.leavers: Rows[Member] = Rows(NAME, FIXED, id="leavers")
        self.leavers.border_title = "If someone leaves"
        self.choices: Rows[Choice] = Rows(AMOUNT, NAME, id="choices", classes="")
        self._effect = Reader(id="effect", classes="")
        self._effect.can_focus = False
        self._explained: object = None
        self._frame = Vertical(self.choices, self._effect, id="ways", classes="panel")
        self._answers: Mapping[str, Choices] = {}
        self._listed: object = None

    def compose(self) -> ComposeResult:
        yield self.leavers
        yield self._frame

    def show_members(self, standing: Standing, currency: Currency) -> None:
        longest = max((cell_len(member.name) for member in standing.listed), default=0)

        def cells(member: Member) -> list[Cell]:
            if not standing.balance(member.id, currency):
                return [Content(member.name), muted("settled")]
            if not (ways := self._answers.get(member.id)):
                return [Content(member.name), inked("…", FAINT)]
            others = counted(len(ways.choices[0].members) - 1, "other")
            verb = "involves " if longest + _ROOM_FOR_ANSWER <= self.leavers.size.width else ""
            return [Content(member.name), muted(f"{verb}{'' if ways.optimal else '≤'}{others}")]

        self.leavers.show(standing.listed, cells, "Nobody is here yet.")

    def wanted(self) -> list[str]:
        """The members whose answers can be seen, the highlighted one first."""
        rows, reach = self.leavers, max(self.leavers.size.height, 1)
        top = rows.scroll_offset.y
        near = dict.fromkeys([rows.cursor, *range(top, top + reach)])
        return [member.id for member in map(rows.item, near) if member]

    def show_answers(self, answers: Mapping[str, Choices], standing: Standing) -> None:
        self._answers = answers
        self.leavers.refresh()
        member = self.leavers.current
        ways = answers.get(member.id) if member else None
        if (member, ways) != self._listed:
            self._listed = (member, ways)
            self._list_choices(member, ways, standing)
        way = self.choices.current
        if (ways, way) != self._explained:
            self._explained = (ways, way)
            self._effect.show(_effect(ways, way, standing) if ways and way else Page())

    def _list_choices(
        self, member: Member | None, ways: Choices | None, standing: Standing
    ) -> None:
        def cells(way: Choice) -> list[Cell]:
            assert ways
            others = ", ".join(standing.name(each) for each in way.members if each != ways.member)
            number = muted(f"{ways.choices.index(way) + 1}.")
            return [number, Content(others or "nobody: no payment is needed")]

        who = clipped(member.name, 16) if member else "Someone"
        self._frame.border_title = Content(f"{who} can leave by settling with")
        self._frame.border_subtitle = inked(sentences.choices_caveat(ways) if ways else "", WARNING)
        self.choices.show(ways.choices if ways else (), cells, "Working it out…" if member else "")
        self.choices.move_to(0)


def _effect(ways: Choices, way: Choice, standing: Standing) -> Page:
    page, own = Page(), way.lines_of(ways.member)
    theirs = [line for line in way.lines if not line.involves(ways.member)]
    needed = ways.remaining + len(theirs)
    outlook = f"The others still need {counted(needed, 'transfer')}, no more."
    page.say(outlook if needed else "The others need no more transfers.", MUTED)
    rows = [
        [muted("" if row else label), *line_cells(line, ways.currency, standing.name)]
        for label, lines in (("Now", own), ("Later", theirs))
        for row, line in enumerate(lines)
    ]
    page.table(rows, FIXED, WORDS, AMOUNT)
    return page
