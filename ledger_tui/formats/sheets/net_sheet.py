"""A table with no payer, but a column for each person with what they gained or lost in each row."""

from collections import Counter

from ledger_tui.formats.building.builder import Builder, RowHeading
from ledger_tui.formats.building.net_entries import Nets, expense_parts
from ledger_tui.formats.sheets.layout import Layout
from ledger_tui.formats.sheets.sheet_amounts import Money
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL
from ledger_tui.formats.tables.cell_dates import Dates
from ledger_tui.formats.tables.labels import is_total_label
from ledger_tui.formats.tables.table import CellTable, cell_at, picker
from ledger_tui.model.books.book import Reading
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.text import fold_for_id


def read(table: CellTable, layout: Layout) -> Reading:
    source = table.source
    builder = Builder(source, "Table of nets")
    members = [builder.roster.add(name) for name in layout.people.values()]
    columns = [*layout.columns.get("amount", []), *layout.people]
    money = Money(table, columns, layout.get("currency"), builder.currencies)
    dates, own_cells = Dates.of(table, layout.get("date")), picker(list(layout.people))
    source.warn("The numbers under people's names were read as results: positive is owed to them.")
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
        for member, text, net in zip(members, texts, money.amounts.fines(texts), strict=True):
            if text:
                nets.add(member, net)
        sheet = sums.setdefault(code, Counter())
        # With one row above it, a second one that is the same proves nothing.
        is_bare = not cost if "amount" in layout else not day and not note
        is_last = source.place == table.lines[-1] and len(table.lines) > 2
        is_sum = is_bare and is_last and Counter(nets.nets) == sheet
        if is_sum or any(map(is_total_label, (cells[0], day, "" if cost else note))):
            source.warn(LEFT_OUT_AS_TOTAL)
            continue
        sheet.update(nets.nets)
        date = dates.read(day)
        entry_id = builder.entry_id("nets", date, stated_code, fold_for_id(note), *nets.meaning())
        heading = RowHeading(entry_id, date, code, note, category)
        nets.absorb("The results", code, builder)
        if not any(nets.nets.values()):
            source.warn("Left out, because no money moved.")
        elif cost:
            parts = expense_parts(money.amounts.fine(cost), list(nets.nets.items()), code, builder)
            builder.add(Kind.EXPENSE, heading, parts)
        else:
            builder.add(Kind.EXPENSE if "amount" in layout else Kind.GAME, heading, nets.parts())
    return builder.finish()
