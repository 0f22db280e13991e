"""A table with no payer, but a column for each person: of what they paid, or gained and lost."""

from collections import Counter

from ledger_tui.formats.building.builder import Builder, RowHeading
from ledger_tui.formats.building.imported_terms import ONE, sharing_by
from ledger_tui.formats.building.net_entries import Nets, expense_parts
from ledger_tui.formats.sheets.layout import Layout, Shape
from ledger_tui.formats.sheets.sheet_rows import SheetRows
from ledger_tui.formats.tables.cell_currencies import fine_text
from ledger_tui.formats.tables.cell_ticks import is_no
from ledger_tui.formats.tables.labels import is_total_label
from ledger_tui.formats.tables.table import CellTable, cell_at, picker
from ledger_tui.model.books.book import Reading
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold_for_id


def read(table: CellTable, layout: Layout) -> Reading:
    source, is_paid, has_costs = table.source, layout.shape is Shape.PAID, "amount" in layout
    rows = SheetRows(table, layout, "Table of bills" if is_paid else "Table of nets")
    builder, own_cells = rows.builder, picker(list(layout.people))
    members = [builder.roster.add(name) for name in layout.people.values()]
    money = rows.money([*layout.columns.get("amount", []), *layout.people])
    source.warn(
        "Each row is split evenly. A dash means no part in it, but an empty cell shares."
        if is_paid
        else "The numbers under people's names were read as results: positive is owed to them."
    )
    sums: dict[str, Counter[str]] = {}
    for cells in table.each(until=0.7):
        cost, day, note, category = (
            cell_at(cells, layout.get(role)) for role in ("amount", "date", "note", "category")
        )
        texts = own_cells(cells)
        if not any(texts):
            source.warn("Left out, because it has no amounts.")
            continue
        (code, stated_code), nets = money.codes(cells), Nets()
        numbers = ["" if is_paid and is_no(text) else text for text in texts]
        for member, text, net in zip(members, numbers, money.amounts.fines(numbers), strict=True):
            if text:
                nets.add(member, net)
        sheet = sums.setdefault(code, Counter())
        # Splitwise's totals have no cost. Without costs, one row that repeats another is no total.
        is_last = source.place == table.lines[-1] and len(table.lines) > 2
        is_bare = is_last and not day and not note
        is_costless = has_costs and not cost and (is_last or not (note or category))
        is_sum = (is_bare or is_costless) and bool(sheet) and Counter(nets.nets) == sheet
        if is_sum or any(map(is_total_label, (cells[0], day, "" if cost else note))):
            rows.leave_out_total()
            continue
        if has_costs and stated_code and not (cost or note or category):
            raise LedgerError(
                "The row has no cost, like a total, but is not the sum of the rows above it. "
                "Fill in its cost, or remove it."
            )
        sheet.update(nets.nets)
        if rows.is_repaid():
            continue
        date, *_ = rows.details(cells)
        meaning = (date, stated_code, fold_for_id(note), *nets.meaning())
        entry_id = builder.entry_id("paid" if is_paid else "nets", *meaning)
        heading = RowHeading(entry_id, date, code, note, category)
        if not is_paid:
            nets.absorb("The results", code, builder)
        if not any(nets.nets.values()):
            source.warn("Left out, because no money moved.")
        elif is_paid:
            if "(" in "".join(texts):
                raise LedgerError(
                    "An amount in brackets may be a refund, or paid by someone with no share. "
                    "Write a refund with a minus, and give the other a row of its own."
                )
            if cost and money.amounts.fine(cost) != nets.gap:
                raise LedgerError(f"People paid {fine_text(nets.gap)} in all, not {cost}.")
            sharers = [who for who, text in zip(members, texts, strict=True) if not is_no(text)]
            _add_paid(builder, heading, {w: rows.sign * n for w, n in nets.nets.items()}, sharers)
        elif cost:
            parts = expense_parts(money.amounts.fine(cost), list(nets.nets.items()), code, builder)
            builder.add(Kind.EXPENSE, heading, parts)
        else:
            builder.add(Kind.EXPENSE if has_costs else Kind.GAME, heading, nets.parts())
    return rows.finish(money, list(layout.people))


def _add_paid(
    builder: Builder, heading: RowHeading, paid: dict[str, int], sharers: list[str]
) -> None:
    payers = [(who, amount) for who, amount in paid.items() if amount]
    if total := sum(paid.values()):
        builder.add_bill(heading, total, payers, sharing_by(tuple((who, ONE) for who in sharers)))
    else:  # What some paid, the others received.
        builder.add(Kind.PAYMENT, heading, [(who, max(n, 0), max(-n, 0)) for who, n in payers])
