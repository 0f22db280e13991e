"""Why a line of the plan is fair: what each of its two people's nets is made of."""

from textual.content import Content
from textual.widget import Widget

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.wording.sentences import listing, position_and_amount
from ledger_tui.ui.drawing.cells import sentence, signed
from ledger_tui.ui.drawing.columns import AMOUNT, SPARE, WORDS, Cell, whole
from ledger_tui.ui.drawing.ink import MUTED, clipped, inked, muted, prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.workflows.reasons import Grounds, reasons_for

_MOST_NAMED = 3


class WhyPanel(Widget):
    """It does not scroll: a new length would lay the whole screen out again for every key."""

    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__(id="why", classes="panel")
        self._page = Page()
        self._shown: object = None

    def show_line(self, found: tuple[Settlement, Line] | None, grounds: Grounds) -> None:
        if self._shown == (found, grounds):
            return
        self._shown, self._page = (found, grounds), Page()
        if found:
            plan, line = found
            self.border_title = Content(why_title(line, plan.currency, grounds.standing))
            for node in line.pair:
                _explain(self._page, node, plan, grounds)
        else:
            self.border_title = "Why"
            self._page.say("Each unpaid line of the plan is explained here.", MUTED)
        self.refresh()

    def render(self) -> Content:
        width, height = self.size
        lines = self._page.lines(width, most=height + 1)
        if lines[height:]:
            lines[height - 1 :] = [prompt("… `w` shows the rest.")]
        return Content("\n").join(lines)


def why_title(line: Line, currency: Currency, standing: Standing) -> str:
    one, other = (clipped(standing.name(each), 14) for each in (line.sender, line.receiver))
    return f"Why {one} pays {other} {currency.label(line.amount)}"


def why_page(line: Line, plan: Settlement, grounds: Grounds) -> Page:
    page, standing = Page(), grounds.standing
    page.say(
        "Only each person's net counts, not who they borrowed from. The plan leaves everyone "
        "exactly where paying every direct debt would"
        + (", with any conversion and rounding." if any(grounds.adjustments.values()) else ".")
    )
    if plan.paid:
        page.say("Money that has been paid counts as a debt the other way.")
    for remark in plan.footnotes:
        page.say(remark)
    if plan.treasurer:
        who = standing.name(plan.treasurer)
        page.say(f"{who} is the treasurer: collects from those who owe, and pays the others.")
    for node in (line.sender, line.receiver):
        _explain(page, node, plan, grounds)
    return page


def _explain(page: Page, node: str, plan: Settlement, grounds: Grounds) -> None:
    standing, currency = grounds.standing, plan.currency
    name, theirs = standing.node_name, reasons_for(node, plan, grounds)
    page.heading(f"{name(node)}: direct debts and credits, then the plan")
    if partners := standing.partners(node):
        each = [
            f"{m.name} {position_and_amount(standing.balance(m.id, currency), currency.format)}"
            for m in (standing.members[node], *partners)
        ]
        page.say(f"They settle as one. In the books, {listing(each)}.", MUTED)

    def row(one: str, verb: str, other: str, amount: int) -> list[Cell]:
        effect = -amount if one == node else amount
        return [sentence(name(one), verb, name(other)), signed(effect, currency)]

    def total(net: int, out: str, back: str, remark: str) -> list[Cell]:
        verb = out if net < 0 else back if net else "is even"
        words = inked(f"In all, {name(node)} {verb}", "bold")
        return [words, signed(net, currency).stylize("bold"), whole(muted(f"← {remark}"))]

    rows = [row(one, "owes", other, amount) for one, other, amount in theirs.debts]
    for (kind, note), amount in theirs.adjustments.items():
        label = f"Rounding {note}" if kind is Kind.ROUNDING else f"Converted at {note}"
        rows.append([Content(label), signed(amount, currency)])
    rows.append(total(theirs.net, "owes", "is owed", "the net"))
    if theirs.waiting:
        rows.append([Content("Left for the next plan"), signed(-theirs.waiting, currency)])
    rows += (row(one, "pays", other, amount) for _, one, other, amount in theirs.lines)
    rows.append(
        total(theirs.net_of_lines, "pays", "gets", "the rest" if theirs.waiting else "the same")
    )
    page.table(rows, WORDS, AMOUNT, SPARE)
    if settled := [name(each) for each in theirs.settled]:
        who = f"{len(settled):,} of these people" if settled[_MOST_NAMED:] else listing(settled)
        verb = "are" if settled[1:] else "is"
        page.say(f"{who} {verb} settled, and so not in the plan.", MUTED)
