"""A table with a row for each bill: who paid, how much, and in one of three ways who it was for.

That is a list of names, or a column for each person, or nothing, which means everyone who paid.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property

from ledger_tui.formats.building.builder import RowHeading
from ledger_tui.formats.building.ids import in_id
from ledger_tui.formats.sheets.layout import Layout
from ledger_tui.formats.sheets.name_lists import NameList, NameLists
from ledger_tui.formats.sheets.person_cells import Meaning, PersonCells, as_spent
from ledger_tui.formats.sheets.sheet_rows import SheetRows
from ledger_tui.formats.source import LEFT_OUT_AS_ZERO
from ledger_tui.formats.tables.cell_amounts import is_amount
from ledger_tui.formats.tables.cell_currencies import CENT, FINE
from ledger_tui.formats.tables.cell_ticks import is_no
from ledger_tui.formats.tables.labels import is_total_label
from ledger_tui.formats.tables.money_columns import is_per_person
from ledger_tui.formats.tables.table import CellTable, cell_at, picker
from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.findings import GiveRole
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold_for_id

Fine = int | Fraction


def read(table: CellTable, layout: Layout) -> Reading:
    return _BillSheet(table, layout).read()


class _BillSheet:
    def __init__(self, table: CellTable, layout: Layout) -> None:
        self._table, self._layout, self._source = table, layout, table.source
        self._rows = SheetRows(table, layout, "Table of bills")
        self._builder = builder = self._rows.builder
        self._people = PersonCells(table, layout, builder) if layout.people else None
        self._amount_at = amount_at = layout.get("amount")
        money_columns = [] if amount_at is None else [amount_at]
        if self._people and self._people.meaning is not Meaning.WEIGHTS:
            money_columns += self._people.columns
        self._money_cells = picker(money_columns)
        self._sharer_cells = picker(layout.columns.get("for", []))
        self._money = self._rows.money(money_columns)
        self._summed = money_columns if amount_at is None else [amount_at]
        self._is_each = amount_at is not None and is_per_person(table.header[amount_at])
        self._names = NameLists(builder, *self._name_cells())
        self._sum: Fine = 0
        self._is_below_total = False

    def _name_cells(self) -> tuple[dict[str, int], dict[str, int]]:
        """The cells that name payers and sharers. A title or a sum has no say in who "All" is."""
        payers: dict[str, int] = {}
        sharers: dict[str, int] = {}
        payer_at = self._layout["payer"]
        for line, cells in self._table.numbered():
            if (payer := cells[payer_at]) and any(self._money_cells(cells)):
                payers.setdefault(payer, line)
                sharers.setdefault(self._sharers_text(cells), line)
        sharers.pop("", None)
        return payers, sharers

    def _sharers_text(self, cells: list[str]) -> str:
        """The names may be spread over columns such as "Person 1" and "Person 2"."""
        return ";".join(filter(None, self._sharer_cells(cells)))

    def read(self) -> Reading:
        source, layout = self._source, self._layout
        if self._is_each:
            source.warn(
                f"{excerpt(self._table.header[layout['amount']])} was read as what each person "
                "owes, not as the whole bill."
            )
        read_cells = picker(list(layout.roles))
        for cells in self._table.each(until=0.7):
            if not any(read_cells(cells)) or self._is_left_out(cells):
                continue
            if self._is_below_total:
                source.warn("Read as a bill, though it stands below a total.")
            self._read_bill(cells)
        self._names.warn_if_payers_never_share()
        return self._rows.finish(self._money, [] if self._is_each else self._summed)

    def _is_left_out(self, cells: list[str]) -> bool:
        """Whether the row is a total, a title or a bill without an amount. Each gets a warning."""
        source, payer = self._source, cells[self._layout["payer"]]
        if not any(self._money_cells(cells)):
            source.warn("Left out, because it has no amount.")
            return True
        if payer and not is_total_label(payer):
            return False
        text = cell_at(cells, self._amount_at)
        stated = self._money.amounts.value(text) if is_amount(text) else None
        is_the_sum = stated is not None and abs(round(stated - self._sum)) < CENT
        if not is_the_sum and payer.lower() in ("sum", "suma", "soma", "summa"):
            return False  # These are also names.
        if is_the_sum or any(map(is_total_label, cells)):
            self._rows.leave_out_total()
            self._is_below_total = True
        elif self._is_below_total or (not text and source.place == self._table.lines[-1]):
            source.warn("Left out, as it has no payer and stands below the bills.")
        else:
            where = self._table.where("", [self._layout["payer"]])
            raise LedgerError(f"The payer is missing{where}. Fill it in, or remove the row.")
        return True

    def _read_bill(self, cells: list[str]) -> None:
        layout, builder = self._layout, self._builder
        text = cell_at(cells, self._amount_at)
        amount = self._money.amounts.value(text) if text else None
        self._sum += amount or 0
        if self._rows.is_repaid():
            return
        if amount == 0:
            self._source.warn(LEFT_OUT_AS_ZERO)
            return
        payers = self._names.payers(cells[layout["payer"]])
        if self._people:
            if payers.sharing.weights[0][0] not in self._people.members:
                payer = excerpt(cells[layout["payer"]])
                self._source.warn(f"{payer} paid but has no column, and so has no share.")
            own_cells = self._people.of_row(cells)
            if amount is None or not self._people.are_weights(own_cells):
                self._read_amounts(cells, own_cells, amount, payers)
                return
            sharers = self._people.sharers(tuple(own_cells))
            if self._is_each and sharers.weights[0][1] * FINE == abs(amount):
                sharers = sharers._replace(written=())  # The cells only repeat the amount.
        else:
            self._rows.warn_of_split_amount(cells)
            sharers = self._sharers(cells)
        sharers = self._names.with_payers(payers, sharers)
        assert amount is not None  # Rows with no amount at all were left out.
        heading = self._heading(cells, amount, payers, sharers.meaning)
        if self._is_each:
            amount = sharers.whole_bill(amount)
        builder.add_bill(heading, self._rows.sign * amount, payers.sharing.weights, sharers.sharing)

    def _sharers(self, cells: list[str]) -> NameList:
        if cell := self._sharers_text(cells):
            return self._names.sharers(cell)
        everyone, names = self._names.everyone
        if "for" in self._layout:
            self._source.warn(f"It does not say who it is for, so everyone shares it: {names}.")
        else:
            self._source.warn_of_file(
                "The table does not say who each bill is for, so all are split evenly among "
                f"those who paid: {names}. Someone who never paid is not seen.",
                GiveRole("If a column names the sharers", "for"),
            )
        return everyone

    def _read_amounts(
        self, cells: list[str], own_cells: Sequence[str], amount: Fine | None, payers: NameList
    ) -> None:
        assert self._people
        if len(payers.sharing.weights) > 1:
            raise LedgerError("Several people paid. Give each of them a row of their own.")
        [(payer, _)], meaning = payers.sharing.weights, self._people.meaning
        if blanks := set(filter(is_no, set(own_cells))):
            own_cells = ["" if cell in blanks else cell for cell in own_cells]
        shares = self._amounts_by_member(own_cells)
        heading = self._heading(cells, amount, payers, in_id(shares))
        if self._rows.sign < 0:
            spent = as_spent(list(shares.values()), amount or sum(shares.values()))
            amount, shares = amount and -amount, dict(zip(shares, spent, strict=True))
        if meaning is Meaning.NETS:
            gain = shares.get(payer, 0)
            # Some sheets count what each owes as positive. The payer's own sign tells which.
            sign = -1 if gain * (amount or 1) >= 0 else 1
            amount = amount or -sign * gain
            shares = {member: sign * net for member, net in shares.items()}
            shares[payer] = shares.get(payer, 0) + amount
        elif amount is None or self._is_each:
            if amount and not _has_a_multiple(shares.values(), amount):
                raise LedgerError(
                    "The amount is for each person, but the numbers under people's names may be "
                    "shares or amounts. Give the amount of the whole bill instead."
                )
            amount = sum(shares.values())
            # Thirds that a spreadsheet worked out add up to 99.9999999.
            amount = amount if isinstance(amount, int) else round(round(amount), -1)
        elif meaning is Meaning.OWED_TO_PAYER and payer not in shares:
            shares[payer] = max(amount - sum(shares.values()), 0)
        if not amount:
            if any(shares.values()):
                raise LedgerError("The amounts under people's names cancel out. Correct them.")
            self._source.warn(LEFT_OUT_AS_ZERO)
            return
        shares = {member: share for member, share in shares.items() if share}
        self._builder.add_shares(heading, {payer: amount}, shares)

    def _heading(
        self, cells: list[str], amount: Fine | None, payers: NameList, sharers: list[str]
    ) -> RowHeading:
        layout, entry_id = self._layout, self._builder.entry_id
        code, stated_code = self._money.codes(cells)
        date, note, category = self._rows.details(cells)
        if numbers := self._as_splitwise(cells):
            words = cells[1 if layout["amount"] == 3 else layout["note"]]
            found = entry_id("splitwise", date, stated_code, amount, fold_for_id(words), *numbers)
        else:
            meaning = (fold_for_id(note), *payers.meaning, "for", *sharers)
            found = entry_id("sheet", date, stated_code, amount, *meaning)
        return RowHeading(found, date, code, note, category)

    def _as_splitwise(self, cells: list[str]) -> list[str]:
        """Release 1.0.0 took sheets with Splitwise's columns for its exports.

        Their rows keep the ids that it gave them, made of these numbers, so none counts twice.
        """
        if not self._people or not self._has_splitwise_columns:
            return []
        own_cells = self._people.of_row(cells)
        if not all(map(is_amount, filter(None, set(own_cells)))):
            return []
        return in_id(self._amounts_by_member(own_cells))

    def _amounts_by_member(self, own_cells: Sequence[str]) -> dict[str, Fine]:
        assert self._people
        values = zip(self._people.members, self._money.amounts.values(own_cells), strict=True)
        return {member: value for member, value in values if value}

    @cached_property
    def _has_splitwise_columns(self) -> bool:
        places = [self._layout.get(role) for role in ("date", "amount", "currency")]
        labels = {"date", "description", "category", "cost", "currency"}
        return places == [0, 3, 4] or (labels <= set(self._table.keys) and "note" in self._layout)


def _has_a_multiple(shares: Iterable[Fine], price: Fine) -> bool:
    """Whether someone owes the price, once or several times. So it is if nobody owes anything."""
    times = [Fraction(share, price) for share in shares if share]
    return not times or any(abs((each - round(each)) * price) <= CENT for each in times)
