"""What picking asks: who paid, which column is which, and a row's corrections."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from textual.content import Content

from ledger_tui.model.books.findings import TableView
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_names import completed_from
from ledger_tui.ui.drawing.ink import clipped, muted
from ledger_tui.ui.forms.expense.expense_form import ExpenseForm
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.widgets.fields import Field
from ledger_tui.workflows.picking.offered_rows import OfferedRow
from ledger_tui.workflows.picking.review import Review

Columns = tuple[tuple[str, str], ...]

_FIELDS = {
    "date": ("Date", "of the purchase"),
    "note": ("Shop", "what the bill will be called"),
    "amount": ("Amount", "or leave it empty, and give the next two"),
    "debit": ("Money out", "if it has a column of its own"),
    "credit": ("Money in", "if it has a column of its own"),
    "direction": ("Direction", "if a column says debit or credit"),
    "currency": ("Currency", "if a column names it"),
}


class PayerForm(Form):
    SAVE, CANCEL = "Go on", "Back"

    def __init__(self, title: str, about: str, chosen: Callable[[Member], object]) -> None:
        super().__init__(title, muted(about))
        self._chosen = chosen
        self._names = [member.name for member in self.group.standing.current]
        field = Field(completer=partial(completed_from, options=self._names))
        self.add("name", "Member", field, self._read)

    def _read(self) -> str:
        start = fold(self.text("name"))
        return clipped(", ".join(name for name in self._names if fold(name).startswith(start)), 60)

    async def save(self) -> None:
        if not (name := self.text("name").strip()):
            raise LedgerError("Type the first letters of a member's name.", "name")
        member = self.group.standing.member_named(name)
        self.action_close()
        self._chosen(member)


class StatementColumnsForm(Form):
    SAVE, CANCEL = "Read", "Back"

    def __init__(self, table: TableView, cause: str, chosen: Callable[[Columns], object]) -> None:
        self._table, self._chosen = table, chosen
        listed = [self._described(column) for column in range(min(len(table.headers), 30))]
        words = Content(f"{cause} Type a column's number or header.\n".lstrip())
        super().__init__("Which column is which?", words + muted(" · ".join(listed)))
        complete = partial(completed_from, options=table.headers)
        for role, (label, _) in _FIELDS.items():
            header = table.headers[table.roles.index(role)] if role in table.roles else ""
            field = Field(header, completer=lambda text: text if text.isdigit() else complete(text))
            is_rare = role not in ("date", "note", "amount")
            self.add(role, label, field, partial(self._read, role), rare=is_rare)

    def _described(self, column: int) -> str:
        header = self._table.headers[column]
        is_blank = header == f"Column {column + 1}"
        shown = next(iter(self._cells(column)), "") if is_blank else header
        return f"{column + 1}:\u00a0{clipped(shown, 18)}"

    def _cells(self, column: int) -> Sequence[str]:
        return [row[column] for row in self._table.rows if row[column]]

    def _column(self, role: str) -> int | None:
        text, headers = fold(self.text(role)), [fold(each) for each in self._table.headers]
        if text in headers:
            return headers.index(text)
        if text and not (text.isdecimal() and len(text) < 6 and 0 < int(text) <= len(headers)):
            raise LedgerError("There is no such column.", role)
        return int(text) - 1 if text else None

    def _read(self, key: str) -> str:
        column = self._column(key)
        return _FIELDS[key][1] if column is None else clipped(" · ".join(self._cells(column)), 30)

    async def save(self) -> None:
        found = {role: n for role in _FIELDS if (n := self._column(role)) is not None}
        if "date" not in found:
            raise LedgerError("Which column holds the date?", "date")
        if ("amount" in found) == ("debit" in found):
            raise LedgerError("Give either the amount, or the money out.", "amount")
        dropped = [
            n for n, role in enumerate(self._table.roles) if role and n not in found.values()
        ]
        pairs = [*found.items(), *(("ignore", column) for column in dropped)]
        self.action_close()
        self._chosen(tuple((role, self._table.headers[column]) for role, column in pairs))


def row_form(review: Review, offer: OfferedRow, taken: Callable[[Draft], object]) -> ExpenseForm:
    """The expense form, filled in from a row. It hands its draft back, and saves nothing."""
    draft = review.taking.get(offer.number)
    lacking = {} if draft else {"amount": offer.amount is None, "payers": not offer.payer}
    # The form opens on a whole entry, so what the row lacks is made up, and then erased.
    if not draft or draft.newcomers:
        payer = offer.payer or review.group.standing.current[0].id
        draft = review.draft_as_last_time(replace(offer, amount=offer.amount or 1, payer=payer))
    bill = review.group.entries.preview(draft)
    form = ExpenseForm(Kind.EXPENSE, lambda _: None, bill, take=taken)
    form.set_title(f"Row {offer.number}: {clipped(offer.row.text, 46)}")
    for key, is_lacking in lacking.items():
        if is_lacking and isinstance(field := form.controls[key], Field):
            field.put("")
    return form
