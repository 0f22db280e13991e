"""The pages that show what importing a file would do."""

from collections.abc import Sequence
from itertools import islice

from textual.content import Content

from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.text import counted
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.sentences import Namer
from ledger_tui.ui.drawing.cells import headline, position_cells
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, REST, WORDS, Cell
from ledger_tui.ui.drawing.ink import GOOD, MUTED, WARNING, muted, prompt
from ledger_tui.ui.drawing.page import Page

_NAMES_SHOWN, _ENTRIES_SHOWN, _FIRST_ROWS = 12, 10, 5


def import_page(preview: ImportPreview, warnings: Sequence[str]) -> Page:
    page = Page()
    entries = counted(preview.new_entries, "new entry", "new entries")
    skipped = f"; {preview.skipped_entries:,} imported before" if preview.skipped_entries else ""
    page.say(f"{preview.reading.format}: {entries}{skipped}.", "bold")
    for label, people in (("New", preview.new_members), ("Known", preview.known_members)):
        if people:
            names = ", ".join(member.name for member in people[:_NAMES_SHOWN])
            more = f" and {len(people) - _NAMES_SHOWN:,} more" if people[_NAMES_SHOWN:] else ""
            page.say(Content.assemble((f"{label} members: ", MUTED), names, more))
    if preview.is_comparable:
        adds_up = preview.reading.totals is not None or preview.reading.adds_up
        ink = WARNING if preview.disagreements else GOOD if adds_up else MUTED
        page.say(preview.totals_verdict(), ink)
    _add_warnings(page, warnings)
    if preview.outdated:
        _add_outdated(page, preview)
    if ends := preview.examples:
        page.heading("The first and last new entries" if preview.new_entries > len(ends) else "New")
        _add_entries(page, ends, lambda member: preview.members[member].name)
    for currency, by_member in preview.balances.items():
        page.heading(f"Balances afterwards{currency.code and ' in '}{currency.code}")
        rows = [
            [Content(member.name), *position_cells(by_member.get(member.id, 0), currency)]
            for member in preview.members.values()
            if by_member.get(member.id) or not member.left
        ]
        page.table(rows, NAME, FIXED, AMOUNT)
    return page


def first_rows_page(preview: ImportPreview, warnings: Sequence[str]) -> Page:
    """The file's own first entries, whether or not the group has them already."""
    page, book = Page(indent=0), preview.reading.book
    names = {member.id: member.name for member in book.members}
    entries = counted(len(book.entries), "entry", "entries")
    people = counted(len(names), "person", "people")
    page.say(f"{preview.reading.format}: {entries}, {people}.", "bold")
    _add_entries(page, [*islice(book.entries, _FIRST_ROWS)], names.__getitem__)
    _add_warnings(page, warnings)
    return page


def _add_warnings(page: Page, warnings: Sequence[str]) -> None:
    if warnings:
        page.heading("How it was understood")
    for warning in warnings:
        page.say(f"• {warning}", WARNING)


def _add_outdated(page: Page, preview: ImportPreview) -> None:
    outdated = preview.outdated
    what = f"{counted(len(outdated), 'entry', 'entries')} from an earlier import"
    if preview.replaces:
        page.heading(f"To be removed or corrected: {what}")
    else:
        page.heading(f"This file lacks or changes {what}")
    _add_entries(page, outdated[:_ENTRIES_SHOWN], lambda member: preview.members[member].name)
    if more := len(outdated[_ENTRIES_SHOWN:]):
        page.say(f"  and {more:,} more", MUTED)
    if preview.replaces:
        page.say(prompt("Entries typed here are not touched. `F` keeps these too."))
    else:
        page.say(prompt("These stay and count, unless `F` removes them to follow the file."))


def _add_entries(page: Page, entries: Sequence[Entry], name: Namer) -> None:
    page.table([_entry_cells(entry, name) for entry in entries], FIXED, WORDS, AMOUNT, REST)


def _entry_cells(entry: Entry, name: Namer) -> list[Cell]:
    amount = Content(entry.currency.label(abs(entry.total)))
    return [muted(full_date(entry.date)), headline(entry, name), amount, Content(entry.note)]
