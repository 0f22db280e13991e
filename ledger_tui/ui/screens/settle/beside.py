"""What a large terminal has room for beside the plan: how to pay the highlighted line, and why."""

from textual.containers import Vertical
from textual.content import Content
from textual.geometry import Size

from ledger_tui.group import Group
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.ui.drawing.ink import muted, prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.screens.settle.pay_screen import Payment
from ledger_tui.ui.screens.settle.why import why_page, why_title
from ledger_tui.ui.widgets.lines import Lines
from ledger_tui.workflows.reasons import Grounds

_LEAST_FOR_WHY = 12


class _PaymentPanel(Lines, can_focus=False):
    """As high as what it shows, so that it never scrolls and cuts a code."""

    def __init__(self) -> None:
        super().__init__(id="paying")
        self.border_title = "How to pay"
        self.payment: Payment | None = None

    def show(self, payment: Payment | None) -> None:
        self.payment, self.display = payment, payment is not None
        # Laying the screen out again repaints all of it, which is too slow for every key.
        self.refresh(layout=len(self._lines(self.size.width)) != self.size.height)

    def _lines(self, width: int) -> list[Content]:
        if (payment := self.payment) is None:
            return []
        text, (across, down) = payment.text(width - 2), payment.code_size
        if across > width - 2 or len(text) + down > self.app.size.height - _LEAST_FOR_WHY - 4:
            return payment.text(width - 2, prompt("`h` shows the QR code." * bool(down)))
        return [*text, *payment.code]

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._lines(width))

    def lines_in_view(self, top: int, width: int, height: int) -> list[Content]:
        return [line.pad_left(1) for line in self._lines(width)]


class _WhyPanel(Lines, can_focus=False):
    """It does not scroll: a new length would lay the whole screen out again for every key."""

    def __init__(self) -> None:
        super().__init__(id="why")
        self._page = Page()
        self._laid_out: tuple[Size, list[Content]] = (Size(), [])

    def show(self, title: str, page: Page) -> None:
        self.border_title, self._page, self._laid_out = Content(title), page, (Size(), [])
        self.refresh()

    def lines_in_view(self, top: int, width: int, height: int) -> list[Content]:
        if (size := Size(width, height)) != self._laid_out[0]:
            lines = self._page.lines(width - 2, most=height + 1)
            self._laid_out = (size, [line.pad_left(1) for line in lines])
        lines = self._laid_out[1]
        return [*lines[: height - 1], prompt(" … `w` shows the rest.")] if lines[height:] else lines


class LinePanels(Vertical):
    def __init__(self) -> None:
        self._paying, self._why = _PaymentPanel(), _WhyPanel()
        self._shown: object = None
        super().__init__(self._paying, self._why)

    def show_line(
        self, group: Group, found: tuple[Settlement, Line] | None, grounds: Grounds, payable: bool
    ) -> None:
        """A line of a preview is not `payable`, and gets no account or code."""
        if self._shown == (shown := (found, grounds, payable)):
            return
        self._shown, page, title, payment = shown, Page(), "Why", None
        if found:
            plan, line = found
            page = why_page(line, plan, grounds)
            title = why_title(line, plan.currency, grounds.standing)
            if payable:
                payment = Payment(group, line, plan.currency, "`h` and then `e` adds one.")
        else:
            page.say(muted("Each line of the plan is explained here."))
        self._paying.show(payment)
        self._why.show(title, page)
