"""Giving roles to a table's columns, one at a time, by their labels and what they hold."""

from collections.abc import Callable, Iterable, Sequence

from ledger_tui.formats.sheets.layout import Layout
from ledger_tui.formats.sheets.sheet_amounts import is_per_person
from ledger_tui.formats.sheets.vocabulary import (
    FIRST_LOAN_LABELS,
    FRAGMENTS,
    LABELS,
)
from ledger_tui.formats.tables.cell_amounts import is_amount, is_sum_of_amounts
from ledger_tui.formats.tables.cell_currencies import may_be_currency
from ledger_tui.formats.tables.cell_dates import is_date
from ledger_tui.formats.tables.labels import keys_without_units
from ledger_tui.formats.tables.table import CellTable, mostly
from ledger_tui.model.books.findings import GiveRole
from ledger_tui.model.errors import excerpt

# A label alone can mislead: "Paid" holds the payer in one sheet and the amount in another.
_CELLS_OF_ROLE: dict[str, Callable[[str], bool]] = {
    **dict.fromkeys(("amount", "balance", "buy-in", "cash-out"), is_sum_of_amounts),
    **dict.fromkeys(("payer", "for", "note", "category"), lambda cell: not is_amount(cell)),
    "date": is_date,
    "currency": lambda cell: may_be_currency(cell, alone=True),
}


class ColumnPicker:
    """`asked` are the roles that the user gave. Only the first `width` columns are looked at."""

    def __init__(self, table: CellTable, asked: dict[str, list[int]], width: int) -> None:
        self._table, self._asked, self._width = table, asked, width
        self._keys = keys_without_units(table.header[:width])
        self._found = Layout()

    def _start(self) -> None:
        self._found = Layout(None, {role: list(each) for role, each in self._asked.items()})

    def _free(self) -> list[int]:
        taken = self._found.roles
        return [column for column in range(self._width) if column not in taken]

    def _candidates(self, role: str, labels: Sequence[str]) -> list[int]:
        """The free columns with one of these labels and fitting cells, the best label first."""
        columns = [column for column in self._free() if self._keys[column] in labels]
        columns.sort(key=lambda column: labels.index(self._keys[column]))
        return self._fitting(role, columns)

    def _fitting(self, role: str, columns: Iterable[int]) -> list[int]:
        fits = _CELLS_OF_ROLE.get(role, bool)
        return [column for column in columns if mostly(fits, self._table.samples[column])]

    def _take(self, role: str, labels: Sequence[str] | None = None) -> bool:
        """Give the role to the best column for it. With no `labels`, all of its own count."""
        if role not in self._found:
            columns = self._candidates(role, LABELS[role] if labels is None else labels)
            if labels is None:
                fragments = FRAGMENTS.get(role, ())
                near = [n for n in self._free() if any(each in self._keys[n] for each in fragments)]
                columns += [n for n in self._fitting(role, near) if n not in columns]
            # An empty column, or an amount for each person, only serves if there is no other.
            header, samples = self._table.header, self._table.samples
            columns.sort(key=lambda column: (not samples[column], is_per_person(header[column])))
            self._give(role, columns)
        return role in self._found

    def _take_by_label(self, role: str, labels: Sequence[str]) -> bool:
        """The same, whatever the cells hold, so that a bad one is refused by name."""
        if role not in self._found:
            free = [column for column in self._free() if self._keys[column] in labels]
            self._give(role, sorted(free, key=lambda column: labels.index(self._keys[column])))
        return role in self._found

    def _give(self, role: str, columns: list[int]) -> None:
        if not columns:
            return
        table, (best, *others) = self._table, columns
        self._found.columns[role] = [best]
        rivals = [n for n in others if self._keys[n] == self._keys[best] and table.samples[n]]
        if rivals and not is_per_person(table.header[rivals[0]]) and role != "note":
            table.show_roles(self._found.roles)
            table.source.place = table.header_line
            raise table.source.refusal(
                f"Two columns are called {excerpt(table.header[best])}. Rename or remove one.",
                GiveRole("To choose between them", role, (str(best + 1), str(rivals[0] + 1))),
            )

    def _take_details(self) -> None:
        self._take_by_label("currency", FIRST_LOAN_LABELS["currency"])
        for role in ("date", "currency", "note", "category"):
            self._take(role)
