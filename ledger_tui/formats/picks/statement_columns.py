"""Which row of a statement is its header, and which column is which."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ledger_tui.formats.picks import bank_labels as labels
from ledger_tui.formats.tables.cell_amounts import is_amount, sign_of
from ledger_tui.formats.tables.cell_dates import is_date
from ledger_tui.formats.tables.labels import label_key, labelled
from ledger_tui.formats.tables.table import CellRow, CellTable, mostly
from ledger_tui.model.books.findings import GiveRole

_MOST_COLUMNS = 200


def keys_in(cells: Sequence[str]) -> list[str]:
    return [labels.key_and_unit(cell)[0] for cell in cells[:_MOST_COLUMNS]]


def date_part(cell: str) -> str:
    """The cell, without a time that the reader of dates does not know, as in `15.06.26 13.55`."""
    first = cell.partition(" ")[0].rstrip(",")
    return first if len(first) >= 6 and not first.isalpha() and first[-1].isdigit() else cell


def is_date_key(key: str) -> bool:
    known = (*labels.PURCHASE_DATE, *labels.BOOKING_DATE, *labels.VALUE_DATE)
    return key in known or bool(labels.DATE.search(key))


def is_amount_key(key: str) -> bool:
    is_other = labels.FOREIGN.search(key) or labels.BALANCE.search(key)
    is_side = key in labels.DEBIT or key in labels.CREDIT
    return key in labels.AMOUNT or bool(
        labels.AMOUNT_STEM.search(key) and not (is_other or is_side)
    )


def _is_dated(row: CellRow) -> bool:
    cells = row.cells[:_MOST_COLUMNS]
    return any(is_date(date_part(c)) and (len(c) == 8 or not is_amount(c)) for c in cells if c)


def _is_data(row: CellRow) -> bool:
    return _is_dated(row) and any(map(is_amount, row.cells[:_MOST_COLUMNS]))


def known_header(head: Sequence[CellRow]) -> int | None:
    """The place of the first row that names a date and an amount."""
    for position, row in enumerate(head):
        keys = keys_in([c for c in row.cells[:_MOST_COLUMNS] if any(map(str.isalpha, c))])
        has_money = any(is_amount_key(key) or key in labels.DEBIT for key in keys)
        if has_money and any(map(is_date_key, keys)) and not _is_dated(row):
            return position
    return None


def table_start(head: Sequence[CellRow]) -> tuple[int, bool] | None:
    """Where a table with unknown labels begins, and whether that row is a header."""
    data = [position for position, row in enumerate(head) if _is_data(row)]
    if not data:
        return None
    width = max(len(head[position].cells) for position in data)
    first = next(position for position in data if len(head[position].cells) >= width - 1)
    # Rows that are pending have an amount but no date.
    while (
        first and len(head[first - 1].cells) >= width and any(map(sign_of, head[first - 1].cells))
    ):
        first -= 1
    above = head[first - 1].cells if first else []
    is_header = sum(map(bool, above)) >= max(sum(map(bool, head[first].cells)) - 1, 2)
    return (first - 1, True) if is_header and not _is_dated(head[first - 1]) else (first, False)


@dataclass(frozen=True)
class StatementColumns:
    date: int
    amount: int | None
    debit: int | None
    credit: int | None
    direction: int | None
    kind: int | None
    """A column such as Type, in which only some words say which way the money went."""
    currency: int | None
    fee: int | None
    status: int | None
    has_balance: bool
    notes: Sequence[int]
    """The first of these that is filled in a row is its note."""
    texts: Sequence[int]
    """The cells that tell a purchase from another, whichever was chosen as the note."""

    @property
    def money(self) -> list[int]:
        return [each for each in (self.amount, self.debit, self.credit) if each is not None]

    @property
    def roles(self) -> dict[int, str]:
        named = {role: getattr(self, role) for role in ("date", "amount", "debit", "credit")}
        named |= {"direction": self.direction, "currency": self.currency}
        named |= {"note": next(iter(self.notes), None)}
        return {column: role for role, column in named.items() if column is not None}


class ColumnFinder:
    """`chosen` are the roles that someone gave. The others go by the labels and the cells."""

    def __init__(self, table: CellTable, chosen: Sequence[tuple[str, int]]) -> None:
        self._table, self._chosen = table, chosen
        self._keys = keys_in(table.header[: table.width])
        self._free = [n for n in range(len(self._keys)) if n not in {c for _, c in chosen}]

    def find(self) -> StatementColumns:
        date = self._first("date", self._dates())
        amount, debit, credit = self._money()
        money = next((each for each in (amount, debit, credit) if each is not None), None)
        if date is None or money is None:
            found = {date: "date", money: "amount"}
            self._table.show_roles({n: role for n, role in found.items() if n is not None})
            missing = [role for role, n in (("date", date), ("amount", money)) if n is None]
            raise self._table.source.refusal(
                f"No column is known to hold the {' or the '.join(missing)}.",
                *(GiveRole(f"To name the {role}'s", role) for role in missing),
                *([] if self._named(labels.DETAILS) else [GiveRole("For the shop's", "note")]),
            )
        everywhere = range(len(self._keys))
        texts = self._texts(everywhere)
        notes = [n for role, n in self._chosen if role == "note"] or self._texts(self._free)
        if not notes:
            notes = [n for n in self._free if n != date and self._table.holds(n, _is_wordy)][:1]
        return StatementColumns(
            date,
            amount,
            debit,
            credit,
            self._first("direction", self._directions()),
            next(iter(self._named(labels.TYPE)), None),
            self._first("currency", self._currencies(money)),
            next(iter(self._named(labels.FEE)), None),
            next(iter(self._named(labels.STATUS)), None),
            any(map(labels.BALANCE.search, self._keys)),
            notes,
            sorted(texts[:2] or notes),
        )

    def _first(self, role: str, found: Sequence[int]) -> int | None:
        return next((n for each, n in self._chosen if each == role), next(iter(found), None))

    def _named(self, keys: Sequence[str], among: Collection[int] | None = None) -> list[int]:
        """The columns that have one of these labels, the best first."""
        return labelled(self._keys, keys, self._free if among is None else among)

    def _dates(self) -> list[int]:
        """The day of the purchase goes before the day of the booking, and that before the rest."""
        found = [n for n in self._free if is_date_key(self._keys[n])]
        dated = [n for n in found if any(is_date(date_part(c)) for c in self._table.samples[n])]
        undated = [n for n in found if all(map(_is_pending, self._table.samples[n]))]
        return sorted(
            dated or undated,
            key=lambda n: (
                self._keys[n] not in labels.PURCHASE_DATE,
                self._keys[n] in labels.VALUE_DATE,
            ),
        )

    def _money(self) -> tuple[int | None, int | None, int | None]:
        amount, debit, credit = (self._first(role, []) for role in ("amount", "debit", "credit"))
        if amount is not None:
            return amount, None, None
        is_chosen = debit is not None or credit is not None
        debit = self._first("debit", self._numeric(self._named(labels.DEBIT)))
        credit = self._first("credit", self._numeric(self._named(labels.CREDIT)))
        if is_chosen or (debit is not None and credit is not None):
            return None, debit, credit
        amount = self._amount()
        return (None, debit, None) if amount is None else (amount, None, None)

    def _numeric(self, columns: Sequence[int]) -> list[int]:
        samples = self._table.samples
        return [n for n in columns if mostly(lambda c: not c.isalpha(), samples[n])]

    def _amount(self) -> int | None:
        header, own = self._table.header, self._table.source.options.currency
        # A remark in brackets is no part of a key, but may say "foreign currency".
        plain = [n for n in self._free if not labels.FOREIGN.search(_with_remarks(header[n]))]
        found = self._numeric([n for n in plain if is_amount_key(self._keys[n])])
        found = [n for n in found if self._table.samples[n]] or found[:1]
        if best := self._named(labels.AMOUNT, found):
            found = [n for n in best if self._keys[n] == self._keys[best[0]]]
        if own and found[1:]:
            found = [n for n in found if labels.key_and_unit(header[n])[1] == own.code] or found
        if found[1:]:
            names = tuple(self._table.names[n] for n in found)
            raise self._table.source.refusal(
                f"Each of {self._table.quoted(*found)} may be what the account was charged.",
                GiveRole("To choose one", "amount", names),
            )
        return next(iter(found), None)

    def _directions(self) -> list[int]:
        samples = self._table.samples
        worded = [n for n in self._free if samples[n] and all(map(labels.way_of, samples[n]))]
        texts = self._texts(self._free)[:1]
        return [*self._named(labels.DIRECTION), *(n for n in worded if n not in texts)]

    def _currencies(self, amount: int) -> list[int]:
        """Not that of the original amount, which stands right after that amount."""

        def is_another_amounts(column: int) -> bool:
            before = self._keys[column - 1] if column else ""
            is_other = labels.AMOUNT_STEM.search(before) or labels.FOREIGN.search(before)
            return bool(is_other) and abs(column - amount) != 1 and column - 1 != amount

        found = self._named(labels.CURRENCY)
        found = [
            n for n in found if self._table.holds(n, lambda cell: not any(map(str.isdigit, cell)))
        ]
        if labels.key_and_unit(self._table.header[amount])[1]:
            return []
        return sorted(
            (n for n in found if not is_another_amounts(n)),
            key=lambda n: (self._keys[n] not in labels.ACCOUNT_CURRENCY, abs(n - amount - 0.1)),
        )

    def _texts(self, among: Collection[int]) -> list[int]:
        stems = [n for n in among if labels.DETAILS_STEM.search(self._keys[n])]
        found = [*self._named(labels.SHOP, among), *self._named(labels.DESCRIPTIONS, among)]
        return list(dict.fromkeys([*found, *stems, *self._named(labels.DETAILS, among)]))


def _with_remarks(label: str) -> str:
    return label_key(label.replace("(", " ").replace("[", " "))


def _is_wordy(cell: str) -> bool:
    return sum(map(str.isalpha, cell)) > 3 and not is_date(cell) and not is_amount(cell)


def _is_pending(cell: str) -> bool:
    return bool(labels.PENDING.search(label_key(cell)))
