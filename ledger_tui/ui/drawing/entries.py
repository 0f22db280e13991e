"""How an entry is drawn: its cells in a list, and its page."""

from textual.content import Content

from ledger_tui.model.entries.entry import Entry, Kind, Split
from ledger_tui.model.wording import sentences
from ledger_tui.model.wording.dates import long_date
from ledger_tui.model.wording.sentences import Namer
from ledger_tui.ui.drawing.cells import signed
from ledger_tui.ui.drawing.columns import AMOUNT, NAME, Cell
from ledger_tui.ui.drawing.ink import GOOD, MUTED, WARNING, inked, muted
from ledger_tui.ui.drawing.page import Page

_SPLITS = {
    Split.EVEN: "split evenly",
    Split.SHARES: "split by shares",
    Split.PERCENT: "split by percentage",
    Split.EXACT: "split in exact amounts",
    Split.ITEMS: "split by item",
}


def amount_cell(entry: Entry, *, with_code: bool) -> Content:
    """A refund has a minus sign."""
    ink = WARNING if entry.total < 0 else GOOD if entry.kind is Kind.PAYMENT else "bold"
    amount = inked(entry.currency.format(entry.total), ink)
    return amount + muted(f" {entry.currency.code:3}") if with_code else amount


def note_cell(entry: Entry, *, brief: bool = False) -> Content:
    """The note and the category. With `brief`, the category shows only if there is no note."""
    category = entry.category
    if entry.note and category:
        category = "" if brief else f"· {category}"
    pieces = (("refund" if entry.total < 0 else "", WARNING), (entry.note, ""), (category, MUTED))
    return Content(" ").join(inked(text, style) for text, style in pieces if text)


def entry_page(entry: Entry, name: Namer, *, narrow: bool = False) -> Page:
    """With `narrow`, only what its row in the list may lack: the whole note, and each effect."""
    page, currency, terms = Page(indent=0 if narrow else 2), entry.currency, entry.terms
    if not narrow:
        page.say(f"{sentences.headline(entry, name)}: {currency.label(abs(entry.total))}", "bold")
    if entry.note:
        page.say(entry.note)
    split = _SPLITS[terms.split] if terms and not entry.transfer else ""
    facts = ["" if narrow else long_date(entry.date), entry.category, split]
    if any(facts):
        page.say(" · ".join(filter(None, facts)), MUTED)
    if terms and terms.rate:
        page.say(f"{terms.currency.label(terms.amount)} at a rate of {terms.rate:f}", MUTED)
    page.skip()
    if narrow:
        effects = [[Content(name(p.member)), signed(p.net, currency)] for p in entry.parts]
        page.table(effects, NAME, AMOUNT)
        return page
    rows: list[list[Cell]] = [[muted(word) for word in ("", "paid", "share", "effect")]]
    for part in entry.parts:
        sides = (Content(currency.format(each) if each else "") for each in (part.paid, part.share))
        rows.append([Content(name(part.member)), *sides, signed(part.net, currency)])
    page.table(rows, NAME, AMOUNT, AMOUNT, AMOUNT)
    return page
