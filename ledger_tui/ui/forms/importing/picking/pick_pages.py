"""How the review screen draws a row, and what the chosen rows would do."""

from textual.content import Content

from ledger_tui.model.books.pick_rows import RowDoubt
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Split
from ledger_tui.model.money import Currency
from ledger_tui.model.text import counted, sentence_case
from ledger_tui.model.wording.sentences import Namer, listing
from ledger_tui.ui.drawing.cells import signed
from ledger_tui.ui.drawing.columns import AMOUNT, NAME, Cell
from ledger_tui.ui.drawing.ink import FAINT, GOOD, MUTED, WARNING, clipped, inked, muted, prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.workflows.picking.offered_rows import OfferedRow, State
from ledger_tui.workflows.picking.review import Review, Sharing

_LONGEST_CELL = 200
_REMEDIES = {
    RowDoubt.SENDER: "`y` asks who that is.",
    RowDoubt.OWNER: "`M` says whose statement it is.",
}


def _namer(review: Review, *drafts: Draft | None) -> Namer:
    newcomers = (member for draft in drafts if draft for member in draft.newcomers)
    return review.group.standing.namer(newcomers)


def _sharers(review: Review, offer: OfferedRow) -> str:
    """Empty for everyone, by their usual shares."""
    draft = review.taking.get(offer.number)
    sharing: Sharing | None = review.last_time(offer).sharing
    if draft:
        sharing = draft.terms.split, draft.terms.weights
    elif offer.sharers:
        sharing = review.sharing_among(offer.sharers)
    if not sharing or sharing == review.sharing_among(()):
        return ""
    names = listing([*map(_namer(review, draft), dict(sharing[1]))])
    return names if sharing[0] is Split.EVEN else f"{names}, unevenly"


def _payers(review: Review, offer: OfferedRow) -> str:
    draft = review.taking.get(offer.number)
    payers = [member for member, _ in draft.terms.payers] if draft else filter(None, [offer.payer])
    return ", ".join(map(_namer(review, draft), payers))


def _money(offer: OfferedRow, draft: Draft | None) -> tuple[int | None, Currency]:
    return (draft.terms.amount, draft.terms.currency) if draft else (offer.amount, offer.currency)


def _mark(review: Review, offer: OfferedRow) -> Content:
    if offer.number in review.taking:
        return inked("✓ take", f"bold {GOOD}")
    if offer.number in review.skipping:
        return muted("✗ skip")
    if offer.state is not State.NEW:
        return inked(offer.state.value, FAINT)
    return inked("? look", WARNING) if offer.doubt else inked("· new ", MUTED)


def row_cells(review: Review, offer: OfferedRow, *, is_wide: bool) -> list[Cell]:
    """The choice, the date, who paid, the amount and the note; if wide, the file's text too."""
    draft = review.taking.get(offer.number)
    ink = "" if draft or review.is_open(offer) else FAINT
    date = draft.date if draft else offer.row.date
    note = inked((draft.note if draft else offer.note)[:_LONGEST_CELL], ink)
    if sharers := _sharers(review, offer):
        note += inked(f" for {sharers}", ink or MUTED)
    payer = "" if review.file.is_statement else clipped(_payers(review, offer), 12) or "?"
    amount, currency = _money(offer, draft)
    written = currency.format if currency == review.group.standing.currency else currency.label
    source = (offer.row.gist or _original(offer))[:_LONGEST_CELL] if is_wide else ""
    return [
        _mark(review, offer),
        inked(f"{date.day:2} {date:%b}" if date else "", ink or MUTED),
        inked(payer, ink),
        inked("?" if amount is None else written(amount), ink or "bold"),
        note,
        inked(source, ink or MUTED),
    ]


def _original(offer: OfferedRow) -> str:
    return f"{offer.row.sender}: {offer.row.text}" if offer.row.sender else offer.row.text


def row_page(review: Review, offer: OfferedRow) -> Page:
    """Any doubt, how the row was read, and the text that it was read from."""
    page, now, draft = Page(), review.group.standing, review.taking.get(offer.number)
    if offer.doubt and (not draft or offer.doubt is RowDoubt.ALIKE):
        usual = "`e` opens it." if offer.amount is None else "`y` takes it anyway."
        remedy = prompt("" if draft else _REMEDIES.get(offer.doubt, usual))
        page.say(inked(f"{sentence_case(offer.why(now))}. ", WARNING) + remedy)
    amount, currency = _money(offer, draft)
    if amount is not None:
        category = draft.category if draft else review.last_time(offer).category
        is_habit = not draft and any(review.last_time(offer))
        page.say(
            f"{_payers(review, offer) or 'Someone'} {'paid' if amount > 0 else 'got back'} "
            f"{currency.label(abs(amount))} for {_sharers(review, offer) or 'everyone'}"
            f"{category and f' · {category}'}{' · as last time' if is_habit else ''}"
        )
    page.say(muted(f"“{_original(offer)}”"))
    return page


def effect_line(review: Review) -> Content:
    """The total of what is being taken, and how it would move each balance, the largest first."""
    effect = review.effect
    if not review.taking:
        return prompt("`y` takes a row and `n` skips it. Nothing is booked until `Enter`.")
    total = " + ".join(currency.label(amount) for currency, amount in effect.totals.items())
    line = inked(f"Taking {len(review.taking):,}: {total}", "bold")
    name = _namer(review, *review.taking.values())
    for currency, moves in effect.moves.items():
        code = f" {currency.code}" if len(effect.moves) > 1 else ""
        for member, move in sorted(moves.items(), key=lambda each: -abs(each[1]))[:12]:
            if move:
                line += muted(f" · {clipped(name(member), 12)} ") + signed(move, currency) + code
    return line


def booking_page(review: Review) -> Page:
    page, now, name = Page(), review.group.standing, _namer(review, *review.taking.values())
    for currency, moves in review.effect.moves.items():
        page.say(f"Together {currency.label(review.effect.totals[currency])}", "bold")
        rows: list[list[Cell]] = [[muted(each) for each in ("", "now", "change", "then")]]
        for member, move in moves.items():
            before = now.balance(member, currency)
            amounts = (signed(each, currency) for each in (before, move, before + move))
            rows.append([Content(name(member)), *amounts])
        page.table(rows, NAME, AMOUNT, AMOUNT, AMOUNT)
        page.skip()
    if review.skipping:
        page.say(f"{counted(len(review.skipping), 'skipped row')} will not be offered again.")
    if left := len(review.open_rows()):
        page.say(f"{counted(left, 'row')} will still be new next time.")
    page.say(muted("What is not taken stays private."))
    return page
