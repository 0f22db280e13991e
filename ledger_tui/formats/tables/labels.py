"""What the two hand-made tables, loans and balances, have in common."""

import re

from ledger_tui.formats.tables.amounts import Amounts
from ledger_tui.formats.tables.currencies import Currencies, codes_of, is_currency_sign
from ledger_tui.formats.tables.table import Labels, Table, cell_at, label_key

DATE_LABELS = ("date", "datum", "fecha", "data", "day", "when", "timestamp", "datetime")
CURRENCY_LABELS = (
    "currency",
    "currencycode",
    "ccy",
    "wahrung",
    "devise",
    "moneda",
    "moeda",
    "valuta",
)
CATEGORY_LABELS = ("category", "kategorie", "categorie", "categoria")
NOTE_LABELS = (
    *("note", "notes", "description", "memo", "comment", "comments", "what", "for", "reason"),
    *("title", "details", "purpose", "item", "beschreibung", "notiz", "descripcion", "nota"),
)

_UNIT_IN_LABEL = re.compile(r"(.{1,40}?)[ _,/(\[]+(?:in )?([^ _()\[\]]{1,5})[)\]]?", re.IGNORECASE)


def split_unit(label: str) -> tuple[str, str]:
    """The key and the currency of a label such as "Amount (EUR)" or "balance in €"."""
    match = _UNIT_IN_LABEL.fullmatch(label)
    if match and is_currency_sign(match[2]):
        return label_key(match[1]), match[2]
    return label_key(label), ""


def keys_without_units(header: list[str]) -> list[str]:
    return [split_unit(label)[0] for label in header]


def columns_of(table: Table, labels: Labels) -> dict[str, int]:
    """Where each known column is, with a warning about the others."""
    table.keys = keys_without_units(table.header)
    columns = table.columns(labels)
    table.warn_of_unused(list(columns.values()))
    return columns


class MoneyColumn:
    """A column of amounts, whose currency can be in its own column, the cell or the header."""

    def __init__(
        self, table: Table, amount: int, currency: int | None, currencies: Currencies
    ) -> None:
        self._source = table.source
        self._amount, self._currency = amount, currency
        self._currencies = currencies
        self._amounts = Amounts(table.source, table.cells(amount))
        signs = sorted(self._amounts.signs)
        self._unit = split_unit(table.header[amount])[1]
        # People often mark only the first amounts of a column.
        if not self._unit and len({codes_of(sign)[0] for sign in signs}) == 1:
            self._unit = signs[0]
        self._others_name_one = bool(signs or table.cells(currency))

    def read(self, cells: list[str]) -> tuple[int, str, str]:
        """The amount in fine units, its currency's code, and the code in the currency column."""
        text, named = cells[self._amount], cell_at(cells, self._currency)
        amount = self._amounts.fine(text)
        sign = self._amounts.sign(text) or ("" if named else self._unit)
        code = self._currencies.agreed(named, sign)
        if not code:
            code = self._currencies.default.code
            if self._others_name_one and not named:
                self._source.warn(
                    f"No currency is named, unlike in other rows, so it counts as "
                    f"{code or 'money without one'}. Fill it in, or use --currency."
                )
        return amount, code, self._currencies.code(named)
