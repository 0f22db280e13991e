"""A sheet's amounts, whose currency can stand in a column, beside the amount or in the header."""

import re
from collections.abc import Sequence

from ledger_tui.formats.tables.cell_amounts import Amounts
from ledger_tui.formats.tables.cell_currencies import (
    NAME_ONE,
    Currencies,
    is_plain_remark,
)
from ledger_tui.formats.tables.labels import remarks_in, split_unit
from ledger_tui.formats.tables.table import CellTable, cell_at
from ledger_tui.model.books.findings import GiveRole
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.signs import codes_of

_PER_PERSON = re.compile(
    r"(?<![^\W_])(?:p\.? ?p|each|(?:per|pro|par|por)[ _]?(?:head|capita|kopf|pers[a-z]*|pessoa))"
    r"(?![^\W_])|/ ?(?:person|head)",
    re.IGNORECASE,
)


def is_per_person(label: str) -> bool:
    """Whether a header says that its amounts are for each person, as "Amount (pp.)" does."""
    return bool(_PER_PERSON.search(label))


class Money:
    """`columns` are those that hold amounts, the main one first."""

    def __init__(
        self, table: CellTable, columns: Sequence[int], currency: int | None, currencies: Currencies
    ) -> None:
        self._source, self._currencies = table.source, currencies
        self._columns, self._currency = columns, currency
        self.amounts = Amounts.of(table, columns)
        signs = sorted(self.amounts.signs)
        label = table.header[columns[0]]
        self._unit = self._unit_in_header = split_unit(label)[1]
        # People often mark only the first amounts of a column.
        if not self._unit and len({codes_of(sign)[0] for sign in signs}) == 1:
            self._unit = signs[0]
        self._others_name_one = bool(signs or (currency is not None and table.samples[currency]))
        self._source.place = table.header_line
        for column in columns[1:]:
            unit = split_unit(table.header[column])[1] if table.header[column].endswith(")") else ""
            if unit and self._unit and currencies.code(unit) != currencies.code(self._unit):
                raise LedgerError("The columns of amounts are in different currencies. Use one.")
            self._unit = self._unit or unit
        remarks = [each for each in remarks_in(label) if not is_plain_remark(each)]
        if remarks and not self._unit and currency is None and not is_per_person(label):
            self._source.warn(
                f"{excerpt(remarks[0])} in the header is not a known currency, so the amounts "
                f"count as {currencies.default.code or 'money without one'}. "
                "If they are in another, write its code there."
            )
        self._source.place = 0

    def codes(self, cells: list[str]) -> tuple[str, str]:
        """The code of a row's currency, and the code in its currency column."""
        currencies, named = self._currencies, cell_at(cells, self._currency)
        signs = [self.amounts.sign(cells[n]) for n in self._columns] if self.amounts.signs else ()
        code = (
            currencies.agreed(named, *signs) if any(signs) else currencies.code(named or self._unit)
        )
        if not code:
            code = currencies.default.code
            if self._others_name_one and not named:
                self._source.warn(
                    "No currency is named, unlike in other rows, so it counts as "
                    f"{code or 'money without one'}. Fill it in.",
                    NAME_ONE,
                )
        elif named and self._unit_in_header and code not in codes_of(self._unit_in_header):
            self._source.warn(
                f"The amount counts as {code}, as its row says, though the header says "
                f"{excerpt(self._unit_in_header)}.",
                GiveRole("To go by the header, and leave out the column of currencies", "ignore"),
            )
        return code, currencies.code(named)
