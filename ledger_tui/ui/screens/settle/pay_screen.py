"""How to pay one line of the plan: the amount and the account as text, a link, and a QR code."""

from functools import partial
from itertools import groupby, zip_longest

from textual.app import ComposeResult
from textual.content import Content
from textual.geometry import Size
from textual.widget import Widget

from ledger_tui.group import Group
from ledger_tui.group.edits.plan_edits import is_current
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.sending import Instruction, code_rows, instructions
from ledger_tui.ui.drawing.ink import GOOD, MUTED, WARNING, inked, muted, prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.forms.member_forms import MemberForm
from ledger_tui.ui.frame.base_screens import LedgerScreen
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.keys import Key
from ledger_tui.ui.terminal import clipboard

# A scanner needs dark on light, so no theme has a say in this. Many fonts' blocks leave a seam
# between cells, which defeats it too, so all but the lower half of a cell is background.
_ON_WHITE, _ON_BLACK = "#000000 on #ffffff", "#ffffff on #000000"
_CELLS = {
    " ": (" ", _ON_WHITE),
    "▄": ("▄", _ON_WHITE),
    "█": (" ", _ON_BLACK),
    "▀": ("▄", _ON_BLACK),
}
_GAP, _LEAST_FOR_TEXT, _MOST_FOR_TEXT = 2, 28, 60


class PayingOptions:
    """A line and the ways to pay it, one of which is chosen."""

    def __init__(self, group: Group, line: Line, currency: Currency) -> None:
        self._standing, self._line, self._currency = group.standing, line, currency
        self.ways = instructions(group.standing, line, currency, group.name)
        self._chosen = next((at for at, way in enumerate(self.ways) if way.code), 0)
        self.code: list[Content] = []
        self.turn(0)

    @property
    def way(self) -> Instruction | None:
        return self.ways[self._chosen] if self.ways else None

    def turn(self, step: int) -> None:
        if self.ways:
            self._chosen = (self._chosen + step) % len(self.ways)
            rows = code_rows(self.ways[self._chosen])
            self.code = [_inked_row(row) for row in rows]

    @property
    def code_size(self) -> Size:
        return Size(self.code[0].cell_length if self.code else 0, len(self.code))

    def text(self, width: int, *closing: Content) -> list[Content]:
        """All but the code, and then the `closing` paragraphs."""
        page, line, name = Page(indent=0), self._line, self._standing.node_name
        amount = (self._currency.label(line.amount), "bold")
        page.say(Content.assemble(name(line.sender), (" pays ", MUTED), name(line.receiver)))
        page.say(Content.assemble(amount))
        page.skip()
        if (way := self.way) is None:
            who = self._standing.name(line.receiver)
            page.say(f"{who} has no account or link to be paid at.")
            page.say(prompt("`e` adds one."))
        else:
            page.say(Content("  ").join(map(self._tab, self.ways)))
            page.say(_readable(way), "bold")
            if way.link and way.link != way.account:
                page.say(way.link)
            if way.holder:
                page.say(Content.assemble(("Account holder ", MUTED), way.holder))
            elif way.kind == "iban":
                page.say("The account holder's name is missing.", WARNING)
            if way.caution:
                page.say(way.caution, WARNING)
        for paragraph in filter(None, closing):
            page.skip()
            page.say(paragraph)
        return page.lines(width)

    def _tab(self, way: Instruction) -> Content:
        if not self.ways[1:]:
            return muted(way.label)
        return Content(f"● {way.label}") if way is self.way else muted(f"○ {way.label}")


def _inked_row(row: str) -> Content:
    runs = ((_CELLS[cell], len(list(run))) for cell, run in groupby(row))
    return Content.assemble(*((block * length, style) for (block, style), length in runs))


def _readable(way: Instruction) -> str:
    """An IBAN is printed in fours."""
    if way.kind != "iban":
        return way.account
    compact = way.account.replace(" ", "")
    return " ".join(compact[at : at + 4] for at in range(0, len(compact), 4))


class PaymentSheet(Widget):
    """The code beside the text, or beneath it. It never scrolls, so a code is never cut."""

    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self.options: PayingOptions | None = None
        self.news = Content("")

    def render(self) -> Content:
        return Content("\n").join(self._lines(*self.size))

    def _lines(self, width: int, height: int) -> list[Content]:
        if (options := self.options) is None:
            return prompt("The plan has changed. `Esc` shows it.").wrap(width)
        code, (across, down) = options.code, options.code_size
        full_width = min(width - 2, _MOST_FOR_TEXT)
        if not code:
            return _block(options.text(full_width, self.news), full_width)
        beside = min(width - across - _GAP - 1, _MOST_FOR_TEXT * 2 // 3)
        text = options.text(max(beside, _LEAST_FOR_TEXT), self.news)
        if beside >= _LEAST_FOR_TEXT and max(down, len(text)) <= height:
            text = [Content("")] * (max(down - len(text), 0) // 2) + _block(text, beside)
            pairs = zip_longest(code, text)
            blank = Content(" " * across)
            return [Content.assemble(row or blank, " " * _GAP, words or "") for row, words in pairs]
        needed = Size(across + _GAP + _LEAST_FOR_TEXT + 1, max(down, len(text)) + 1)
        text = options.text(full_width, self.news)
        if across <= width and down + len(text) <= height:
            return [*text, *code]
        # The key bar takes one line.
        sizes = f"{needed.width}×{needed.height}; this one is {width}×{height + 1}"
        too_small = inked(f"The QR code needs a terminal of {sizes}.", WARNING)
        return options.text(width - 2, too_small, self.news)


def _block(lines: list[Content], width: int) -> list[Content]:
    """One width for all, so that the sheet stays where it is as the words change."""
    return [line.truncate(width, pad=True) for line in lines]


class PayScreen(LedgerScreen):
    """It has no title bar or border, as a typical code needs 23 of a terminal's 24 lines."""

    # fmt: off
    BINDINGS = [
        Key("tab,right,down,j", "turn(1)", bar="Other way", when=lambda screen: screen.ways[1:]),
        Key("shift+tab,left,up,k", "turn(-1)"),
        Key("c", "copy_account", bar="Copy the account", when=lambda screen: screen.way),
        Key("L", "copy_link", bar="Copy the link",
            when=lambda screen: screen.way and screen.way.link),
        Key("e", "edit", bar=lambda screen: "Edit" if screen.way else "Add a way to pay", rank=1),
        Key("escape,enter,H", "close", bar="Back"),
        Key("t", "app.flip_theme"),
        Key("q", "app.quit"),
    ]
    # fmt: on

    def __init__(self, plan: Settlement, line: Line) -> None:
        super().__init__()
        self._plan, self._line = plan, line
        self._sheet = PaymentSheet()
        self._job = self.new_job()

    @property
    def ways(self) -> list[Instruction]:
        return self._sheet.options.ways if self._sheet.options else []

    @property
    def way(self) -> Instruction | None:
        return self._sheet.options.way if self._sheet.options else None

    def compose(self) -> ComposeResult:
        yield self._sheet
        yield self.key_bar

    def show_group(self) -> None:
        currency = self._plan.currency
        still_holds = is_current(self._plan, self.group.standing)
        options = PayingOptions(self.group, self._line, currency)
        self._sheet.options = options if still_holds else None

    def show_state(self) -> None:
        self._sheet.refresh()

    def action_turn(self, step: int) -> None:
        self._job.cancel()
        self._sheet.news = Content("")
        if self._sheet.options:
            self._sheet.options.turn(step)

    async def action_edit(self) -> None:
        receiver = self.group.standing.members[self._line.receiver]
        await self.app.push_screen(MemberForm(receiver, self.way.kind if self.way else "iban"))

    def action_copy_link(self) -> None:
        if way := self.way:
            self._copy("link", way.link)

    def action_copy_account(self) -> None:
        if way := self.way:
            self._copy("account", way.account)

    def _copy(self, what: str, text: str) -> None:
        # Over ssh only the terminal can reach the user's clipboard, and it never says if it did.
        self.app.copy_to_clipboard(text)
        self._job.start(partial(self._copy_to_desktop, what, text))

    def _copy_to_desktop(self, what: str, text: str, run: Run) -> None:
        unsure = muted(f"Asked the terminal to copy the {what}. Some ignore that.")
        run.report(
            self._say, inked(f"Copied the {what}.", GOOD) if clipboard.copy(text) else unsure
        )

    def _say(self, news: Content) -> None:
        self._sheet.news = news
        self._sheet.refresh()
