"""Keeping statements and chats out of an import, which would book and share all of their rows."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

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
from ledger_tui.formats.tables.table import Row
from ledger_tui.model.books.findings import Finding, FormatError, GiveRole, Remedy, SetOption
from ledger_tui.model.books.pick_rows import ForPicking
from ledger_tui.model.books.read_options import SPENDING

_PEOPLES_ROLES = ("payer", "paid", "name", "borrower", "lender")
_NAMES = frozenset(("name", "naam", "nom", "nombre", "nome", "namn", "navn"))
_IF_BILLS = GiveRole("If it is a table of the group's bills", "payer")


def _refusal(source: Source, what: str, *remedies: Remedy) -> ForPicking:
    cause = f"This {what}. Choose the shared bills in it with `ledger-tui pick GROUP FILE`."
    return ForPicking(source.name, Finding(cause, remedies))


def refuse_a_zipped_chat(data: bytes, source: Source) -> None:
    if chat := whatsapp.chat_in_zip(data, source):
        refuse_a_chat(chat[:5000].decode(errors="ignore"), source)


def refuse_a_chat(text: str, source: Source) -> None:
    if telegram.matches(text[:5000]) or whatsapp.matches(text):
        raise _refusal(source, "is a chat")


def has_a_banks_header(head: Sequence[Row]) -> bool:
    position = known_header(head)
    return position is not None and _is_a_banks(set(keys_in(head[position].cells)) - {""})


@contextmanager
def unless_a_statement(head: Sequence[Row], source: Source) -> Iterator[None]:
    """Guard the reading of a home-made table, whose first rows are `head`."""
    if any(role in _PEOPLES_ROLES for role, _ in source.options.columns):
        yield  # Whoever says which column holds the people knows better.
        return
    _refuse_a_statement(head, source)
    try:
        yield
    except FormatError as error:
        position = known_header(head)
        keys = set() if position is None else set(keys_in(head[position].cells))
        if not isinstance(error.remedy, GiveRole) or keys & labels.PEOPLE or not table_start(head):
            raise
        # It has dates and amounts, and no column is known to say who paid.
        if position is not None and _is_mostly_negative(head[position + 1 :]):
            raise _refusal(source, "looks like a statement", _IF_BILLS) from None
        cause = f"{error.finding.cause} A bank's statement is for `ledger-tui pick`."
        raise FormatError(error.file, error.finding._replace(cause=cause), error.table) from None


def _refuse_a_statement(head: Sequence[Row], source: Source) -> None:
    options = source.options
    if (position := known_header(head)) is None:
        start = table_start(head)
        if start and not start[1] and not options.columns and _is_mostly_negative(head[start[0] :]):
            raise _refusal(source, "looks like a statement", _IF_BILLS)
    elif _is_a_banks(set(keys := keys_in(head[position].cells)) - {""}):
        raise _refusal(source, "looks like a statement", _IF_BILLS)
    elif not (options.spending or options.absorb) and _names_shops(keys, head[position + 1 :]):
        remedy = SetOption(SPENDING, "If the names are those of the payers")
        raise _refusal(source, "looks like a statement", remedy)


def _is_a_banks(keys: set[str]) -> bool:
    has_sides = bool(keys & {*labels.DEBIT} and keys & {*labels.CREDIT})
    signs = len(keys & labels.ONLY_BANKS) + has_sides
    if people := keys & labels.PEOPLE:
        return people == {"payer"} and signs > 1
    texts = keys & {*labels.SHOP, *labels.DETAILS} | set(filter(labels.DETAILS_STEM.search, keys))
    has_balance = any(map(labels.BALANCE.search, keys))
    if signs or (texts and has_balance) or {"transaction", "memo"} <= keys:
        return True
    # Any other column may be a person's. So may the names under "Name" be.
    known = {*texts, *labels.CURRENCY, *labels.STATUS, *labels.TYPE, *labels.OTHER_COLUMNS}
    others = [key for key in keys - known if not is_date_key(key) and not is_amount_key(key)]
    return bool(texts) and not keys & _NAMES and all(map(labels.FOREIGN.search, others))


def _is_mostly_negative(rows: Sequence[Row]) -> bool:
    return 2 * sum(any(rough_value(c) < 0 for c in row.cells[:20]) for row in rows) > len(rows)


def _names_shops(keys: list[str], rows: Sequence[Row]) -> bool:
    """Under Date, Name, Description and Amount, a statement has many names, and mostly minuses."""
    name = next((n for n, key in enumerate(keys) if key in _NAMES), None)
    amount = next((n for n, key in enumerate(keys) if is_amount_key(key)), None)
    if name is None or amount is None or {*keys} & labels.PEOPLE:
        return False
    filled = [row.cells for row in rows if len(row.cells) > max(name, amount)]
    values = [rough_value(cells[amount]) for cells in filled]
    is_varied = 3 * len({cells[name] for cells in filled}) > len(filled)
    return is_varied and bool(sum(values)) and 2 * sum(each < 0 for each in values) > len(values)
