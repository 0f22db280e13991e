"""The rows of a bank's or a card's statement."""

import datetime
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from ledger_tui.formats.picks import bank_labels as labels
from ledger_tui.formats.picks.pick_ids import PickIds
from ledger_tui.formats.picks.statement_columns import ColumnFinder, StatementColumns, date_part
from ledger_tui.formats.source import LEFT_OUT_AS_ZERO, Source, T
from ledger_tui.formats.tables.cell_amounts import Amounts, is_amount
from ledger_tui.formats.tables.cell_currencies import FINE
from ledger_tui.formats.tables.cell_dates import Dates, is_date
from ledger_tui.formats.tables.labels import label_key
from ledger_tui.formats.tables.table import CellRow, CellTable, Number, cell_at
from ledger_tui.model.books.findings import FormatError, GiveRole, SetOption
from ledger_tui.model.books.pick_rows import BankHabits, Figure, FileRow, PickFile, RowDoubt
from ledger_tui.model.books.read_options import DATE_ORDER, DECIMAL, ReadOption
from ledger_tui.model.limits import MAX_NOTE_LENGTH
from ledger_tui.model.member import derived_id
from ledger_tui.model.signs import codes_of
from ledger_tui.model.text import fold_for_id, visible

Recall = Callable[[str], BankHabits]
"""Given a bank's hash, what was said about its statements before."""

_SIDE_AT_END = re.compile(r"(.*\d\D{0,4}?) ?\b(CR|DR|DB|[SHCD])\.?", re.IGNORECASE)


class _Transaction(NamedTuple):
    cells: list[str]
    fine: int
    """As written, except that the debit and credit columns make it negative and positive."""
    sign: str
    way: int
    """-1 if a word says that money went out, 1 if in, and otherwise 0."""
    date: datetime.date | None
    doubt: RowDoubt | None


def read(table: CellTable, above: Sequence[CellRow], recall: Recall) -> PickFile:
    """`above` are the lines about the account that stand over the header."""
    source, bank = table.source, _bank_of(table)
    table.show_roles({})
    earlier, options = recall(bank), source.options
    remedy = GiveRole("To name one by its header or number")
    chosen = tuple((role, table.column_called(header, remedy)) for role, header in options.columns)
    kept = [(r, n) for r, n in earlier.columns if all(r != s and n != m for s, m in chosen)]
    if {"amount", "debit"} & {role for role, _ in chosen}:
        kept = [(role, n) for role, n in kept if role not in ("amount", "debit", "credit")]
    habits = BankHabits(
        (*chosen, *(pair for pair in kept if pair[1] < table.width)),
        options.spending or earlier.spending,
        options.date_order or earlier.date_order,
        options.decimal or earlier.decimal,
    )
    columns = ColumnFinder(table, habits.columns).find()
    table.show_roles(columns.roles)
    table.use([columns.date, *columns.money], ignored=range(len(table.header)))
    lines = _lines(table, columns, habits)
    spending = _spending(lines, columns, habits.spending)
    unit = labels.key_and_unit(table.header[columns.money[0]])[1] or _currency_above(above)
    ids, unbooked_ids = PickIds(bank), PickIds("")
    rows = []
    for line in source.each(lines, until=1):
        texts = [fold_for_id(line.cells[column]) for column in columns.texts]
        # A pending row may come back with another date, and must then be seen to be alike.
        is_booked = line.date and line.doubt is not RowDoubt.PENDING
        meaning = (line.date, line.fine, line.way, *texts)
        row_id = (ids if is_booked else unbooked_ids).next(*meaning)
        rows.append(_row(row_id, line, columns, spending, unit))
    return PickFile("Statement", rows, source.warnings(), bank, habits, spending, source.table)


def _bank_of(table: CellTable) -> str:
    """Without a header, all that tells one bank's file from another's is where its dates are."""
    dated = [bool(cells) and is_date(date_part(cells[-1])) for cells in table.samples]
    is_blank = table.header[0] == "Column 1"
    return derived_id(*table.keys[: table.width], *(dated if is_blank else ()))


def _amount_and_side(cell: str) -> tuple[str, int]:
    """`12.50 CR` is 12.50 that came in."""
    spaced = re.sub(r"(?<=\d)(?=[A-Za-z])", " ", cell[:80])
    if type(cell) is not Number and (found := _SIDE_AT_END.fullmatch(spaced)):
        return found[1].strip(), labels.way_of(found[2])
    return cell, 0


def _as_last_time(
    source: Source, option: ReadOption, answer: str | None, reader: Callable[[], T]
) -> T:
    """An earlier answer counts only where the file leaves the question open."""
    try:
        return reader()
    except FormatError as error:
        if not (answer and isinstance(error.remedy, SetOption) and error.remedy.option is option):
            raise
    source.options = replace(source.options, **{option.key: answer})  # type: ignore[arg-type]
    return reader()


def _lines(table: CellTable, columns: StatementColumns, habits: BankHabits) -> list[_Transaction]:
    source = table.source
    read_amounts = partial(
        Amounts.of, table, columns.money, amounts_in=lambda cell: _amount_and_side(cell)[:1]
    )
    amounts = _as_last_time(source, DECIMAL, habits.decimal, read_amounts)
    days = {date_part(cell): line for cell, line in table.cells(columns.date).items()}
    days = {text: line for text, line in days.items() if is_date(text)}
    dates = _as_last_time(source, DATE_ORDER, habits.date_order, lambda: Dates(source, days))
    usual = {column: _usual_sign(table, column) for column in columns.money}
    lines = []
    for cells in table.each(until=0.7):
        day = date_part(cells[columns.date])
        date = dates.read(day) if day in days else None
        filled = {n: _amount_and_side(cells[n]) for n in columns.money if cells[n].strip("-–")}
        if not filled:
            if date:
                source.warn("Left out, because it has no amount.")
            continue
        if _is_summary(cells, columns, date) or not (
            date or all(is_amount(text) for text, _ in filled.values())
        ):
            source.warn("Left out, as a line about the account.")
            continue
        values = {n: amounts.fine(text) for n, (text, _) in filled.items()}
        if not (values := {n: value for n, value in values.items() if value}):
            source.warn(LEFT_OUT_AS_ZERO)
            continue
        column, fine = next(iter(values.items()))
        text, way = filled[column]
        if column != columns.amount:
            fine, way = fine * usual[column] * (-1 if column == columns.debit else 1), 0
        else:
            way = way or labels.way_of(cell_at(cells, columns.direction))
        doubt = RowDoubt.SEVERAL_AMOUNTS if len(values) > 1 else _doubt(cells, columns, date)
        lines.append(_Transaction(cells, fine, amounts.sign(text), way, date, doubt))
    return lines


def _usual_sign(table: CellTable, column: int) -> int:
    """Some banks write their debits with a minus. One with the other sign is then a reversal."""
    cells = [cell for cell in table.samples[column] if re.search("[1-9]", cell)]
    return -1 if 2 * sum(bool(re.search("[-−–(]", cell)) for cell in cells) > len(cells) else 1


def _is_summary(cells: list[str], columns: StatementColumns, date: datetime.date | None) -> bool:
    places = columns.notes if date else range(len(cells))
    words = [key for n in places if (key := label_key(cells[n])) and not is_amount(cells[n])]
    if date:  # Total is also a petrol station.
        return bool(words and labels.SUMMARY.fullmatch(words[0]) and words[0] != "total")
    return not words or any(map(labels.SUMMARY.fullmatch, words))


def _doubt(
    cells: list[str], columns: StatementColumns, date: datetime.date | None
) -> RowDoubt | None:
    status = label_key(cell_at(cells, columns.status) or cells[columns.date])
    if labels.FAILED.search(status):
        return RowDoubt.FAILED
    if labels.PENDING.search(status) or labels.PENDING.search(label_key(cells[columns.date])):
        return RowDoubt.PENDING
    if not date:
        return RowDoubt.NO_DATE
    return RowDoubt.FEE if re.search("[1-9]", cell_at(cells, columns.fee)) else None


def _spending(lines: Sequence[_Transaction], columns: StatementColumns, asked: str | None) -> str:
    """The sign of money spent, or nothing if each row says which way its money went."""
    if columns.amount is None:
        return ""
    negative = sum(line.fine < 0 for line in lines)
    ways = {line.way for line in lines}
    if columns.direction is not None and not negative and ways != {0}:
        return ""
    if asked:
        return asked
    if not negative and ways - {0}:  # Only one side is marked, as with CR on a card.
        return "" if 0 not in ways else "negative" if -1 in ways else "positive"
    votes = sum(
        (line.way or labels.way_of(cell_at(line.cells, columns.kind)))
        * (1 if line.fine > 0 else -1)
        for line in lines
    )
    if votes:
        return "negative" if votes > 0 else "positive"

    def says(words: re.Pattern[str], sign: int) -> bool:
        texts = (line.cells[n] for line in lines if line.fine * sign > 0 for n in columns.texts)
        return any(words.search(label_key(text)) for text in texts)

    if 2 * negative == len(lines) and says(labels.MONEY_BACK, -1) and not says(labels.WAGES, 1):
        return "positive"
    # Most rows are purchases. An account with a running balance, or with wages, is no credit card.
    is_negative = 2 * negative >= len(lines) or (
        negative and (columns.has_balance or says(labels.WAGES, 1))
    )
    return "negative" if is_negative else "positive"


def _currency_above(above: Sequence[CellRow]) -> str:
    for _, cells, _ in above:
        words = [word.strip() for cell in cells for word in cell.split(":") if word.strip()]
        if words[1:] and label_key(words[0]) in labels.CURRENCY and codes_of(words[1]):
            return words[1]
    return ""


def _row(
    row_id: str, line: _Transaction, columns: StatementColumns, spending: str, unit: str
) -> FileRow:
    cells, doubt = line.cells, line.doubt
    if line.way and line.fine > 0 and (not spending or columns.direction is None):
        spent = -line.way * line.fine
    else:
        spent = line.fine if spending == "positive" else -line.fine
        if not spending and columns.amount is not None:
            spent, doubt = line.fine, doubt or RowDoubt.DIRECTION
        elif line.way * spent > 0:
            doubt = doubt or RowDoubt.DIRECTION
    sign = visible(cell_at(cells, columns.currency)[:20]) or line.sign or unit
    if sign and line.sign and not set(codes_of(sign)) & set(codes_of(line.sign)):
        doubt = doubt or RowDoubt.CURRENCY
    figure = Figure((Decimal(spent) / FINE,), sign, tuple(codes_of(sign)))
    note = next((cells[column] for column in columns.notes if cells[column]), "")
    note = " ".join(visible(note[:MAX_NOTE_LENGTH]).split())
    text = visible(" · ".join(filter(None, cells))[:MAX_NOTE_LENGTH])
    said = [cells[n] for n in (*columns.money, *columns.texts) if cells[n] and cells[n] != note]
    gist = visible(" · ".join(said)[:MAX_NOTE_LENGTH])
    return FileRow(row_id, line.date, text, note, (figure,), doubt=doubt, gist=gist)
