"""An agreed plan as JSON, for the group file, the parcels and the JSON export alike.

Release 1.1.0 reads the first five fields of an export, and ignores the others.
"""

import datetime
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan, Coverage
from ledger_tui.model.settling.settlement import Line
from ledger_tui.model.text import clean_note
from ledger_tui.model.untrusted import currency_from, number_from, of_type, require

_DIGITS = re.compile("[0-9]{1,18}")


def plan_to_json(plan: AgreedPlan) -> dict[str, Any]:
    currency, coverage = plan.currency, plan.coverage
    optional = {
        "id": plan.id,
        "date": plan.date and str(plan.date),
        "replaces": plan.replaces and str(plan.replaces),
        "up_to": plan.up_to and str(plan.up_to),
        "lower_bound": plan.lower_bound,
        "heads": dict(plan.heads),
        "gone": plan.gone,
        "closed": plan.closed,
        "excluded": coverage.excluded,
        "seen": coverage.seen,
        "strays": coverage.strays,
        "booked_to": {rule: str(day) for rule, day in coverage.booked_to.items()},
    }
    return {
        "currency": currency.code or None,
        "decimals": currency.decimals,
        "lines": [
            {"circle": circle, "from": sender, "to": receiver, "amount": currency.plain(amount)}
            for circle, sender, receiver, amount in plan.lines
        ],
        "treasurer": plan.treasurer or None,
        "remarks": plan.remarks,
        **{key: value for key, value in optional.items() if value},
    }


def plan_from_json(data: Mapping[str, Any]) -> AgreedPlan:
    """ValueError, TypeError, KeyError or LedgerError if it is unsound."""

    def listed(key: str) -> list[Any]:
        return of_type(list, data.get(key) or [])

    def mapped(key: str) -> list[tuple[str, Any]]:
        return list(of_type(dict, data.get(key) or {}).items())

    def day(key: str) -> datetime.date | None:
        return datetime.date.fromisoformat(data[key]) if data.get(key) else None

    currency = currency_from(data.get("currency") or "", _count(data["decimals"]))
    coverage = Coverage(
        {strand: _count(step) for strand, step in mapped("seen")} or None,
        tuple((_text(strand), _count(step)) for strand, step in listed("strays")),
        {rule: datetime.date.fromisoformat(last) for rule, last in mapped("booked_to")},
        tuple(map(_text, listed("excluded"))),
    )
    plan = AgreedPlan(
        currency,
        tuple(_line(each, currency) for each in of_type(list, data["lines"])),
        _text(data.get("treasurer") or ""),
        tuple(clean_note(_text(remark), "remark") for remark in listed("remarks")),
        _text(data.get("id") or ""),
        day("date"),
        day("replaces"),
        day("up_to"),
        _count(data.get("lower_bound") or 0),
        coverage,
        {member: _text(head) for member, head in mapped("heads")},
        tuple(map(_text, listed("gone"))),
        tuple((_text(one), _text(other)) for one, other in listed("closed")),
    )
    require(plan.lower_bound <= len(plan.lines) and bool(plan.id) == bool(plan.date))
    return plan


def _line(data: Any, currency: Currency) -> Line:
    if type(data) is list:  # Format 2 stored a line by position, and in minor units.
        circle, sender, receiver, amount = data
        of_type(int, amount)
    else:
        circle, sender, receiver = data["circle"], data["from"], data["to"]
        amount = Fraction(number_from(data["amount"])) * currency.unit
    require(amount == int(amount))
    currency.check_size(int(amount))
    if amount < 0 or sender == receiver:
        raise LedgerError("A line needs two people and an amount that is not negative.")
    return Line(_count(circle), _text(sender), _text(receiver), int(amount))


def _count(value: object) -> int:
    """The reader of exports keeps numbers as text."""
    require(_DIGITS.fullmatch(digits := str(value)))
    return int(digits)


def _text(value: object) -> str:
    if not isinstance(value, str):
        raise TypeError
    return value.encode().decode()  # Half a character cannot be encoded, or stored.
