"""Whether two entries may record one event. A yes only raises a question; it moves no money.

Both entries must name their people by the same ids.
"""

from decimal import Decimal

from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.text import fold

# How many days apart two people may date one event. They often type it late, and leave the date.
PAYMENT_DAYS = 31
IN_FULL_DAYS = 366
BILL_DAYS = 16
_DAYS_IF_NOTES_DIFFER = 6
_DAYS_IF_AMOUNTS_DIFFER = 3
_DAYS_IF_JUST_ARRIVED = 6


def may_be_one(one: Entry, other: Entry, *, both_imported: bool = False) -> bool:
    """Whether two entries, made on copies that had not synced, may be the same event."""
    if one.kind.is_adjustment or other.kind.is_adjustment:
        return False
    days, same_payers = _days_apart(one, other), one.parties[0] == other.parties[0]
    if both_imported and not days and fold(one.note) == fold(other.note) != "":
        return same_payers or _is_near(one, other, 0)  # A later export may have corrected it.
    if not same_payers:
        return False
    if one.transfer or other.transfer:
        if _takers(one) != _takers(other):
            return False
        if one.in_full and other.in_full:
            # Copies that see different debts each pay another amount for the same line.
            return days <= IN_FULL_DAYS and _is_comparable(one, other)
        if Kind.PAYMENT in (one.kind, other.kind):
            return days <= PAYMENT_DAYS and _is_near(one, other, 5)
        return days <= BILL_DAYS and _is_near(one, other, 0)
    if _is_near(one, other, 0):
        return days <= (BILL_DAYS if _notes_fit(one, other) else _DAYS_IF_NOTES_DIFFER)
    is_close = days <= _DAYS_IF_AMOUNTS_DIFFER and _is_near(one, other, 10)
    return is_close and _same_note(one, other)


def may_be_booking(typed: Entry, booking: Entry, reach: int) -> bool:
    """Whether a typed bill may duplicate a rule's bill that is within `reach` days of it."""
    if (days := _days_apart(typed, booking)) > reach:
        return False
    if _same_note(typed, booking):  # The price may have risen, or another may have paid it.
        return _is_near(typed, booking, 25)
    is_alike = _is_near(typed, booking, 0) and typed.parties[0] == booking.parties[0]
    # Any day is near a weekly bill, so only the note can tell.
    return is_alike and (days <= _DAYS_IF_NOTES_DIFFER < reach or _notes_fit(typed, booking))


def may_be_one_rule(one: Entry, other: Entry, *, were_unaware: bool) -> bool:
    """Whether two rules may be the same recurring bill, judged by one bill of each."""
    sharers = [{part.member for part in each.parts if part.share} for each in (one, other)]
    if sharers[0] != sharers[1] and _takers(one).isdisjoint(_takers(other)):
        return False
    if _same_note(one, other):
        return _is_near(one, other, 25)
    return were_unaware and one.parties[0] == other.parties[0] and _is_near(one, other, 0)


def may_repeat(new: Entry, known: Entry, *, just_arrived: bool, overpays: bool) -> bool:
    """Whether a new entry may repeat another copy's record that this copy already has."""
    if new.parties != known.parties or new.kind is not known.kind or not _is_near(new, known, 0):
        return False
    days = _days_apart(new, known)
    if new.kind is not Kind.PAYMENT:
        return just_arrived and days <= 1 and _same_note(new, known)
    if overpays:
        return days <= PAYMENT_DAYS
    notes_differ = new.note and known.note and not _same_note(new, known)
    return just_arrived and days <= _DAYS_IF_JUST_ARRIVED and not notes_differ


def pays_the_old_debt(payment: Entry, adjustment: Entry) -> bool:
    """Whether a payment seems to be for a debt as it was before a conversion or rounding."""
    people = {part.member for part in adjustment.parts}
    if payment.kind is not Kind.PAYMENT or payment.currency.code != adjustment.currency.code:
        return False
    if people.isdisjoint(part.member for part in payment.parts):
        return False
    if adjustment.kind is Kind.CONVERSION:
        return adjustment.id.startswith("a")  # The side of the currency that was given up.
    return bool(_size(payment) % adjustment.basis) if adjustment.basis else payment.in_full


def _days_apart(one: Entry, other: Entry) -> int:
    return abs((one.date - other.date).days)


def _size(entry: Entry) -> Decimal:
    return entry.currency.whole_units(entry.total)


def _is_comparable(one: Entry, other: Entry) -> bool:
    return one.currency.code == other.currency.code


def _is_near(one: Entry, other: Entry, percent: int) -> bool:
    """Whether the amounts are within `percent`, or were typed alike but with different rates."""
    if any(each.terms and each.terms.rate for each in (one, other)):
        ours, theirs = one.as_typed(), other.as_typed()
        if (ours.amount, ours.currency) == (theirs.amount, theirs.currency):
            return True
    first, second = one.total * other.currency.unit, other.total * one.currency.unit
    gap, larger = abs(first - second), max(abs(first), abs(second))
    return _is_comparable(one, other) and 100 * gap <= percent * larger


def _takers(entry: Entry) -> set[str]:
    return {part.member for part in entry.parts if part.net < 0}


def _same_note(one: Entry, other: Entry) -> bool:
    """`rent` and `February rent` are the same note. An empty one is like no other."""
    shorter, longer = sorted((set(fold(each.note).split()) for each in (one, other)), key=len)
    return bool(shorter) and shorter <= longer


def _notes_fit(one: Entry, other: Entry) -> bool:
    return not (one.note and other.note) or _same_note(one, other)
