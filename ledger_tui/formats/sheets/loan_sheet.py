"""A table of loans: borrower, lender and amount. A row with several borrowers is a shared bill."""

from ledger_tui.formats.building.builder import RowHeading
from ledger_tui.formats.building.ids import member_id_for
from ledger_tui.formats.sheets.layout import Layout
from ledger_tui.formats.sheets.name_lists import NameLists
from ledger_tui.formats.sheets.sheet_rows import SheetRows
from ledger_tui.formats.sheets.vocabulary import FIRST_LOAN_LABELS
from ledger_tui.formats.source import LEFT_OUT_AS_ZERO
from ledger_tui.formats.tables.labels import find_columns, is_total_label, keys_without_units
from ledger_tui.formats.tables.money_columns import is_per_person
from ledger_tui.formats.tables.table import CellTable, cell_at
from ledger_tui.model.books.book import Reading
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold_for_id


def has_first_labels(header: list[str], _below: object = None) -> bool:
    found = find_columns(keys_without_units(header), FIRST_LOAN_LABELS)
    return {"borrower", "lender", "amount"} <= found.keys()


def read(table: CellTable, layout: Layout) -> Reading:
    source, rows = table.source, SheetRows(table, layout, "Table of loans")
    borrower_at, lender_at, amount_at = layout["borrower"], layout["lender"], layout["amount"]
    builder, money = rows.builder, rows.money([amount_at])
    names = NameLists(builder, table.cells(lender_at), table.cells(borrower_at), is_loans=True)
    in_id = _columns_in_id(table, layout)
    is_each, read_columns = is_per_person(table.header[amount_at]), list(layout.roles)
    for cells in table.each(until=0.7):
        if not cells[borrower_at] or not cells[lender_at]:
            if any(map(is_total_label, cells)):
                rows.leave_out_total()
            elif any(cells[column] for column in read_columns):
                missing = "lender" if cells[borrower_at] else "borrower"
                where = table.where("", [layout[missing]])
                raise LedgerError(f"The {missing} is missing{where}. Fill it in.")
            continue
        if rows.is_repaid():
            continue
        borrowers, lenders = names.sharers(cells[borrower_at]), names.payers(cells[lender_at])
        is_bill = len(borrowers.sharing.weights) + len(lenders.sharing.weights) != 2
        is_bill = is_bill or borrowers.is_everyone or source.options.payer_shares
        if not is_bill and borrowers.meaning == lenders.meaning:
            raise LedgerError(
                f"{excerpt(cells[borrower_at])} is both borrower and lender. "
                "Correct or remove the row."
            )
        amount, (code, stated_code) = money.amounts.fine(cells[amount_at]), money.codes(cells)
        date, note, category = rows.details(cells)
        if not amount:
            source.warn(LEFT_OUT_AS_ZERO)
            continue
        rows.warn_of_split_amount(cells)
        # Release 1.0.0 took a list for one person. With the same id, the row never counts twice.
        entry_id = builder.entry_id(
            "loan",
            date if "date" in in_id else None,
            stated_code if "currency" in in_id else "",
            member_id_for(cells[borrower_at]),
            member_id_for(cells[lender_at]),
            amount,
            fold_for_id(cell_at(cells, in_id.get("note"))),
        )
        heading, amount = RowHeading(entry_id, date, code, note, category), rows.sign * amount
        if is_bill:
            if not borrowers.is_everyone and len(borrowers.weights) > 1:
                source.warn("The borrower was read as a list of people, who share the amount.")
            sharers = names.with_payers(lenders, borrowers)
            whole = sharers.whole_bill(amount) if is_each else amount
            builder.add_bill(heading, whole, lenders.sharing.weights, sharers.sharing)
            continue
        [(borrower, _)], [(lender, _)] = borrowers.sharing.weights, lenders.sharing.weights
        if borrower == lender:
            raise LedgerError("The borrower is also the lender. Correct or remove the row.")
        if amount < 0:
            source.warn("The amount is negative, so it was read as the borrower paying back.")
            builder.add(Kind.PAYMENT, heading, ((borrower, -amount, 0), (lender, 0, -amount)))
        else:
            builder.add(Kind.LOAN, heading, ((lender, amount, 0), (borrower, 0, amount)))
    names.warn_if_payers_never_share()
    return rows.finish(money, [] if is_each else [amount_at])


def _columns_in_id(table: CellTable, layout: Layout) -> dict[str, int]:
    """A column that release 1.0.0 did not read stays out of the ids of a table that it did."""
    if has_first_labels(table.header):
        return find_columns(keys_without_units(table.header), FIRST_LOAN_LABELS)
    return {role: columns[0] for role, columns in layout.columns.items()}
