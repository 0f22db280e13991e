"""The pages about a group: some lines of a plan, and the spending."""

import datetime
from collections.abc import Mapping, Sequence

from textual.content import Content

from ledger_tui.model.books.summary import Summary
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line
from ledger_tui.model.wording.sentences import Namer
from ledger_tui.ui.drawing.cells import bar, line_cells
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, REST, WORDS, Cell
from ledger_tui.ui.drawing.ink import muted, prompt
from ledger_tui.ui.drawing.page import Page

_PAID, _SHARE = "$primary", "$secondary"


def lines_page(lines: Sequence[Line], currency: Currency, name: Namer) -> Page:
    page = Page()
    page.table([line_cells(line, currency, name) for line in lines], WORDS, AMOUNT)
    return page


def summary_page(summary: Summary, currency: Currency, members: Mapping[str, str]) -> Page:
    """`members` maps ids to names."""
    page = Page()
    if not summary.by_month:
        page.say(prompt("Nothing was spent yet: loans and payments are not spending."))
        page.say(prompt("On the main screen, `x` adds an expense."))
        return page
    page.say(f"{currency.label(summary.total)} spent. Loans and payments are left out.", "bold")
    page.heading("Paid and share")
    largest = max([*summary.paid.values(), *summary.shares.values()])
    sides = (("paid", summary.paid, _PAID), ("share", summary.shares, _SHARE))
    rows: list[list[Cell]] = []
    for member, name in members.items():
        if member in summary.paid:
            for label, (word, amounts, style) in zip((name, ""), sides, strict=True):
                amount = amounts[member]
                written = Content(currency.format(amount))
                rows.append([Content(label), muted(word), written, bar(amount, largest, style)])
    page.table(rows, NAME, FIXED, AMOUNT, REST)
    categories = [(key or "No category", each) for key, each in summary.by_category.items()]
    months = [(_month(key), each) for key, each in summary.by_month.items()]
    for title, amounts_by in (("By category", categories), ("By month", months)):
        page.heading(title)
        largest = max(amount for _, amount in amounts_by)
        rows = [
            [Content(label), Content(currency.format(amount)), bar(amount, largest, _PAID)]
            for label, amount in amounts_by
        ]
        page.table(rows, NAME, AMOUNT, REST)
    return page


def _month(key: str) -> str:
    day = datetime.date.fromisoformat(f"{key}-01")
    return f"{day:%b} {day.year}"
