"""The group as one HTML file, for phones and for paper. It has no script and makes no request."""

import datetime
from collections.abc import Iterator, Sequence
from functools import partial

from ledger_tui.model.books.book import Book
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.text import counted
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.plan_words import dateline, open_questions, rate_words
from ledger_tui.model.wording.sentences import headline, position, verdict
from ledger_tui.sending.accounts import accounts_of
from ledger_tui.sending.cards import cards_of
from ledger_tui.sending.chat import remarks_on
from ledger_tui.sending.codes import code_drawing
from ledger_tui.sending.page_drawing import WIDTH, drawings_of
from ledger_tui.sending.ways_to_pay import instructions

# A phone must be able to open the page, so it lists only the latest entries of a long history.
# The totals always cover all of it.
MOST_ENTRIES = 1_000
_MOST_STATEMENT_LINES = 8_000
_FEWEST_LINES_EACH = 5
_MOST_NAMES_IN_A_ROW = 12


def page(
    book: Book, standing: Standing, plans: Sequence[Settlement], questions: int = 0
) -> Iterator[str]:
    """The plans, one for each currency, with how to pay; the balances, statements and entries."""
    import jinja2  # Only this export needs it.

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    entries = sorted(book.entries, key=lambda entry: entry.date)
    most_accounts = max(len(standing.members) * len(standing.in_use), 1)
    lines_each = max(_MOST_STATEMENT_LINES // most_accounts, _FEWEST_LINES_EACH)
    accounts = accounts_of(entries, min(lines_each, MOST_ENTRIES))
    cards = cards_of(standing, plans, accounts)
    everyone = sorted(standing.members.values(), key=lambda member: member.name.casefold())
    listed = {member.id for member in standing.listed}
    environment.globals.update(
        title=book.name,
        today=datetime.date.today(),
        standing=standing,
        plans=[plan for plan in plans if plan.lines or plan.footnotes],
        cards=cards,
        doubt=open_questions(questions),
        has_card={member for card in cards for member in card.members},
        accounts=accounts,
        everyone=everyone,
        listed=[member for member in everyone if member.id in listed],
        # Members' ids come from files, so they are not trusted as anchors.
        number={member.id: index for index, member in enumerate(everyone, 1)},
        entry_count=len(entries),
        latest=entries[-MOST_ENTRIES:][::-1],
        most_names=_MOST_NAMES_IN_A_ROW,
        Kind=Kind,
        code_drawing=code_drawing,
        counted=counted,
        dateline=dateline,
        day=full_date,
        drawing_width=WIDTH,
        drawings_of=partial(drawings_of, standing=standing),
        headline=partial(headline, name=standing.name),
        instructions=partial(instructions, standing, reference=book.name),
        position=position,
        rate_words=rate_words,
        remarks_on=partial(remarks_on, standing=standing),
        signed=_signed,
        verdict=verdict,
    )
    return environment.get_template("page.html").generate()


def _signed(amount: int, currency: Currency) -> str:
    return ("+" if amount > 0 else "−" if amount else "") + currency.format(abs(amount))
