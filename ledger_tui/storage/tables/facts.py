"""The keys of the versions table, and the JSON that each holds unless it is an entry's.

A member has a key for each thing known about them, so that two copies can set different things
without a conflict. Reading checks every value, since it may come from another machine.
"""

import datetime
import json
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any, TypeVar

from ledger_tui.model.entries.entry import Terms
from ledger_tui.model.entries.rule import Every, Rule
from ledger_tui.model.entries.terms_json import terms_from_json, terms_to_json
from ledger_tui.model.limits import MAX_DECIMALS, MAX_WHOLE_UNITS
from ledger_tui.model.member import PAY_TO_KINDS, Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import AcceptedPlan, Line
from ledger_tui.model.text import clean_note, printable

T = TypeVar("T")

ENTRY, MEMBER, PLAN, RULE = "entry/", "member/", "plan/", "rule/"
CURRENCY = "setting/currency"

MEMBER_FIELDS = ("name", "left", "weight", "settles_with", "merged_into", *PAY_TO_KINDS)
_CODE = re.compile("[A-Z0-9]{0,10}")
_WEIGHT = re.compile(r"[0-9]{1,15}(\.[0-9]{1,30})?")


def as_json(value: object) -> str | None:
    return None if value is None else json.dumps(value, separators=(",", ":"))


def member_key(member: str, field: str) -> str:
    return f"{MEMBER}{member}/{field}"


def member_and_field(key: str) -> tuple[str, str]:
    member, _, field = key.removeprefix(MEMBER).rpartition("/")
    return member, field


def of_member(member: Member) -> dict[str, str | None]:
    """A member's keys. What has its usual value is not stored."""
    fields: dict[str, object] = dict.fromkeys(MEMBER_FIELDS)
    fields |= dict(member.pay_to)
    fields["name"] = member.name
    fields["left"] = member.left or None
    fields["weight"] = None if member.weight == 1 else f"{member.weight:f}"
    fields["settles_with"] = member.settles_with or None
    return {member_key(member.id, field): as_json(value) for field, value in fields.items()}


def of_currency(currency: Currency) -> str | None:
    return as_json([currency.code, currency.decimals])


def of_rule(rule: Rule | None) -> str | None:
    if rule is None:
        return None
    return as_json(
        {
            "terms": terms_to_json(rule.terms),
            "currency": [rule.currency.code, rule.currency.decimals],
            "every": rule.every.value,
            "start": rule.start.isoformat(),
            "until": rule.until and rule.until.isoformat(),
            "note": rule.note,
            "category": rule.category,
            "paused": rule.paused,
            "start_number": rule.start_number,
            "next_number": rule.next_number,
        }
    )


def of_plan(plan: AcceptedPlan | None) -> str | None:
    if plan is None:
        return None
    return as_json(
        {
            "decimals": plan.currency.decimals,
            "lines": plan.lines,
            "treasurer": plan.treasurer,
            "remarks": plan.remarks,
        }
    )


def read(key: str, text: str) -> Any:
    """The value of any key but an entry's. ValueError, TypeError or KeyError if it is unsound."""
    data = json.loads(text)
    if key.startswith(MEMBER):
        return _member_field(member_and_field(key)[1], data)
    if key.startswith(RULE):
        return _rule(key.removeprefix(RULE), data)
    if key.startswith(PLAN):
        return _plan(key.removeprefix(PLAN), data)
    if key == CURRENCY:
        return currency_from(*data)
    raise KeyError(key)


def of_type(kind: type[T], value: object) -> T:
    if type(value) is not kind:
        raise TypeError(kind)
    return value


def require(condition: object) -> None:
    if not condition:
        raise ValueError


def currency_from(code: object, decimals: object) -> Currency:
    currency = Currency(of_type(str, code), of_type(int, decimals))
    require(_CODE.fullmatch(currency.code) and 0 <= currency.decimals <= MAX_DECIMALS)
    return currency


def checked_terms(data: dict[str, Any]) -> Terms:
    currency_from(data["currency"] or "", data["decimals"])
    numbers = [data["amount"], data["rate"] or "1", *data["by"].values(), *data["for"].values()]
    numbers += [item["price"] for item in data.get("items", ())]
    # An exponent would let a few characters stand for a number too large to work with.
    require(all(_WEIGHT.fullmatch(number.removeprefix("-")) for number in numbers))
    terms = terms_from_json(data)
    _all_text(terms.members)
    return terms


def _all_text(values: Iterable[object]) -> None:
    require(all(type(value) is str for value in values))


def _member_field(field: str, data: object) -> object:
    require(field in MEMBER_FIELDS)
    if field == "left":
        return of_type(bool, data)
    text = printable(of_type(str, data))
    if field == "weight":
        require(_WEIGHT.fullmatch(text))
        return Decimal(text)
    return text


def _rule(rule_id: str, data: dict[str, Any]) -> Rule:
    first, following = of_type(int, data["start_number"]), of_type(int, data["next_number"])
    require(0 <= first <= following < 10**9)
    return Rule(
        checked_terms(data["terms"]),
        currency_from(*data["currency"]),
        Every(data["every"]),
        datetime.date.fromisoformat(data["start"]),
        None if data["until"] is None else datetime.date.fromisoformat(data["until"]),
        clean_note(data["note"]),
        clean_note(data["category"]),
        of_type(bool, data["paused"]),
        first,
        following,
        rule_id,
    )


def _plan(code: str, data: dict[str, Any]) -> AcceptedPlan:
    currency = currency_from(code, data["decimals"])
    lines = tuple(map(Line._make, data["lines"]))
    for circle, sender, receiver, amount in lines:
        _all_text([sender, receiver])
        require(of_type(int, circle) >= 0 and sender != receiver)
        require(0 <= of_type(int, amount) < MAX_WHOLE_UNITS * currency.unit)
    remarks = tuple(map(clean_note, of_type(list, data["remarks"])))
    return AcceptedPlan(currency, lines, of_type(str, data["treasurer"]), remarks)
