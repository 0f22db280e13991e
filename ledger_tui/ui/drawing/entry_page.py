"""How an entry is drawn: its cells in a list, and its page."""

import datetime

from textual.content import Content

from ledger_tui.model.entries.entry import Entry, Kind, Split, Terms
from ledger_tui.model.wording import sentences
from ledger_tui.model.wording.date_words import long_date
from ledger_tui.model.wording.sentences import Namer
from ledger_tui.ui.drawing.cells import signed
from ledger_tui.ui.drawing.columns import AMOUNT, NAME, Cell
from ledger_tui.ui.drawing.ink import GOOD, MUTED, WARNING, inked, muted, prompt
from ledger_tui.ui.drawing.page import Page

_SPLITS = {
    Split.EVEN: "split evenly",
    Split.SHARES: "split by shares",
    Split.PERCENT: "split by percentage",
    Split.EXACT: "split in exact amounts",
    Split.ITEMS: "split by item",
}
# The kinds that an accepted plan books. Nobody paid anything in them.
_ADJUSTMENTS = {
    Kind.CONVERSION: "An accepted plan moved these balances from one currency to another. "
    "Each of the two has an entry, and deleting one deletes both.",
    Kind.ROUNDING: "What each gained or gave up so that an accepted plan has round amounts.",
}
_AMOUNT_INKS = {Kind.PAYMENT: GOOD, **dict.fromkeys(_ADJUSTMENTS, MUTED)}
_QUESTION, _AHEAD = "!", "»"


def mark_cell(entry: Entry, *, in_question: bool) -> Content:
    """A sign that the entry's page explains. Most entries have none."""
    is_ahead = entry.date > datetime.date.today()
    return inked(_QUESTION * in_question + _AHEAD * is_ahead, f"bold {WARNING}")


def amount_cell(entry: Entry, *, with_code: bool) -> Content:
    """A refund has a minus sign."""
    ink = WARNING if entry.total < 0 else _AMOUNT_INKS.get(entry.kind, "bold")
    amount = inked(entry.currency.format(entry.total), ink)
    return amount + muted(f" {entry.currency.code:3}") if with_code else amount


def note_cell(entry: Entry, *, brief: bool = False) -> Content:
    """The note and the category. With `brief`, the category shows only if there is no note."""
    category = entry.category
    if entry.note and category:
        category = "" if brief else f"· {category}"
    pieces = (("refund" if entry.total < 0 else "", WARNING), (entry.note, ""), (category, MUTED))
    return Content(" ").join(inked(text, style) for text, style in pieces if text)


def beyond_items(terms: Terms) -> tuple[str, int]:
    """What an itemised bill has besides its items: a name for it, and the amount."""
    rest = terms.amount - sum(item.price for item in terms.items)
    return "tax and tip" if rest * terms.amount > 0 else "discount", rest


def entry_page(
    entry: Entry,
    name: Namer,
    *,
    narrow: bool = False,
    in_question: bool = False,
    is_booked: bool = True,
) -> Page:
    """With `narrow`, only what its row in the list may lack: the whole note, and each effect."""
    page, currency, terms = Page(indent=0 if narrow else 2), entry.currency, entry.terms
    if not narrow:
        page.say(f"{sentences.headline(entry, name)}: {currency.label(abs(entry.total))}", "bold")
    if in_question:
        warning = inked(f"{_QUESTION} There is a question about this. ", WARNING)
        page.say(warning + prompt("On the main screen, `!` shows it."))
    if entry.note:
        page.say(entry.note)
    is_shared = not entry.transfer and entry.kind is not Kind.GAME
    split = _SPLITS[terms.split] if terms and is_shared else ""
    facts = ["" if narrow else long_date(entry.date), entry.category, split]
    if any(facts):
        page.say(" · ".join(filter(None, facts)), MUTED)
    if is_booked and entry.date > datetime.date.today():
        page.say(f"{_AHEAD} Dated after today. It counts already.", WARNING)
    if terms and terms.rate:
        # The first frame does not wait for the readers of typed text.
        from ledger_tui.model.typed.typed_amounts import rate_text

        typed = terms.currency.label(terms.amount)
        page.say(f"{typed} at a rate of {rate_text(terms.rate)}", MUTED)
    if entry.kind in _ADJUSTMENTS and not narrow:
        page.say(_ADJUSTMENTS[entry.kind], MUTED)
    page.skip()
    _add_effects(page, entry, name, brief=narrow or entry.kind in _ADJUSTMENTS)
    if terms and terms.items:
        page.skip()
        _add_items(page, terms, name, brief=narrow)
    return page


def _add_effects(page: Page, entry: Entry, name: Namer, *, brief: bool) -> None:
    currency, is_game = entry.currency, entry.kind is Kind.GAME
    parts = sorted(entry.parts, key=lambda part: -part.net) if is_game else entry.parts
    if brief:
        page.table(
            [[Content(name(p.member)), signed(p.net, currency)] for p in parts], NAME, AMOUNT
        )
        return
    headings = ("buy-in", "cash-out", "result") if is_game else ("paid", "share", "effect")
    rows: list[list[Cell]] = [[muted(word) for word in ("", *headings)]]
    for part in parts:
        amounts = (part.share, part.paid) if is_game else (part.paid, part.share)
        sides = (Content(currency.format(each) if each or is_game else "") for each in amounts)
        rows.append([Content(name(part.member)), *sides, signed(part.net, currency)])
    page.table(rows, NAME, AMOUNT, AMOUNT, AMOUNT)


def _add_items(page: Page, terms: Terms, name: Namer, *, brief: bool) -> None:
    """With `brief`, an item has its label or else its people, as there is no room for both."""
    written = terms.currency.format
    rows: list[list[Cell]] = []
    for label, members, price in terms.items:
        who = ", ".join(map(name, members))
        what = label or (who if brief else "item")
        rows.append([Content(what), Content(written(price)), muted("" if brief else who)])
    what, rest = beyond_items(terms)
    if rest:
        rows.append([muted(what), Content(written(rest)), muted("" if brief else "in proportion")])
    page.table(rows, NAME, AMOUNT, NAME)
