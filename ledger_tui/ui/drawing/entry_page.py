"""How an entry is drawn: its cells in a list, and its page."""

import datetime
from collections.abc import Sequence, Set

from textual.content import Content

from ledger_tui.model.entries.entry import Entry, Kind, Split, Terms, other_side_of
from ledger_tui.model.wording import sentences
from ledger_tui.model.wording.date_words import long_date
from ledger_tui.model.wording.plan_words import rate_words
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
# The kinds that an agreed plan books. Nobody paid anything in them.
_ADJUSTMENTS = {
    Kind.CONVERSION: "An agreed plan moved balances from one currency to another. "
    "Deleting this moves them back.",
    Kind.ROUNDING: "What each gained or gave up so that an agreed plan has round amounts.",
}
_QUESTION, _AHEAD = "!", "»"


def is_in_question(entry: Entry, subjects: Set[str]) -> bool:
    """The two sides of a conversion are shown as one, so a question about either counts."""
    other = other_side_of(entry.id) if entry.kind is Kind.CONVERSION else entry.id
    return not subjects.isdisjoint((entry.id, other))


def mark_cell(entry: Entry, *, in_question: bool) -> Content:
    """A sign that the entry's page explains. Most entries have none."""
    is_ahead = entry.date > datetime.date.today()
    return inked(_QUESTION * in_question + _AHEAD * is_ahead, f"bold {WARNING}")


def amount_cell(entry: Entry, *, with_code: bool) -> Content:
    """A refund has no minus sign, as its row says "got back"."""
    ink = WARNING if entry.total < 0 else GOOD if entry.kind is Kind.PAYMENT else "bold"
    amount = inked(entry.currency.format(abs(entry.total)), ink)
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
    in_question: bool = False,
    is_booked: bool = True,
    other_side: Entry | None = None,
) -> Page:
    """`other_side` is a conversion's entry in the other currency."""
    page, currency, terms = Page(), entry.currency, entry.terms
    page.say(f"{sentences.headline(entry, name)}: {currency.label(abs(entry.total))}", "bold")
    if in_question:
        warning = inked(f"{_QUESTION} There is a question about this. ", WARNING)
        page.say(warning + prompt("On the main screen, `!` shows it."))
    if entry.note:
        page.say(entry.note)
    is_shared = not entry.transfer and entry.kind is not Kind.GAME
    split = _SPLITS[terms.split] if terms and is_shared else ""
    facts = [long_date(entry.date), entry.category, split]
    page.say(" · ".join(filter(None, facts)), MUTED)
    if is_booked and entry.date > datetime.date.today():
        page.say(f"{_AHEAD} Dated after today. It counts already.", WARNING)
    if terms and terms.rate:
        typed = terms.currency.label(terms.amount)
        page.say(f"{typed} at {rate_words(terms.currency, terms.rate, currency)}", MUTED)
    if entry.kind in _ADJUSTMENTS:
        page.say(_ADJUSTMENTS[entry.kind], MUTED)
    page.skip()
    if entry.kind in _ADJUSTMENTS:
        _add_moves(page, [other_side, entry] if other_side else [entry], name)
    else:
        _add_effects(page, entry, name)
    if terms and terms.items:
        page.skip()
        _add_items(page, terms, name)
    return page


def _add_moves(page: Page, sides: Sequence[Entry], name: Namer) -> None:
    nets = [{part.member: part.net for part in side.parts} for side in sides]
    rows: list[list[Cell]] = [[Content(""), *(muted(side.currency.code) for side in sides)]]
    for member in dict.fromkeys(member for each in nets for member in each):
        moves = zip(nets, sides, strict=True)
        cells = (signed(net.get(member, 0), side.currency) for net, side in moves)
        rows.append([Content(name(member)), *cells])
    page.table(rows, NAME, *[AMOUNT] * len(sides))


def _add_effects(page: Page, entry: Entry, name: Namer) -> None:
    currency, is_game = entry.currency, entry.kind is Kind.GAME
    parts = sorted(entry.parts, key=lambda part: -part.net) if is_game else entry.parts
    headings = ("buy-in", "cash-out", "result") if is_game else ("paid", "share", "effect")
    rows: list[list[Cell]] = [[muted(word) for word in ("", *headings)]]
    for part in parts:
        amounts = (part.share, part.paid) if is_game else (part.paid, part.share)
        sides = (Content(currency.format(each) if each or is_game else "") for each in amounts)
        rows.append([Content(name(part.member)), *sides, signed(part.net, currency)])
    page.table(rows, NAME, AMOUNT, AMOUNT, AMOUNT)
    if is_game:  # The figures as they were typed are not stored.
        page.say("If the table did not add up, these include what was absorbed.", MUTED)


def _add_items(page: Page, terms: Terms, name: Namer) -> None:
    written = terms.currency.format
    rows: list[list[Cell]] = []
    for label, members, price in terms.items:
        who = ", ".join(map(name, members))
        rows.append([Content(label or "item"), Content(written(price)), muted(who)])
    what, rest = beyond_items(terms)
    if rest:
        rows.append([muted(what), Content(written(rest)), muted("in proportion")])
    page.table(rows, NAME, AMOUNT, NAME)
