"""Tables of what each person gained or lost: balances, and card nights. Positive is owed."""

import datetime
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from ledger_tui.formats.building.builder import RowHeading
from ledger_tui.formats.building.net_entries import Nets
from ledger_tui.formats.sheets.layout import Layout
from ledger_tui.formats.sheets.layout_finding import is_night
from ledger_tui.formats.sheets.sheet_rows import SheetRows
from ledger_tui.formats.sheets.vocabulary import FIRST_BALANCE_LABELS, GAME_LABELS, LABELS
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL
from ledger_tui.formats.tables.cell_amounts import is_amount, is_sum_of_amounts
from ledger_tui.formats.tables.cell_currencies import fine_text
from ledger_tui.formats.tables.cell_dates import Dates, is_date
from ledger_tui.formats.tables.labels import find_columns, is_total_label, keys_without_units
from ledger_tui.formats.tables.table import CellTable, cell_at, picker
from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.findings import FormatError, GiveRole
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError, excerpt


class _Night(NamedTuple):
    """What one entry is for. A table of balances has one for each currency."""

    code: str
    date: datetime.date | None = None
    label: str = ""


def has_first_labels(header: list[str], _below: object = None) -> bool:
    return len(find_columns(keys_without_units(header), FIRST_BALANCE_LABELS)) == 2


def read(table: CellTable, layout: Layout) -> Reading:
    return _BalanceSheet(table, layout).read()


class _BalanceSheet:
    def __init__(self, table: CellTable, layout: Layout) -> None:
        self._table, self._layout, self._source = table, layout, table.source
        keys = keys_without_units(table.header)
        self._net_columns = layout.columns.get("balance", [])
        self._is_wide = len(self._net_columns) > 1 or any(
            is_night(table.header[column]) for column in self._net_columns
        )
        self._is_game = (
            self._is_wide
            or any(role in layout for role in ("buy-in", "cash-out"))
            or any(keys[column] in GAME_LABELS for column in layout.roles)
        )
        # Release 1.0.0 made one entry of such a table. Another id would count it twice.
        is_date_asked = "date" in layout.asked.values()
        self._is_one_entry = (
            has_first_labels(table.header) and not is_date_asked and not self._is_wide
        )
        if self._is_one_entry and (view := table.source.table):
            roles = tuple("" if role == "date" else role for role in view.roles)
            table.source.table = view._replace(roles=roles)
        is_balances = self._is_one_entry or not self._is_game
        self._rows = SheetRows(table, layout, "Table of balances" if is_balances else "Card games")
        self._builder = self._rows.builder
        stakes = [n for role in ("buy-in", "cash-out") for n in layout.columns.get(role, [])]
        self._money = self._rows.money(self._net_columns + stakes)
        self._money_cells = picker(self._net_columns + stakes)
        self._nights: dict[_Night, Nets] = {}
        self._stated_codes: dict[str, str] = {}
        self._sums: Counter[str] = Counter()

    def read(self) -> Reading:
        if self._is_wide:
            self._read_columns_of_nights()
        else:
            self._read_rows()
        builder, totals = self._builder, dict[str, Counter[str]]()
        for (code, date, label), nets in self._entries():
            when = () if self._is_one_entry or not (date or label) else (date or label,)
            meaning = (self._stated_codes[code], *nets.meaning(), *when)
            entry_id = builder.entry_id("balances", *meaning)
            self._bring_to_zero(nets, code, date or label)
            totals.setdefault(code, Counter()).update(nets.nets)
            if parts := nets.parts():
                note = label or ("Card night" if self._is_game else "Opening balances")
                kind = Kind.GAME if self._is_game else Kind.OPENING
                builder.add(kind, RowHeading(entry_id, date, code, note), parts)
        return builder.finish(totals)

    def _dates(self) -> Dates | None:
        if "date" not in self._layout or (self._is_one_entry and not self._is_game):
            return None
        if not self._is_one_entry:
            return Dates.of(self._table, self._layout["date"])
        # The dates of one entry change no amount, so they are no reason to refuse the file.
        source, cells = self._source, self._table.cells(self._layout["date"])
        source.options = replace(source.options, dates_matter=False)
        try:
            return Dates(source, cells) if all(map(is_date, cells)) else None
        except FormatError:
            return None

    def _read_rows(self) -> None:
        layout, dates, date = self._layout, self._dates(), None
        for cells in self._table.each(until=0.9):
            name, day = cells[layout["name"]], cell_at(cells, layout.get("date"))
            # The date may stand on a night's first row only.
            if dates and day and not is_total_label(day):
                date = dates.read(day)
            if not any(self._money_cells(cells)) and (self._is_game or not name):
                if name:
                    self._source.warn("Left out, because it has no amount.")
                continue
            (net, buy_in), night = self._result(cells), _Night(self._code(cells), date)
            sums = (self._sums[night.code], self._nights.get(night, Nets()).gap)
            # Somebody may be called Sum, so the label alone does not make a total.
            if self._nights and net in sums and (not name or is_total_label(name)):
                self._source.warn(LEFT_OUT_AS_TOTAL)
                continue
            if (name or net or buy_in) and not self._rows.is_repaid():
                self._add(night, name, net, buy_in)

    def _result(self, cells: list[str]) -> tuple[int, int]:
        """A row's net, and its buy-in."""
        layout, fine = self._layout, self._money.amounts.fine
        net, cash_out = (cell_at(cells, layout.get(role)) for role in ("balance", "cash-out"))
        stakes = [cells[column] for column in layout.columns.get("buy-in", [])]
        is_readable = all(map(is_sum_of_amounts, filter(None, [*stakes, cash_out])))
        if not self._is_game or (net and not is_readable):
            return fine(net), 0
        buy_in, out = sum(map(self._added_up, stakes)), self._added_up(cash_out)
        # Some sheets write a buy-in as money that left the pocket.
        buy_in = abs(buy_in)
        if not net:
            if any(stakes[1:]):
                self._source.warn_of_file("Rebuys were read as amounts, and added to the buy-in.")
            return out - buy_in, buy_in
        if stakes and cash_out and fine(net) != out - buy_in:
            self._source.warn(
                "The result is not the cash-out minus the buy-in. The result is used."
            )
        return fine(net), buy_in

    def _added_up(self, cell: str) -> int:
        """A cell such as 20+20, for a rebuy."""
        fine = self._money.amounts.fine
        if not cell or is_amount(cell):
            return fine(cell or "0")
        return sum(fine(piece.strip()) for piece in cell.split("+"))

    def _read_columns_of_nights(self) -> None:
        table, columns = self._table, self._net_columns
        labels = [table.header[column] for column in columns]
        dates = Dates(self._source, {each: table.header_line for each in labels if is_date(each)})
        nights = [
            (dates.read(label), "") if is_date(label) else (None, table.names[column])
            for label, column in zip(labels, columns, strict=True)
        ]
        for cells in table.each(until=0.9):
            name = cells[self._layout["name"]]
            if is_total_label(name) or (not name and self._source.place == table.lines[-1]):
                self._source.warn(LEFT_OUT_AS_TOTAL)
                continue
            if self._rows.is_repaid():
                continue
            code = self._code(cells)
            for column, (date, label) in zip(columns, nights, strict=True):
                if cells[column]:
                    net = self._money.amounts.fine(cells[column])
                    self._add(_Night(code, date, label), name, net, 0)

    def _code(self, cells: list[str]) -> str:
        code, stated_code = self._money.codes(cells)
        self._stated_codes[code] = stated_code
        return code

    def _add(self, night: _Night, name: str, net: int, buy_in: int) -> None:
        if not name:
            where = self._table.where("", [self._layout["name"]])
            raise LedgerError(f"A name is missing{where}. Fill it in.")
        self._nights.setdefault(night, Nets()).add(self._builder.roster.named(name), net, buy_in)
        self._sums[night.code] += net

    def _entries(self) -> list[tuple[_Night, Nets]]:
        """The nights. Those that only add up together, as across midnight, become one."""
        entries: list[tuple[_Night, Nets]] = []
        unfinished: dict[str, int] = {}
        for night, nets in self._nights.items():
            if (index := unfinished.pop(night.code, None)) is None:
                index = len(entries)
                entries.append((night, nets))
            else:
                first, together = entries[index]
                together.add_all(nets)
                dates = filter(None, (first.date, night.date))
                entries[index] = (first._replace(date=max(dates, default=None)), together)
                if self._is_one_entry:
                    header = self._table.names[self._layout["date"]]
                    remedy = GiveRole("For one a night", "date", (header,))
                    self._source.warn("The table is kept as one entry.", remedy)
                else:
                    self._source.warn(
                        "Some dates do not add up to zero alone, and are kept as one entry."
                    )
            if self._is_one_entry or (entries[index][1].gap and not self._sums[night.code]):
                unfinished[night.code] = index
        return entries

    def _bring_to_zero(self, nets: Nets, code: str, when: object) -> None:
        names, layout = self._table.names, self._layout
        is_one_sided = nets.gap and not min(nets.nets.values()) < 0 < max(nets.nets.values())
        if is_one_sided and not self._is_game and not self._source.options.absorb:
            header = names[layout["balance"]]
            if keys_without_units([header])[0] in LABELS["amount"]:
                paid = f"If {excerpt(header)} is what each person paid, to be split evenly"
                raise self._source.refusal(
                    f"The balances add up to {fine_text(nets.gap)} instead of zero, and none is "
                    f"{'negative' if nets.gap > 0 else 'positive'}.",
                    GiveRole(paid, "payer", (names[layout["name"]],)),
                )
        what = "The results" if self._is_game else "The balances"
        has_others = len(self._nights) > 1 and when and not self._is_one_entry
        nets.absorb(f"{what} of {when}" if has_others else what, code, self._builder)
