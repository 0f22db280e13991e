"""Paying a part of one line of the plan."""

from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.typed.typed_amounts import parse_amount
from ledger_tui.model.wording import sentences
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.widgets.fields import Field


class PartPaymentForm(Form):
    def __init__(self, plan: Settlement, line: Line) -> None:
        super().__init__("")
        self._plan, self._line = plan, line
        name = self.group.standing.node_name
        whole = sentences.payment(line, lambda each: clipped(name(each), 20), plan.currency.label)
        self.set_title(f"Part of: {whole}")
        self.add("amount", "Paid", Field())

    def _parts(self) -> tuple[Line, Line]:
        return self._line.split(parse_amount(self.text("amount"), self._plan.currency))

    def read(self, key: str) -> str:
        paid, left = self._parts()
        written = self._plan.currency.format
        return f"= {written(paid.amount)}, which leaves {written(left.amount)}"

    async def save(self) -> None:
        done = self.group.plans.pay(self._plan, self._parts()[:1])
        self.action_close()
        self.host.tell_undoable(done)
