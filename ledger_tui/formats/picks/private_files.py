"""Keeping statements and chats out of an import, which would book and share all of their rows."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal

from ledger_tui.formats.picks import bank_labels as labels
from ledger_tui.formats.picks import telegram, whatsapp
from ledger_tui.formats.picks.statement_columns import (
    is_amount_key,
    is_date_key,
    keys_in,
    known_header,
    table_start,
)
from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.cell_amounts import rough_value
from ledger_tui.formats.tables.labels import PLAIN_NAME
from ledger_tui.formats.tables.table import CellRow
from ledger_tui.model.books.findings import Finding, FormatError, GiveRole, Remedy, SetOption
from ledger_tui.model.books.pick_rows import ForPicking
from ledger_tui.model.books.read_options import SPENDING

_PEOPLES_ROLES = ("payer", "paid", "name", "borrower", "lender")
_IF_BILLS = GiveRole("If it is a table of the group's bills", "payer")
_IF_PAYERS = SetOption(SPENDING, "If the names are those of the payers")
_A_STATEMENT = "looks like a statement"
_FEW_PAYERS = 5


def _refusal(source: Source, what: str, *remedies: Remedy) -> ForPicking:
    cause = f"This {what}. Choose the shared bills in it with `ledger-tui pick GROUP FILE`."
    return ForPicking(source.name, Finding(cause, remedies))


def refuse_a_zipped_chat(data: bytes, source: Source) -> None:
    if chat := whatsapp.chat_in_zip(data, source):
        refuse_a_chat(chat[:5000].decode(errors="ignore"), source)


def refuse_a_chat(text: str, source: Source) -> None:
    if telegram.matches(text[:5000]) or whatsapp.matches(text):
        raise _refusal(source, "is a chat")


def has_a_banks_header(head: Sequence[CellRow]) -> bool:
    position = known_header(head)
    return position is not None and _is_a_banks(keys_in(head[position].cells), head[position + 1 :])


@contextmanager
def unless_a_statement(head: Sequence[CellRow], source: Source) -> Iterator[None]:
    """Guard the reading of a home-made table, whose first rows are `head`."""
    options = source.options
    if any(role in _PEOPLES_ROLES for role, _ in options.columns):
        yield  # Whoever says which column holds the people knows better.
        return
    position, start = known_header(head), table_start(head)
    keys = [] if position is None else keys_in(head[position].cells)
    rows = head[start[0] + start[1] :] if start else []
    is_a_banks = bool(keys) and _is_a_banks(keys, rows)
    names_shops = not (options.spending or options.absorb) and _names_shops(keys, rows)
    remedy = _IF_BILLS if is_a_banks or not names_shops else _IF_PAYERS
    try:
        yield
    except FormatError as error:
        if is_a_banks or names_shops:
            raise _refusal(source, _A_STATEMENT, remedy) from None
        if not start or {*keys} & labels.PEOPLE or _peoples_columns(source):
            raise
        # It has dates and amounts, and no column is known to say who paid.
        lacks_roles = isinstance(error.remedy, GiveRole) and not options.columns
        if lacks_roles and (keys or not start[1]) and _is_mostly_negative(rows):
            raise _refusal(source, _A_STATEMENT, _IF_BILLS) from None
        cause = f"{error.finding.cause} A bank's statement is for `ledger-tui pick`."
        raise FormatError(error.file, error.finding._replace(cause=cause), error.table) from None
    # Balances that add up to zero are no bank's, whatever the header.
    roles = source.table.roles if source.table else ()
    is_sheet = _peoples_columns(source) or ({"balance", "buy-in"} & {*roles} and not options.absorb)
    if (is_a_banks or names_shops) and not (is_sheet and len({*keys} & labels.ONLY_BANKS) < 2):
        raise _refusal(source, _A_STATEMENT, remedy)


def _peoples_columns(source: Source) -> list[str]:
    """Those in which the import found who paid, and whose labels no bank uses."""
    table = source.table
    pairs = zip(keys_in(table.headers), table.roles, strict=False) if table else ()
    banks = {*labels.SHOP, *labels.DETAILS, *labels.DEBIT, *labels.CREDIT, *labels.ONLY_BANKS}
    return [key for key, role in pairs if role in _PEOPLES_ROLES and key not in banks]


def _is_a_banks(header: list[str], rows: Sequence[CellRow]) -> bool:
    keys = {*header} - {""}
    # A card night has a Name, an In and an Out too.
    has_sides = bool(keys & {*labels.DEBIT} - {"out"} and keys & {*labels.CREDIT})
    signs = len(keys & labels.ONLY_BANKS) + has_sides
    if people := keys & labels.PEOPLE:
        return people == {"payer"} and signs > 1
    if signs or {"transaction", "memo"} <= keys:
        return True
    texts = keys & {*labels.SHOP, *labels.DETAILS} | set(filter(labels.DETAILS_STEM.search, keys))
    if any(map(labels.BALANCE.search, keys)):
        return bool(texts - PLAIN_NAME) or _is_mostly_negative(rows, of_every=3)
    # Any other column may be a person's. So may the names under "Name" be.
    known = {*texts, *labels.CURRENCY, *labels.STATUS, *labels.TYPE, *labels.OTHER_COLUMNS}
    others = [key for key in keys - known - {"in", "out"} if not is_date_key(key)]
    is_all_known = all(is_amount_key(key) or labels.FOREIGN.search(key) for key in others)
    return bool(texts) and not keys & PLAIN_NAME and is_all_known


def _is_mostly_negative(rows: Sequence[CellRow], of_every: int = 2) -> bool:
    """Whether fewer than one of every so many rows has no negative amount."""
    others = sum(not any(rough_value(cell) < 0 for cell in row.cells[:20]) for row in rows)
    return of_every * others < len(rows)


def _names_shops(keys: list[str], rows: Sequence[CellRow]) -> bool:
    """Under Date, Name and Amount, a statement has many names, and mostly minuses."""
    name = next((n for n, key in enumerate(keys) if key in PLAIN_NAME), None)
    amount = next((n for n, key in enumerate(keys) if is_amount_key(key)), None)
    if name is None or amount is None or {*keys} & labels.PEOPLE:
        return False
    filled = [row.cells for row in rows if len(row.cells) > max(name, amount)]
    values = [rough_value(cells[amount]) for cells in filled]
    names, negative = len({cells[name] for cells in filled}), sum(each < 0 for each in values)
    # A group has a few payers. The results of a card night add up to about zero.
    is_varied = 3 * names > len(filled) and (names > _FEW_PAYERS or negative < len(values))
    net, gross = abs(sum(values, Decimal(0))), sum(abs(each) for each in values)
    is_game = not {*keys} & {*labels.DETAILS} and 10 * net < gross
    return is_varied and not is_game and 2 * negative > len(values)
