"""The pages about a group: a line of the plan, and the spending."""

import datetime
from collections.abc import Mapping, Sequence

from textual.content import Content

from ledger_tui.model.books.summary import Summary
from ledger_tui.model.entries.entry import Debt
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.explanation import explain
from ledger_tui.model.settling.settlement import Line, Settlement, balances_cleared_by
from ledger_tui.model.wording.sentences import Namer
from ledger_tui.ui.drawing.cells import bar, line_cells, sentence, signed
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, REST, WORDS, Cell
from ledger_tui.ui.drawing.ink import MUTED, inked, muted, prompt
from ledger_tui.ui.drawing.page import Page

_PAID, _SHARE = "$primary", "$secondary"


def why_page(line: Line, debts: Sequence[Debt], plan: Settlement, name: Namer) -> Page:
    page, currency = Page(), plan.currency
    page.say(
        "Only each person's net counts, not who they borrowed from. The plan leaves everyone "
        "exactly where paying every direct debt would."
    )
    unsettled = balances_cleared_by(plan.lines).keys()
    for member in (line.sender, line.receiver):
        theirs, who = explain(member, debts, plan), name(member)
        page.heading(f"{who}: direct debts and credits, then the plan")
        rows: list[list[Cell]] = [
            [sentence(name(one), "owes", name(other)), _effect(amount, one == member, currency)]
            for one, other, amount in theirs.debts
        ]
        rows.append(_net(who, theirs.net_of_debts, "owes", "is owed", currency, "the net"))
        rows += (
            [sentence(name(one), "pays", name(other)), _effect(amount, one == member, currency)]
            for _, one, other, amount in theirs.lines
        )
        rows.append(_net(who, theirs.net_of_lines, "pays", "gets", currency, "the same net"))
        page.table(rows, WORDS, AMOUNT, FIXED)
        if any({debt.debtor, debt.creditor} - unsettled for debt in theirs.debts):
            page.say("Some of these people are settled: their own debts cancel out.", MUTED)
    return page


def _effect(amount: int, outgoing: bool, currency: Currency) -> Content:
    return signed(-amount if outgoing else amount, currency)


def _net(who: str, net: int, out: str, back: str, currency: Currency, remark: str) -> list[Cell]:
    words = inked(f"In all, {who} {out if net < 0 else back}", "bold")
    return [words, signed(net, currency).stylize("bold"), muted(f"← {remark}")]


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
