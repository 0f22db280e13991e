"""What a large terminal has room for beside the plan: how to pay the highlighted line, and why."""

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.geometry import Size

from ledger_tui.group import Group
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.ui.drawing.ink import muted, prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.screens.settle.paying import Payment
from ledger_tui.ui.screens.settle.why import Grounds, why_page, why_title
from ledger_tui.ui.widgets.lines import Lines, Reader

_LEAST_FOR_WHY = 12


class _PaymentPanel(Lines, can_focus=False):
    """As high as what it shows, so that it never scrolls and cuts a code."""

    def __init__(self) -> None:
        super().__init__(id="paying")
        self.border_title = "How to pay"
        self.payment: Payment | None = None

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


class LinePanels(Vertical):
    def __init__(self) -> None:
        super().__init__()
        self._paying, self.why = _PaymentPanel(), Reader(id="why")
        self._shown: object = None

    def compose(self) -> ComposeResult:
        yield self._paying
        yield self.why

    def show_line(
        self, group: Group, found: tuple[Settlement, Line] | None, grounds: Grounds, payable: bool
    ) -> None:
        """A line of a preview is not `payable`, and gets no account or code."""
        if self._shown == (shown := (found, grounds, payable)):
            return
        self._shown, page, title = shown, Page(), "Why"
        self._paying.payment = None
        if found:
            plan, line = found
            page = why_page(line, plan, grounds)
            title = why_title(line, plan.currency, grounds.standing)
            self._paying.payment = Payment(group, line, plan.currency) if payable else None
        else:
            page.say(muted("Each line of the plan is explained here."))
        self._paying.display = self._paying.payment is not None
        self._paying.refresh(layout=True)
        self.why.border_title = Content(title)
        self.why.show(page)
        self.why.scroll_home(animate=False)
