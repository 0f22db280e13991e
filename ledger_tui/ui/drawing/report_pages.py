"""The pages about a group: some lines of a plan, and the spending."""

from collections.abc import Sequence

from textual.content import Content

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.books.summary import Summary
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line
from ledger_tui.model.wording.filter_words import month_text, up_or_down
from ledger_tui.model.wording.sentences import Namer
from ledger_tui.ui.drawing.cells import balance_bar, bar, line_cells
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, REST, WORDS, Cell
from ledger_tui.ui.drawing.ink import clipped, ink_of, inked, muted, prompt
from ledger_tui.ui.drawing.page import Page

_PAID, _SHARE = "$primary", "$secondary"


def lines_page(lines: Sequence[Line], currency: Currency, name: Namer) -> Page:
    page = Page()
    page.table([line_cells(line, currency, name) for line in lines], WORDS, AMOUNT)
    return page


def filtered_by(matching: str) -> str:
    """What follows the title of a report that a filter narrows."""
    return f" · filter: {clipped(matching.strip(), 30)}" if matching.strip() else ""


def summary_page(
    summaries: Sequence[Summary], standing: Standing, is_filtered: bool, when: str
) -> Page:
    """`when` words the filter's dates."""
    page = Page()
    spent = [each.currency.label(each.total) for each in summaries if each.by_month]
    shown = [each for each in summaries if not each.is_empty]
    if spent:
        total = f"{' and '.join(spent)} spent{when and ', '}{when}."
        page.say(inked(total, "bold") + muted(" Loans and payments are left out."))
    elif is_filtered and not shown:
        page.say(prompt("No bill or game matches. On the main screen, `Esc` clears the filter."))
    elif not shown:
        page.say(prompt("Nothing was spent yet: loans and payments are not spending."))
        page.say(prompt("On the main screen, `x` adds an expense."))
    for summary in shown:
        within = f", in {summary.currency.title}" if standing.in_use[1:] else ""
        if summary.by_month:
            page.heading(f"Paid and share{within}")
            page.table(_paid_and_share(summary, standing), NAME, FIXED, AMOUNT, REST)
            page.heading(f"By category{within}")
            page.table(_categories(summary, standing), NAME, AMOUNT, REST)
            page.heading(f"By month{within}")
            page.table(_months(summary), NAME, AMOUNT, REST)
        if summary.games:
            page.heading(f"Over the games{within}{'' if spent or not when else f', {when}'}")
            page.table(_games(summary, standing), NAME, FIXED, AMOUNT, REST)
    return page


def _paid_and_share(summary: Summary, standing: Standing) -> list[list[Cell]]:
    largest = max([*summary.paid.values(), *summary.shares.values()])
    sides = (("paid", summary.paid, _PAID), ("share", summary.shares, _SHARE))
    return [
        [
            Content(label),
            muted(word),
            Content(summary.currency.format(amounts[member.id])),
            bar(amounts[member.id], largest, style),
        ]
        for member in standing.members.values()
        if member.id in summary.paid
        for label, (word, amounts, style) in zip((member.name, ""), sides, strict=True)
    ]


def _categories(summary: Summary, standing: Standing) -> list[list[Cell]]:
    """Under each category stand its members' shares, unless they would repeat those above."""
    written, largest = summary.currency.format, max(summary.by_category.values())
    rows: list[list[Cell]] = []
    for category, total in summary.by_category.items():
        label = Content(category or "No category")
        rows.append([label, Content(written(total)), bar(total, largest, _PAID)])
        if len(summary.by_category) > 1:
            rows += (
                [muted(f"  {standing.name(m)}"), muted(written(n)), bar(n, largest, _SHARE)]
                for m, n in summary.shares_by_category[category].items()
                if n
            )
    return rows


def _months(summary: Summary) -> list[list[Cell]]:
    written, largest = summary.currency.format, max(summary.by_month.values())
    return [
        [Content(month_text(month)), Content(written(total)), bar(total, largest, _PAID)]
        for month, total in summary.by_month.items()
    ]


def _games(summary: Summary, standing: Standing) -> list[list[Cell]]:
    largest = max(map(abs, summary.games.values()))
    return [
        [
            Content(standing.name(member)),
            inked(up_or_down(net), ink_of(net)),
            inked(summary.currency.format(abs(net)) if net else "", ink_of(net)),
            balance_bar(net, largest),
        ]
        for member, net in summary.games.items()
    ]
