"""Working out a sheet's layout: from the options, then the headers, then what the cells hold."""

import re
import string
from collections.abc import Callable, Iterable, Sequence
from itertools import islice

from ledger_tui.formats.sheets import person_columns
from ledger_tui.formats.sheets.layout import Layout, Shape, asked_columns
from ledger_tui.formats.sheets.name_lists import looks_like_list, names_any_of
from ledger_tui.formats.sheets.vocabulary import (
    FIRST_BALANCE_LABELS,
    FIRST_LOAN_LABELS,
    FRAGMENTS,
    GAME_LABELS,
    LABELS,
    LIKE_CODES,
    MAYBE_PAYER,
    MAYBE_SHARERS,
    REBUYS,
    SURE_BALANCE_LABELS,
    UNCLEAR_PAIRS,
)
from ledger_tui.formats.tables.cell_amounts import Amounts, is_amount, is_sum_of_amounts, sign_of
from ledger_tui.formats.tables.cell_currencies import may_be_currency
from ledger_tui.formats.tables.cell_dates import is_date
from ledger_tui.formats.tables.cell_ticks import is_tick
from ledger_tui.formats.tables.labels import (
    is_total_label,
    keys_without_units,
    labelled,
    split_unit,
)
from ledger_tui.formats.tables.money_columns import is_per_person
from ledger_tui.formats.tables.table import CellTable, mostly
from ledger_tui.model.books.findings import Finding, GiveRole
from ledger_tui.model.errors import excerpt
from ledger_tui.model.signs import codes_of
from ledger_tui.model.text import fold

_NIGHT = re.compile(r"(?:game|week|session|night|round|day) ?#?\d+", re.IGNORECASE)
_SURELY_NOTES = ("description", "item", "what", "title", "category")
# A label alone can mislead: "Paid" holds the payer in one sheet and the amount in another.
_CELLS_OF_ROLE: dict[str, Callable[[str], bool]] = {
    **dict.fromkeys(("amount", "balance", "buy-in", "cash-out"), is_sum_of_amounts),
    **dict.fromkeys(("payer", "for", "note", "category"), lambda cell: not is_amount(cell)),
    "date": is_date,
    "currency": lambda cell: may_be_currency(cell, alone=True),
}


def is_night(label: str) -> bool:
    """Whether a header is that of one night's results."""
    return is_date(label) or bool(_NIGHT.fullmatch(label))


def find_layout(table: CellTable) -> Layout:
    """Its shape is None if the table is no kind of sheet. It then has the roles that are clear."""
    asked = asked_columns(table)
    widths = [table.width]
    # After an empty column there may be a second table, such as a summary.
    gaps = [n for n in range(2, table.width) if not table.header[n] and not table.samples[n]]
    if gaps and {*asked.values()} <= {"ignore", "repaid"}:
        widths.insert(0, gaps[0])
    layouts = [_Finder(table, asked, width).layout() for width in widths]
    left, whole = layouts[0], layouts[-1]
    has_sharers = [bool(layout.people) or "for" in layout for layout in (left, whole)]
    is_enough = left.shape is Shape.BILLS and has_sharers[0] >= has_sharers[1]
    return left if is_enough else whole


class _Finder:
    """Tries each shape of sheet in turn, the one with the surest signs first.

    `asked` are the roles that the user gave. Only the first `width` columns are looked at.
    """

    def __init__(self, table: CellTable, asked: dict[int, str], width: int) -> None:
        self._table, self._width, self._asked = table, width, set(asked.values())
        self._keys = keys_without_units(table.header[:width])
        self._found = Layout(asked=asked)

    def layout(self) -> Layout:
        wanted = self._found.asked_shapes
        attempts = (
            (Shape.PAID, self._paid),
            (Shape.LOANS, self._loans),
            (Shape.BALANCES, self._plain_balances),
            (Shape.BILLS, self._bills_with_sharers),
            (Shape.BALANCES, self._balances),
            (Shape.BILLS, self._bills_of_payers),
            (Shape.NETS, self._nets),
        )
        for shape, attempt in attempts:
            self._start()
            # The role "for" is given both to bills' sharers and to columns of nets.
            if wanted in ([], [Shape.BILLS if shape is Shape.NETS else shape]) and attempt():
                self._found.shape = shape
                break
        else:
            self._start()
            for role in ("payer", "lender", "borrower", "amount", "for"):
                self._take(role)
        self._take_details()
        self._take_currency_codes()
        date = self._found.get("date")
        is_guessed = date is not None and self._keys[date] not in FIRST_LOAN_LABELS["date"]
        # An odd cell in a column that only looks like the dates must not get the table refused.
        if is_guessed and "date" not in self._asked:
            cells = self._table.cells(date)
            if not all(is_date(cell) or is_total_label(cell) for cell in cells):
                del self._found.columns["date"]
        if self._found.shape is Shape.BALANCES:
            for role in ("note", "category"):  # A row of balances is no entry of its own.
                self._found.columns.pop(role, None)
        return self._found

    def _paid(self) -> bool:
        columns = self._found.columns.pop("paid", [])
        self._found.people = person_columns.named_as_payers(self._table, columns)
        return bool(columns)

    def _loans(self) -> bool:
        if not all(self._take_by_label(role, LABELS[role]) for role in ("borrower", "lender")):
            return False
        for role in ("amount", "date", "note", "category"):
            self._take_by_label(role, FIRST_LOAN_LABELS[role])
        return self._take("amount")

    def _plain_balances(self) -> bool:
        """Names and balances that add up to zero are that, whatever other columns there are."""
        if not all(self._take_by_label(*each) for each in FIRST_BALANCE_LABELS.items()):
            return False
        return "amount" not in self._found and self._adds_up_to_zero() and self._balances()

    def _take_payer(self) -> bool:
        if "payer" in self._found:
            return True
        # In some sheets "payer" is the list of those who must pay, beside a "spender".
        samples, labels = self._table.samples, LABELS["payer"] + LABELS["lender"]
        columns = self._candidates("payer", labels)
        self._give("payer", sorted(columns, key=lambda n: any(map(looks_like_list, samples[n]))))
        if not self._take("payer") and not self._take_by_label("payer", LABELS["payer"]):
            # "Paid" and its like hold the payer, unless they hold amounts or say yes and no.
            unsure = self._candidates("payer", MAYBE_PAYER)
            self._give("payer", [n for n in unsure if not mostly(is_tick, samples[n])])
        return "payer" in self._found

    def _take_amount(self) -> bool:
        return self._take("amount") or self._take_by_label("amount", ("amount", "cost", "price"))

    def _bills_with_sharers(self) -> bool:
        found, table = self._found, self._table
        if not self._take_payer():
            is_balances = self._candidates("balance", LABELS["balance"] + LABELS["buy-in"])
            has_nights = any(map(is_night, table.header))
            if is_balances or has_nights or not self._take("payer", LABELS["name"]):
                return False
        payers = {fold(cell) for cell in table.cells(found["payer"])}
        asked = found.columns.get("for", [])
        if len(asked) > 1 and all(person_columns.holds_marks(table, n) for n in asked):
            found.people = person_columns.named(table, found.columns.pop("for"))
        elif not asked:
            # Somebody may be called Bill or Sum, so their columns are set aside first.
            found.people = person_columns.of_payers(table, self._free(), payers)
        has_amount = self._take_amount()
        if not asked and self._take_sharers(payers):
            found.people = {}
        elif not asked:
            self._take_details()
            found.people = person_columns.around(table, found, self._free())
        return bool(found.people) or (has_amount and "for" in found)

    def _take_sharers(self, payers: set[str]) -> bool:
        found, samples = self._found, self._table.samples
        lists = [n for n in self._free() if names_any_of(samples[n], payers)]
        likely = [n for n in self._candidates("for", MAYBE_SHARERS) if n in lists]
        self._take("for")
        self._take("for", LABELS["borrower"])
        if "for" in found and not samples[found["for"]]:
            del found.columns["for"]
        if "for" not in found:
            self._give("for", likely)
        if "for" not in found and not found.people and not self._is_unclear():
            # A note that is only "All" or a name is rarer than a list under an unknown header.
            guessed = [n for n in lists if self._keys[n] not in _SURELY_NOTES]
            if self._candidates("note", _SURELY_NOTES):  # Then "For" is not the note.
                guessed += [n for n in self._candidates("for", ("for", "paidfor")) if samples[n]]
            self._give("for", guessed[:1])
            if "for" in found:
                header = self._table.names[found["for"]]
                guess = f"Column {excerpt(header)} was read as who each bill is for, by its names."
                found.guesses.append(Finding(guess, (GiveRole("If it is not", "", (header,)),)))
        if "for" in found and (stem := self._keys[found["for"]].rstrip(string.digits)):
            numbered = [n for n in self._free() if re.fullmatch(rf"{stem}\d+", self._keys[n])]
            found.columns["for"] += numbered
        return "for" in found

    def _is_unclear(self) -> bool:
        is_pair = any(set(pair) <= set(self._keys) for pair in UNCLEAR_PAIRS)
        return is_pair and not self._asked & {"payer", "note", "ignore"}

    def _balances(self) -> bool:
        found, table = self._found, self._table
        has_payer = self._candidates("payer", LABELS["payer"]) and "name" not in self._asked
        if not self._take_by_label("name", LABELS["name"]):
            return False
        if "amount" in found:
            found.columns.setdefault("balance", []).extend(found.columns.pop("amount"))
        self._take_by_label("balance", SURE_BALANCE_LABELS)
        has_stakes = all([self._take("buy-in"), self._take("cash-out")])
        if self._take("balance") or has_stakes:
            if "buy-in" in found and "buy-in" not in self._asked:
                self._take_rebuys()
            return True
        nights = [column for column in self._free() if is_night(table.header[column])]
        if nights := self._fitting("balance", nights):
            found.columns["balance"] = nights
            return True
        if has_payer or not self._take_amount():
            return False
        found.columns["balance"] = found.columns.pop("amount")
        self._take_details()
        is_game = self._keys[found["name"]] in GAME_LABELS
        is_said = table.source.options.absorb or "name" in self._asked or is_game
        is_described = "note" in found or "category" in found
        return bool(is_said or not is_described or self._adds_up_to_zero())

    def _take_rebuys(self) -> None:
        if "total" not in self._keys[self._found["buy-in"]]:
            more = [n for n in self._free() if any(word in self._keys[n] for word in REBUYS)]
            self._found.columns["buy-in"] += self._fitting("buy-in", more)

    def _adds_up_to_zero(self) -> bool:
        table, name, column = self._table, self._found["name"], self._found["balance"]
        amounts = Amounts.of(table, [column])
        rows = (row for row in table.all_cells() if row[name] and not is_total_label(row[name]))
        cells = [row[column] for row in rows if is_amount(row[column])]
        return bool(cells) and not sum(amounts.values(cells))

    def _bills_of_payers(self) -> bool:
        has_payer = self._take_payer() or self._take("payer", LABELS["name"])
        return has_payer and self._take_amount() and not self._is_unclear()

    def _nets(self) -> bool:
        found, table = self._found, self._table
        if "payer" in found:
            return False
        self._take("amount", [label for label in LABELS["amount"] if not is_total_label(label)])
        self._take_details()
        columns = found.columns.pop("for", None) or person_columns.possible(table, self._free())
        found.people = person_columns.named(table, columns)
        return any(
            {1, -1} <= {sign_of(cells[column]) for column in columns}
            for cells in islice(table.all_cells(), 100)
        )

    # Giving one role to a column, by its label and what it holds

    def _start(self) -> None:
        self._found = Layout(asked=self._found.asked)
        for column, role in self._found.asked.items():
            self._found.columns.setdefault(role, []).append(column)

    def _free(self) -> list[int]:
        taken = self._found.roles
        return [column for column in range(self._width) if column not in taken]

    def _candidates(self, role: str, labels: Sequence[str]) -> list[int]:
        """The free columns with one of these labels and fitting cells, the best label first."""
        return self._fitting(role, labelled(self._keys, labels, self._free()))

    def _fitting(self, role: str, columns: Iterable[int]) -> list[int]:
        fits = _CELLS_OF_ROLE.get(role, bool)
        return [column for column in columns if mostly(fits, self._table.samples[column])]

    def _take(self, role: str, labels: Sequence[str] | None = None) -> bool:
        """Give the role to the best column for it. With no `labels`, all of its own count."""
        if role not in self._found:
            columns = self._candidates(role, LABELS[role] if labels is None else labels)
            if labels is None:
                fragments = FRAGMENTS.get(role, ())
                near = [n for n in self._free() if any(each in self._keys[n] for each in fragments)]
                columns += [n for n in self._fitting(role, near) if n not in columns]
            # An empty column, or an amount for each person, only serves if there is no other.
            header, samples = self._table.header, self._table.samples
            columns.sort(key=lambda column: (not samples[column], is_per_person(header[column])))
            self._give(role, columns)
        return role in self._found

    def _take_by_label(self, role: str, labels: Sequence[str]) -> bool:
        """The same, whatever the cells hold, so that a bad one is refused by name."""
        if role not in self._found:
            self._give(role, labelled(self._keys, labels, self._free()))
        return role in self._found

    def _give(self, role: str, columns: list[int]) -> None:
        if not columns:
            return
        table, (best, *others) = self._table, columns
        self._found.columns[role] = [best]
        rivals = [n for n in others if self._keys[n] == self._keys[best] and table.samples[n]]
        if rivals and not is_per_person(table.header[rivals[0]]) and role != "note":
            table.show_roles(self._found.roles)
            table.source.place = table.header_line
            raise table.source.refusal(
                f"Two columns are called {excerpt(table.header[best])}. Rename or remove one.",
                GiveRole("To choose between them", role, (str(best + 1), str(rivals[0] + 1))),
            )

    def _take_details(self) -> None:
        self._take_by_label("currency", FIRST_LOAN_LABELS["currency"])
        for role in ("date", "currency", "note", "category"):
            self._take(role)

    def _take_currency_codes(self) -> None:
        """Several currencies must not be added up, whatever their column is called."""
        found, table = self._found, self._table
        if "currency" in found or found.shape is None:
            return
        payers = set(table.samples[found["payer"]]) if "payer" in found else set()
        words = [found[role] for role in ("category", "note") if role in found]
        for column in (n for n in (*self._free(), *words) if n not in found.asked):
            cells = table.samples[column]
            codes = [c for c in cells if codes_of(c) and c not in payers]
            codes = [code for code in codes if code.isupper() or fold(code) not in LIKE_CODES]
            is_unmistakable = column not in words and any(
                code.isalpha() and code.isupper() and fold(code) not in LIKE_CODES for code in codes
            )
            if not is_unmistakable and len(set(codes)) < 2 and 2 * len(codes) <= len(cells):
                continue
            amount = found.get("amount")
            is_converted = amount is not None and split_unit(table.header[amount])[1]
            kinds = {fold(row[column]) for row in table.all_cells() if row[amount or 0]}
            if len(kinds) > 1 and not is_converted:
                found.columns = {r: each for r, each in found.columns.items() if column not in each}
                found.columns["currency"] = [column]
                return
