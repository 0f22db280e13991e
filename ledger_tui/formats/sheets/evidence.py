"""What in a table speaks against the layout that was chosen for it.

Headers only suggest a layout. Here it is checked against the cells, and a table that contradicts
it is refused with the remedies that fit. A role that the user gave is not doubted.
"""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import cached_property
from itertools import islice

from ledger_tui.formats.sheets import person_columns
from ledger_tui.formats.sheets.layout import Layout, Shape
from ledger_tui.formats.sheets.name_lists import is_name, looks_like_list
from ledger_tui.formats.sheets.repaid_rows import any_says_repaid, repaid_lines, says_repaid
from ledger_tui.formats.sheets.vocabulary import (
    FRAGMENTS,
    HEAD_COUNTS,
    LABELS,
    PAID,
    SPLITS,
    UNCLEAR_PAIRS,
)
from ledger_tui.formats.tables.cell_amounts import is_amount, rough_sum, rough_value
from ledger_tui.formats.tables.cell_dates import is_date
from ledger_tui.formats.tables.cell_ticks import is_no, is_tick, mark_of
from ledger_tui.formats.tables.labels import is_total_label, keys_without_units, split_unit
from ledger_tui.formats.tables.table import CellTable, cell_at, mostly
from ledger_tui.model.books.findings import FormatError, GiveRole, Remedy, SetOption
from ledger_tui.model.books.read_options import SPENDING
from ledger_tui.model.errors import excerpt, listed
from ledger_tui.model.text import fold

_ROWS_JUDGED = 200
_SHOP_MARK = re.compile(r"\w \d{3}|\*|\.COM?\b")
_NOTES = LABELS["note"] + LABELS["category"] + LABELS["date"]


class Evidence:
    def __init__(self, table: CellTable, layout: Layout) -> None:
        self._table, self._layout, self._source = table, layout, table.source
        self._keys, self._names = keys_without_units(table.header), table.names
        self._quoted = table.quoted
        roles = layout.roles
        self._unread = [n for n in range(table.width) if n not in roles and table.samples[n]]
        rows = islice(table.all_cells(), _ROWS_JUDGED)
        self._rows = [row for row in rows if not any(map(is_total_label, row[:3]))]
        self._who = who = layout.get("payer") if "payer" in layout else layout.get("name")
        self._is_who_guessed = (
            who is not None and who not in layout.asked and self._keys[who] in LABELS["name"]
        )

    @cached_property
    def _who_cells(self) -> Collection[str]:
        """Each distinct cell in the column of payers or of names."""
        return self._table.cells(self._who)

    def check(self) -> None:
        self._source.place = self._table.header_line
        if self._layout.shape is None:
            raise self._no_layout()
        self._source.place = 0
        self._check_who()
        self._check_names_run_on()
        self._check_person_columns()
        self._check_currency()
        self._check_splits()
        self._check_signs()
        self._check_repaid()
        if {"whopaid", "total", "involved"} <= set(self._keys) and not self._layout.people:
            self._source.warn(
                "This looks like a Tricount saved by a downloader. The file has no shares, so "
                "every bill is split evenly. If some were not, import the downloader's JSON."
            )

    def _check_who(self) -> None:
        """A column called "Name" may name each bill, or its sharers, rather than who paid."""
        if (who := self._who) is None or not self._is_who_guessed:
            return
        header = self._quoted(who)
        columns = person_columns.possible(self._table, self._unread)
        is_sure = "buy-in" in self._layout or self._adds_up(self._layout.get("balance"))
        if not is_sure and self._hold_nets(columns, exactly=True):
            raise self._source.refusal(
                f"In each row {self._quoted(*columns)} add up to zero, like people's gains and "
                f"losses, so {header} may not name people.",
                self._give("note", "If it names each bill", who),
            )
        if self._layout.shape is not Shape.BILLS:
            return
        if "date" in self._layout and _are_shops(self._who_cells):
            raise self._source.refusal(
                f"{header} seems to name shops, and not people.",
                self._give("payer", "If they are people who paid", who),
            )
        lists = [row[who] for row in self._rows if looks_like_list(row[who])]
        alone = {fold(row[who]) for row in self._rows}
        is_list = any(fold(re.split("[,;|]", cell)[0]) in alone for cell in lists)
        if is_list and "for" not in self._layout.roles.values():
            raise self._source.refusal(
                f"{header} lists several people for a bill, like its sharers, and no column says "
                "who paid. Add one called “Paid by”.",
                self._give("payer", "If they are who paid", who),
            )

    def _check_names_run_on(self) -> None:
        """Names under an empty header, right after the sharers or the payer, would be lost."""
        layout = self._layout
        # A table without a header has been given one of numbers.
        header = [re.sub(r"^Column \d+$", "", label) for label in self._table.header]
        roles = [role for role in ("for", "borrower", "payer") if role in layout]
        if not roles or layout.people:
            return
        after = max(layout.columns[roles[0]]) + 1
        has_room = not header[after] if after < len(header) else self._table.is_ragged
        if not has_room or after in layout.roles:
            return
        end = next((n for n in range(after, len(header)) if header[n]), None)
        known = set(map(fold, (*self._table.cells(after - 1), *self._who_cells)))
        for line, row in self._table.numbered():
            more = list(filter(None, row[after:end])) if any(row[after : after + 1]) else []
            if not more or not row[after - 1] or any(map(is_amount, more)):
                continue
            is_like_name = more[0].istitle() and more[0].isalpha() and not is_tick(more[0])
            if fold(more[0]) in known or (is_like_name and roles[0] == "for"):
                self._source.place = line
                raise self._source.refusal(
                    f"The names run on past {self._quoted(after - 1)}, into a column with "
                    'no header. Put all who share a bill in one cell, as in "Ana, Ben"'
                    + (", under “For”, and add a column “Paid by”." if roles[0] == "payer" else ".")
                )

    def _check_person_columns(self) -> None:
        layout, people = self._layout, self._layout.people
        guessed = [column for column in people if column not in layout.asked]
        payers = set(map(fold, self._who_cells)) if guessed and "payer" in layout else set()
        sure = [column for column in people if fold(people[column]) in payers]
        guessed = [column for column in guessed if column not in sure]
        if not guessed:
            return
        are_names = all(map(is_name, people.values()))
        confirm = [self._give("for", "If they are all people", *people)] if are_names else []
        if layout.shape is Shape.NETS and not self._hold_nets(list(people)):
            cause = f"{self._quoted(*guessed)} are far from adding up to zero in each row."
            raise self._source.refusal(cause, *self._other_layouts())
        if payers and not sure and (self._is_who_guessed or len(payers) > 1):
            cause = (
                f"{self._quoted(*guessed)} may not be people: nobody under "
                f"{self._quoted(layout['payer'])} is among them."
            )
            raise self._source.refusal(cause, *self._other_layouts(*confirm))
        odd = [n for n in guessed if not is_name(people[n]) or self._is_unlike(n, sure)]
        if odd:
            cause = f"{self._quoted(*odd)} may not be {'people' if odd[1:] else 'a person'}."
            raise self._source.refusal(
                cause, self._give("ignore", "To leave that out", *odd), *confirm
            )

    def _is_unlike(self, column: int, payers: Sequence[int]) -> bool:
        """Whether a column is filled in unlike the payers' own, or spoils the sums of the rows."""
        rows = [row for row in self._rows if _kinds(row, [column])]
        pairs = [(_kinds(row, [column]), _kinds(row, payers)) for row in rows]
        if (alike := [own <= theirs for own, theirs in pairs if theirs]) and not any(alike):
            return True
        others, amount = [n for n in self._layout.people if n != column], self._layout.get("amount")
        if self._layout.shape is Shape.NETS:
            amount = None
        elif amount is None or all(row[column] == "1" or is_tick(row[column]) for row in rows):
            return False
        gaps = [abs(rough_sum(row, others) - rough_value(cell_at(row, amount))) for row in rows]
        slips = [abs(rough_value(row[column])) for row in rows]
        return bool(rows) and max(gaps) < Decimal("0.05") < max(slips)

    def _check_currency(self) -> None:
        """A column of currencies may belong to another amount, such as the one before changing."""
        layout, header = self._layout, self._table.header
        currency, amount = layout.get("currency"), layout.get("amount")
        if currency is None or amount is None or currency in layout.asked:
            return
        unit = split_unit(header[amount])[1]
        is_beside = abs(currency - amount) == 1 and not unit
        for column in (currency - 1, currency + 1):
            is_money = column in self._unread and self._table.holds(column, is_amount)
            if is_beside or not is_money or split_unit(header[column])[1]:
                continue
            words = (*FRAGMENTS["amount"], "total", "original", "local", "foreign")
            is_varied = len({fold(cell) for cell in self._table.cells(currency)} | {fold(unit)}) > 1
            if is_varied and any(word in self._keys[column] for word in words):
                ours, other = self._quoted(amount), self._quoted(column)
                raise self._source.refusal(
                    f"{self._quoted(currency)} may be the currency of {ours} or {other}.",
                    self._give("ignore", f"If it is that of {other}", currency),
                    self._give("currency", f"If it is that of {ours}", currency),
                )

    def _check_splits(self) -> None:
        """An unread column may say that a bill is not shared as it would be read."""
        layout = self._layout
        if layout.shape not in (Shape.BILLS, Shape.PAID) or (layout.people and "payer" in layout):
            return
        payers = {fold(cell_at(row, self._who)) for row in self._rows} - {""}
        for column in self._unread:
            key, header = self._keys[column], self._quoted(column)
            is_sharers = key in LABELS["for"] + HEAD_COUNTS and "for" not in layout
            is_split = any(word in key for word in SPLITS)
            for cell, line in self._table.cells(column).items() if is_sharers or is_split else ():
                if is_sharers and (layout.people or cell.isdigit()):
                    is_odd = cell != str(len(layout.people or payers))
                else:
                    is_odd = is_split and _is_uneven(cell)
                if is_odd:
                    self._source.place = line
                    raise self._source.refusal(
                        f"{excerpt(cell)} under {header} may mean another split than an even one. "
                        'Give each bill a payer, and sharers such as "Ana x2, Ben" in place of '
                        "this column.",
                        self._give("ignore", "To split evenly all the same", column),
                    )

    def _check_signs(self) -> None:
        layout = self._layout
        if self._source.options.spending or layout.shape in (Shape.BALANCES, Shape.NETS):
            return
        columns = layout.columns.get("amount") or list(layout.people)
        sums = [
            total for row in self._rows if abs(total := rough_sum(row, columns)) >= Decimal("0.05")
        ]
        negative = sum(total < 0 for total in sums)
        # A negative loan is a repayment, and a table of loans can hold many of those.
        is_odd = 1 < negative == len(sums) or layout.shape is not Shape.LOANS
        if is_odd and 2 * negative > len(sums) and sum(sums) < 0:
            raise self._source.refusal(
                f"{'All' if negative == len(sums) else 'Most of'} the amounts are negative. "
                "They may be money spent, or refunds in a table where spending is positive.",
                SetOption(SPENDING, "To say which sign spending has"),
            )

    def _check_repaid(self) -> None:
        table, layout = self._table, self._layout
        amount = layout.get("amount") if "amount" in layout else layout.get("balance")
        kinds = [n for n in layout.columns.get("category", []) if self._keys[n] == "type"]
        for column in (n for n in (*self._unread, *kinds) if n not in layout.asked):
            is_flag, is_paid = says_repaid(table.header[column]), self._keys[column] in PAID
            if not is_flag and not is_paid and mostly(is_amount, table.samples[column]):
                continue
            cells = table.cells(column)
            is_sure = is_flag or any_says_repaid(cells)
            is_paid = any(map(is_tick, cells)) if is_paid else any(fold(c) in PAID for c in cells)
            if not is_sure and not is_paid:
                continue
            lines = repaid_lines(table, column, amount)
            rows = [row for line, row in table.numbered() if line in lines]
            values = [rough_value(cell_at(row, amount)) for row in rows]
            sign = -1 if self._source.options.spending == "negative" else 1
            is_refunds = layout.shape is Shape.BILLS and all(sign * each < 0 for each in values)
            named = sum(bool(cell_at(row, self._who)) for row in table.all_cells())
            # "Paid" on every row says only that the shops were, or the buy-ins.
            if is_refunds or (not is_sure and 0 < named <= len(lines)):
                continue
            if lines:
                raise self._some_are_repaid(column, lines, sum(values))

    def _some_are_repaid(self, column: int, lines: dict[int, bool], total: object) -> FormatError:
        header = self._quoted(column)
        unclear = [line for line, is_whole in lines.items() if not is_whole]
        self._source.place = min(unclear or lines)
        count = self._give("ignore", "To count every row in full", column)
        if unclear or (self._layout.shape is Shape.BALANCES and total):
            cause = f"{header} says that some money was paid back, but not from whom "
            return self._source.refusal(f"{cause}to whom. Record that after importing.", count)
        return self._source.refusal(
            f"{header} marks this row as repaid"
            + (f", and {len(lines) - 1:,} more." if len(lines) > 1 else "."),
            self._give("repaid", "To leave out the rows that it marks", column),
            count,
        )

    # A table with no layout, or with one that was refused

    def _no_layout(self) -> FormatError:
        source, table, layout = self._source, self._table, self._layout
        asked = {role for role, _ in source.options.columns}
        pair = next((pair for pair in UNCLEAR_PAIRS if set(pair) <= set(self._keys)), None)
        if len(layout.asked_shapes) > 1:
            return source.refusal("These roles do not go together.", _ANY_ROLE)
        if pair and not asked:
            remedies = [
                GiveRole("For who lent", "lender"),
                GiveRole("For who borrowed", "borrower"),
            ]
            if pair[1] == "payee":
                shops = "If payees are shops, and payers share the bills"
                remedies.append(GiveRole(shops, "note", ("payee",)))
            cause = f"The headers “{pair[0]}” and “{pair[1]}” do not say who lent the money."
            return source.refusal(cause, *remedies)
        has_money = any(table.holds(column, is_amount) for column in range(table.width))
        if table.width < 2 or not (has_money or asked or "amount" in layout):
            source.place, source.table = 0, None
            return source.refusal(
                "No known header was found, and this is not a table of names and amounts."
            )
        if missing := layout.missing_role:
            rename = GiveRole("If it has another name", missing)
            cause = f"The table needs a column called “{missing}”."
            return source.refusal(cause, rename, *self._other_layouts()[:-1])
        return source.refusal("No known header was found.", *self._other_layouts())

    def _other_layouts(self, *more: Remedy) -> list[Remedy]:
        """The remedies that the cells bear out, and last the one for any table."""
        table, layout = self._table, self._layout
        numbers = [column for column in range(table.width) if table.holds(column, is_amount)]
        results = [column for column in numbers if self._adds_up(column)]
        # Of a result in chips and one in money, only the money will do.
        results = [n for n in results if re.search("[$€£¥₹]", table.samples[n][0])] or results
        # Somebody who never paid has an empty column.
        taken = {n for n in layout.roles if n not in layout.people}
        free = [n for n in range(table.width) if n not in taken and self._keys[n] not in _NOTES]
        people = [n for n in person_columns.possible(table, free) if is_name(self._names[n])]
        if results:
            headers = tuple(self._names[n] for n in results if len(results) == 1)
            purpose = f"If {listed(headers) if headers else 'a column'} has each person's result"
            return [GiveRole(purpose, "balance", headers), _ANY_ROLE]
        has_payer = "payer" in layout and not self._is_who_guessed
        if people[1:] and {*people} & {*numbers} and not has_payer:
            purpose = f"If {self._quoted(*people)} hold what each person paid, to be split evenly"
            more = (self._give("paid", purpose, *people), *more)
        return [*more, _ANY_ROLE]

    def _adds_up(self, column: int | None) -> bool:
        values = [value for row in self._rows if (value := rough_value(cell_at(row, column)))]
        return bool(values) and not sum(values)

    def _hold_nets(self, columns: Sequence[int], exactly: bool = False) -> bool:
        """Whether most rows add up to zero. A card night may be off by a rake or a miscount."""
        sizes = [sum(abs(rough_value(row[n])) for n in columns) for row in self._rows]
        gaps = [
            abs(rough_sum(row, columns)) / n for row, n in zip(self._rows, sizes, strict=True) if n
        ]
        return bool(gaps) and mostly(lambda gap: gap <= (0.002 if exactly else 0.25), gaps)

    def _give(self, role: str, purpose: str, *columns: int) -> GiveRole:
        """The remedy of giving a role to each of these columns."""
        return GiveRole(purpose, role, tuple(self._names[n] for n in columns), is_for_each=True)


_ANY_ROLE = GiveRole(
    "Bills need the roles payer and amount, loans need borrower, lender and amount, and balances "
    "need name and balance. To say which column is which"
)


def _are_shops(names: Collection[str]) -> bool:
    """Banks print them in capitals, with a branch's number or a web address."""
    marked = [name for name in names if name.isupper() and _SHOP_MARK.search(name)]
    return 2 * len(marked) > len(names)


def _kinds(row: list[str], columns: Sequence[int]) -> set[str]:
    """How these cells say that someone has a share."""
    cells = [cell for n in columns if (cell := row[n]) and not is_no(cell)]
    ticks = {mark_of(cell) for cell in cells if is_tick(cell)}
    kinds = {"word" if tick.isalpha() and tick not in "xхvo" else "sign" for tick in ticks}
    return kinds | {
        "number" for cell in cells if not is_tick(cell) and rough_value(cell.rstrip("% "))
    }


def _is_uneven(cell: str) -> bool:
    """True for "60/40" and "Ana 20, Ben 10", but not for a half, a date or a link."""
    if is_amount(cell) or is_date(cell) or "://" in cell or re.fullmatch(r"1/\d+", cell):
        return False
    numbers = [float(each) for each in re.findall(r"\d+(?:\.\d+)?", cell)]
    return bool(numbers) and max(numbers) > 1.04 * min(numbers)
