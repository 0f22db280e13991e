"""The part of the expense form that lists a bill's items: who had each, its price, what it was."""

import re
from collections.abc import Sequence

from textual.content import Content

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.typed.typed_amounts import parse_amount
from ledger_tui.model.typed.typed_items import item_fields
from ledger_tui.model.typed.typed_names import completions, means_everyone, people_from
from ledger_tui.ui.drawing.columns import AMOUNT, NAME
from ledger_tui.ui.drawing.entry_page import beyond_items
from ledger_tui.ui.drawing.ink import MUTED, clipped, muted
from ledger_tui.ui.forms.expense.bill_preview import BillPreview
from ledger_tui.ui.forms.people import Names
from ledger_tui.ui.widgets.field_table import FieldTable

_WHO, _PRICE, _WHAT = range(3)


def item_totals(bill: BillPreview) -> Content:
    """What the bill has beyond its items, and under that each person's total."""
    terms = bill.terms
    (what, rest), written = beyond_items(terms), terms.currency.format
    sums = f"Items {written(terms.amount - rest)}"
    if rest:
        sums += f" {'+' if rest > 0 else '-'} {what} {written(abs(rest))}, in proportion"
    totals = [
        Content.assemble(f"{clipped(name, 14)} ", (share, "bold"))
        for name, share in bill.shares.items()
        if share != written(0)
    ]
    return Content.assemble((sums, MUTED), "\n", muted(" · ").join(totals))


class Items(FieldTable):
    """A line is typed cell by cell, or in one go: `a b 40 wine`. A space ends the price."""

    HEADINGS = ("Who", "Price", "What")
    WIDTHS = (18, 8, 12)

    def __init__(self, before: Sequence[str], names: Names) -> None:
        self._names = names
        self._typed_in_one_go: int | None = None
        fields = [item_fields(text, names.standing) for text in before]
        lines = [(", ".join(names), price, label) for label, names, price in fields]
        super().__init__((NAME, AMOUNT, NAME), lines, self._completed)

    def texts(self, *, finished_only: bool = False) -> list[str]:
        """The items as `TypedEntry` takes them. A half-typed one is refused, or left out."""
        texts = []
        for number, (who, price, what) in enumerate(self.lines, 1):
            if who and price:
                texts.append(f"{what}: {who}={price}" if what else f"{who}={price}")
            elif (who or price or what) and not finished_only:
                raise LedgerError(f"Item {number} needs a {'price' if who else 'name'}.", "items")
        return texts

    def accept(self, currency: Currency) -> None:
        """Refuse to leave a cell that cannot stand, and ask about the line's unknown names."""
        self.complete()
        if self.is_at_end:
            return
        who, price, _ = self.lines[self.cursor]
        if self.column == _PRICE:
            parse_amount(price, currency, "items")
        for name, _ in people_from(who, self._names.standing):
            if not means_everyone(name, self._names.standing):
                self._names.accept("items", name)

    def take_text(self, text: str) -> None:
        if self.is_typing and self.cell.strip() and self._begins_next_cell(text):
            self._typed_in_one_go = self.cursor
            self.action_sidestep(1)
        if text != "=" or self.column == _WHAT:
            super().take_text(text)

    def _begins_next_cell(self, text: str) -> bool:
        after_space = self.cell.endswith(" ")
        if self.column == _PRICE:
            is_whole = re.search("[0-9]", self.cell) and self.cell.rstrip()[-1] not in "+*/(×-"
            return after_space and (text.isalpha() or (text.isdigit() and bool(is_whole)))
        if self.column == _WHAT or not (text == "=" or (after_space and text in "-0123456789")):
            return False
        starts = (text, self.cell.rpartition(",")[2] + text)  # A name may hold digits.
        return not any(completions(start, self._names.standing) for start in starts)

    def advance(self) -> None:
        if self._typed_in_one_go == self.cursor and self.cell:
            self._typed_in_one_go = None
            self.next_line()
        else:
            super().advance()

    def _completed(self, text: str) -> str:
        """`a, b` and `a b` are both Ana and Ben."""
        people = people_from(text, self._names.standing)
        if any(value for _, value in people):
            return text
        names: list[str] = []
        for piece, _ in people:
            whole, words = self._full_name(piece), list(map(self._full_name, piece.split()))
            names += [whole] if whole else words if all(words) else [piece]
        return ", ".join(names)

    def _full_name(self, text: str) -> str:
        if self._names.is_joining(text) or means_everyone(text, self._names.standing):
            return text
        return next(iter(completions(text, self._names.standing)), "")
