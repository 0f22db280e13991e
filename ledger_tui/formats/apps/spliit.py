"""The JSON export of a Spliit group. Its CSV export is recognised only to be refused."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from ledger_tui.formats.building.builder import Builder, RowHeading, check_entry_count
from ledger_tui.formats.building.ids import in_id
from ledger_tui.formats.building.imported_terms import ONE, SharedBy
from ledger_tui.formats.json_values import Record, flag_of, records_of, text_of
from ledger_tui.formats.source import LEFT_OUT_AS_ZERO, Source
from ledger_tui.formats.tables.cell_amounts import weight_of
from ledger_tui.formats.tables.cell_currencies import FINE
from ledger_tui.formats.tables.cell_dates import Dates
from ledger_tui.formats.tables.labels import label_key
from ledger_tui.formats.tables.table import CellTable
from ledger_tui.model.books.book import Reading
from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.entries.split import apportion
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.money import currency_named, is_currency_code
from ledger_tui.model.text import fold_for_id

# Spliit's own table of currencies gives these no decimals, where ISO 4217 gives them two.
_COUNTED_IN_WHOLE_UNITS = ("COP", "HUF", "IDR")
_SPLITS = {
    "EVENLY": Split.EVEN,
    "BY_SHARES": Split.SHARES,
    "BY_PERCENTAGE": Split.PERCENT,
    "BY_AMOUNT": Split.EXACT,
}


def matches_csv(header: list[str], _below: list[str]) -> bool:
    keys = set(map(label_key, header))
    return "cost" in keys and not keys.isdisjoint(("splitmode", "isreimbursement"))


def refuse_csv(table: CellTable) -> Reading:
    raise table.source.refusal(
        "This is Spliit's CSV export, which does not always show who paid. "
        "In Spliit, choose Export, then Export to JSON, and use that file."
    )


def matches(document: object) -> bool:
    return isinstance(document, dict) and {"participants", "expenses"} <= document.keys()


def read(document: Record, source: Source) -> Reading:
    builder = Builder(source, "Spliit JSON")
    stated_code = builder.currencies.code(text_of(document, "currencyCode", ""))
    code = stated_code or builder.currencies.of_free_text(text_of(document, "currency", ""))
    unit = _minor_units_per_whole(stated_code)
    members: dict[str, str] = {}
    for record in source.numbered(records_of(document, "participants"), "participant", until=0.1):
        if (key := text_of(record, "id")) in members:
            raise LedgerError(f"The id {excerpt(key)} is used twice. Export the group again.")
        members[key] = builder.roster.add(text_of(record, "name"))

    expenses = records_of(document, "expenses")
    check_entry_count(len(expenses))
    days: dict[str, int] = {}
    for record in source.numbered(expenses, "expense", until=0.15):
        days.setdefault(_day(record), source.place)
    dates = Dates(source, days)
    participant_ids = {member: key for key, member in members.items()}
    for record in source.numbered(expenses, "expense", until=0.6):
        if not (amount := _number(record, "amount")):
            source.warn(LEFT_OUT_AS_ZERO)
            continue
        date, title = dates.read(_day(record)), text_of(record, "title", "")
        payer = _member(record, "paidById", members)
        split, shares = _shares(record, members)
        comment = text_of(record, "notes", "")
        heading = RowHeading(
            builder.entry_id("spliit", date, amount, payer, fold_for_id(title), *in_id(shares)),
            date,
            code,
            f"{title} ({comment})" if comment else title,
            _category(record),
        )
        sharing, step = _as_typed(split, shares, amount, unit), FINE // unit
        is_payment = flag_of(record, "isReimbursement")
        if record.get("recurrenceRule") not in (None, "", "NONE"):
            source.warn(
                "This repeats in Spliit. Only the bills in the file are imported: for those to "
                "come, add a recurring bill."
            )
        expense_id = text_of(record, "id", "")
        if expense_id and not amount % 1 and sum(shares.values()) and min(shares.values()) >= 0:
            owed = _as_spliit_rounds(int(amount), shares, participant_ids, expense_id)
            parts = [(payer, int(amount) * step, owed.pop(payer, 0) * step)]
            parts += [(member, 0, owed[member] * step) for member in shares if owed.get(member)]
            is_payment = is_payment and amount > 0 and not shares.get(payer)
            builder.add(Kind.PAYMENT if is_payment else Kind.EXPENSE, heading, parts, sharing)
        else:
            fine = Fraction(amount) * step if amount % 1 else int(amount) * step
            builder.add_bill(heading, fine, [(payer, 1)], sharing, is_payment)
    return builder.finish(name=text_of(document, "name", ""), code=code)


def _as_spliit_rounds(
    amount: int, shares: Mapping[str, Decimal], participant_ids: Mapping[str, str], expense_id: str
) -> dict[str, int]:
    """Each member's share in Spliit's minor units, in the versions that give expenses an id.

    Everyone gets their exact share rounded down, and the rest goes to the largest remainders.
    Ties go by participant id, starting at a position that the expense's id picks.
    """
    members = sorted(shares, key=participant_ids.__getitem__)
    start = _fnv_1a(expense_id) % len(members)
    weights = [(member, shares[member]) for member in members[start:] + members[:start]]
    return {part.member: part.share for part in apportion(amount, weights, {})}


def _fnv_1a(text: str) -> int:
    """The 32-bit Fowler-Noll-Vo hash."""
    value = 0x811C9DC5
    for char in text:
        value = (value ^ ord(char)) * 0x01000193 & 0xFFFFFFFF
    return value


def _minor_units_per_whole(code: str) -> int:
    if code in _COUNTED_IN_WHOLE_UNITS:
        return 1
    decimals = currency_named(code).decimals if is_currency_code(code) else 2
    return int(10**decimals) if decimals <= 4 else 100  # It has no coins in that table.


def _day(record: Record) -> str:
    # The first exports had no date apart from the moment of entry.
    return text_of(record, "expenseDate", "") or text_of(record, "createdAt", "")


def _category(record: Record) -> str:
    category = record.get("category")
    return text_of(category, "name", "") if isinstance(category, dict) else ""


def _number(record: Record, key: str) -> Decimal:
    text = text_of(record, key)
    try:
        return weight_of(text)
    except LedgerError:
        raise LedgerError(
            f"“{key}” is {excerpt(text)}, which is not a number within the limits. Correct it."
        ) from None


def _member(record: Record, key: str, members: dict[str, str]) -> str:
    if (participant := text_of(record, key)) not in members:
        raise LedgerError(
            f"“{key}” is {excerpt(participant)}, who is not among the participants. "
            "Export the group again."
        )
    return members[participant]


def _shares(record: Record, members: dict[str, str]) -> tuple[Split, dict[str, Decimal]]:
    mode = text_of(record, "splitMode", "EVENLY")
    if (split := _SPLITS.get(mode.upper())) is None:
        raise LedgerError(f"{excerpt(mode)} is not a split mode. Use {', '.join(_SPLITS)}.")
    shares: dict[str, Decimal] = {}
    for item in records_of(record, "paidFor"):
        if (member := _member(item, "participantId", members)) in shares:
            raise LedgerError("“paidFor” names someone twice. Export the group again.")
        # An even split still carries the shares of whichever mode was chosen before it.
        shares[member] = ONE if split is Split.EVEN else _number(item, "shares")
    return split, shares


def _as_typed(split: Split, shares: dict[str, Decimal], amount: Decimal, unit: int) -> SharedBy:
    """Spliit stores a hundred times what was typed, and treats all of it as ratios."""
    total = sum(shares.values())
    if split is Split.EVEN:
        scale = 1
    elif split is Split.EXACT and total == amount and not any(each % 1 for each in shares.values()):
        scale = unit
    else:
        scale = 100
        split = Split.PERCENT if split is Split.PERCENT and total == 100 * 100 else Split.SHARES
    return SharedBy(split, tuple((member, share / scale) for member, share in shares.items()))
