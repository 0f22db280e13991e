"""Call it even (RemoveArc): one who is owed forgives one who owes, after a preview."""

from textual.content import Content

from ledger_tui.model.entries.entry import Debt
from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.drawing.cells import position_cells
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, table
from ledger_tui.ui.drawing.ink import clipped, inked, muted, prompt
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.forms.people import MemberField


class EvenForm(Form):
    SAVE = "Call it even"

    def __init__(self) -> None:
        super().__init__("Call it even")
        self._one, self._other = MemberField(self, "payers"), MemberField(self, "sharers")
        self.add("payers", "Between", self._one, self._one.read)
        self.add("sharers", "and", self._other, self._other.read)

    def _debt(self) -> Debt:
        one, other = self._one.required(), self._other.required()
        return self.group.entries.preview_even(one.id, other.id, self.currency)

    def footnote(self) -> Content:
        try:
            debt = self._debt()
        except LedgerError:
            return prompt("One who is owed forgives one who owes. No money moves.")
        standing, currency = self.group.standing, self.currency
        debtor, creditor = (clipped(standing.name(each), 20) for each in debt[:2])
        rows = [
            [
                Content(standing.name(member)),
                *position_cells(standing.balance(member, currency), currency),
                muted("→"),
                *position_cells(after, currency),
            ]
            for member, after in standing.balances_without(debt, currency).items()
        ]
        what = inked(f"{creditor} forgives {debtor} {currency.label(debt.amount)}", "bold")
        width = min(self.app.size.width, 76) - 6
        lines = table(rows, (NAME, FIXED, AMOUNT, FIXED, FIXED, AMOUNT), width)
        return Content("\n").join([what, *lines])

    async def save(self) -> None:
        debt = self._debt()
        self.confirm("sharers", f"Enter again forgives {self.currency.format(debt.amount)}.", debt)
        done = self.group.entries.call_even(debt, self.currency)
        self.action_close()
        self.host.tell_undoable(done)
