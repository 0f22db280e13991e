"""Columns that mark some rows as paid back, so that they may no longer count."""

import re
from collections.abc import Collection

from ledger_tui.formats.sheets.vocabulary import NOT_REPAID, PAID, PARTLY, REPAID
from ledger_tui.formats.tables.cell_amounts import is_amount, rough_value
from ledger_tui.formats.tables.cell_dates import is_date
from ledger_tui.formats.tables.cell_ticks import CROSSES, NO, YES, mark_of
from ledger_tui.formats.tables.labels import label_key
from ledger_tui.formats.tables.table import CellTable, cell_at

_BEFORE_CAPITAL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"paid[ _]back|[^\W\d_]+", re.IGNORECASE)


def _words(text: str) -> list[str]:
    return list(map(label_key, _WORD.findall(_BEFORE_CAPITAL.sub(" ", text[:80]))))


def says_repaid(text: str) -> bool:
    """Whether a header or a cell says so, as "Settled?" and "repaid in cash" do."""
    words = _words(text)
    return any(word in REPAID for word in words[:3]) and NOT_REPAID.isdisjoint(words)


def any_says_repaid(cells: Collection[str]) -> bool:
    """Most columns of remarks have no such word at all, which is quicker to see."""
    text = _BEFORE_CAPITAL.sub(" ", "\n".join(cell[:80] for cell in cells))
    words = set(map(label_key, set(_WORD.findall(text))))
    return not words.isdisjoint(REPAID) and any(map(says_repaid, cells))


def repaid_lines(table: CellTable, column: int, amount: int | None) -> dict[int, bool]:
    """The rows that a column marks: True if wholly repaid, and False if that is unclear."""
    cells = table.cells(column)
    has_yes = any(mark_of(cell) in YES for cell in cells)
    is_flag = says_repaid(table.header[column])

    def verdict(cell: str) -> bool | None:
        """None if the cell does not mark its row."""
        mark, words = mark_of(cell).rstrip(".!"), _words(cell)
        if mark in CROSSES:
            return True if mark in "xх" and not has_yes else None
        if mark in NO or (is_amount(cell) and not rough_value(cell)):
            return None
        if not PARTLY.isdisjoint(words):
            return False if is_flag or len(words) == 1 or says_repaid(cell) else None
        if not NOT_REPAID.isdisjoint(words):
            return None
        if mark in YES or mark == "1" or says_repaid(cell) or label_key(cell) in PAID:
            return True
        if is_date(cell) and not is_amount(cell):
            return True
        return False if is_flag or is_amount(cell) else None

    verdicts = {cell: found for cell in cells if (found := verdict(cell)) is not None}
    # An amount that equals the bill's is all of it.
    return {
        line: verdicts[cell] or 0 != rough_value(cell) == rough_value(cell_at(row, amount))
        for line, row in (table.numbered() if verdicts else ())
        if (cell := row[column]) in verdicts and (amount is None or row[amount])
    }
