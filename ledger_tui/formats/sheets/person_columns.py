"""Which columns of a sheet each belong to one person."""

import re
from collections.abc import Sequence, Set
from itertools import islice

from ledger_tui.formats.sheets.layout import Layout
from ledger_tui.formats.sheets.repaid_rows import says_repaid
from ledger_tui.formats.sheets.vocabulary import LABELS, NOT_PEOPLE
from ledger_tui.formats.tables.cell_amounts import is_amount, rough_sum, rough_value
from ledger_tui.formats.tables.cell_ticks import is_tick
from ledger_tui.formats.tables.labels import is_total_label, label_key, split_unit
from ledger_tui.formats.tables.table import CellTable, mostly
from ledger_tui.model.books.findings import Finding, GiveRole
from ledger_tui.model.errors import listed
from ledger_tui.model.text import fold

_AROUND_NAME = re.compile(
    r"^(?:share|for|owed by|anteil|part)(?: of)?[: ]+"
    r"|(?:['’]s?)?[ _]\(?(?:shares?|owes|part|portion|split|anteil|%)\)?$|\?$",
    re.IGNORECASE,
)
_OTHER_LABELS = frozenset(
    (*NOT_PEOPLE, *(label for role in ("amount", "balance", "buy-in") for label in LABELS[role]))
) - {"bill"}


def holds_marks(table: CellTable, column: int) -> bool:
    return mostly(lambda cell: is_tick(cell) or is_amount(cell.rstrip("% ")), table.samples[column])


def _name(label: str) -> str:
    """The name in a header such as "Ana's share" or "Ana (EUR)"."""
    if label.endswith(")") and split_unit(label)[1]:
        label = label[: label.rfind("(")].strip() or label
    return _AROUND_NAME.sub("", label) or label


def named(table: CellTable, columns: Sequence[int]) -> dict[int, str]:
    return {column: _name(table.names[column]) for column in columns}


def named_as_payers(table: CellTable, columns: Sequence[int]) -> dict[int, str]:
    """The same for headers such as "Paid by Ana" and "Ana paid"."""
    names = named(table, columns).items()
    return {n: re.sub(r"(?i)^paid(?: by)?[:_ ]+|[ _]paid$", "", name) for n, name in names}


def possible(table: CellTable, free: Sequence[int]) -> list[int]:
    """The columns of ticks or numbers whose header could be a name."""
    return [
        column
        for column in free
        if (label := table.header[column])
        and any(map(str.isalnum, label))
        and label_key(label) not in _OTHER_LABELS
        and not is_total_label(label)
        and not says_repaid(label)
        and not re.search(r"per (?:person|head)", label, re.IGNORECASE)
        and holds_marks(table, column)
    ]


def of_payers(table: CellTable, free: Sequence[int], payers: Set[str]) -> dict[int, str]:
    """The first column of ticks or numbers that is named after each payer."""
    found: dict[str, int] = {}
    for column in free:
        name = fold(_name(table.header[column]))
        if name in payers and not name.startswith("total") and holds_marks(table, column):
            found.setdefault(name, column)
    return named(table, list(found.values()))


def around(table: CellTable, layout: Layout, free: Sequence[int]) -> dict[int, str]:
    """Everyone's columns: those of the payers, and their neighbours that look the same."""
    people, others = dict(layout.people), possible(table, free)
    if people:
        seen = set(map(fold, people.values()))
        first, last = min(people), max(people)
        unseen = {n for n in others if fold(_name(table.header[n])) not in seen}
        while first - 1 in unseen:
            first -= 1
        while last + 1 in unseen:
            last += 1
        others = [column for column in sorted(unseen) if first <= column <= last]
    elif len(others) < 2 or not _look_like_shares(table, others, layout.get("amount")):
        return {}
    if guessed := named(table, others):
        layout.never_paid = others
        guess = f"Read as people, though they never paid: {listed(list(guessed.values()))}."
        remedy = GiveRole("To leave out a column that is not a person's", "ignore")
        layout.guesses.append(Finding(guess, (remedy,)))
    return dict(sorted((people | guessed).items()))


def _look_like_shares(table: CellTable, columns: list[int], amount: int | None) -> bool:
    cells = [cell for column in columns for cell in table.samples[column]]
    if amount is None or not cells:
        return bool(cells)
    if all(is_tick(cell) or cell in ("0", "1") for cell in cells):
        return True
    rows = list(islice(table.all_cells(), 20))
    gaps = [rough_sum(row, columns) - rough_value(row[amount]) for row in rows]
    return mostly(lambda gap: abs(gap) < 1, gaps)
