"""The keys of the versions table, and the JSON that each holds unless it is an entry's.

A member has a key for each thing known about them, so that two copies can set different things
without a conflict. Reading checks every value, since it may come from another machine.
"""

import datetime
import functools
import json
from typing import Any

from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.entries.rule_json import rule_from_json, rule_to_json
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import PAY_TO_FIELDS, Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan
from ledger_tui.model.settling.plan_json import plan_from_json, plan_to_json
from ledger_tui.model.text import printable
from ledger_tui.model.untrusted import currency_from, number_from, of_type, require

ENTRY, MEMBER, PLAN, RULE = "entry/", "member/", "plan/", "rule/"
CURRENCY = "setting/currency"
BOOKED = "booked/"
"""By rule: the day up to which its bills count. Of several versions, the latest day holds."""
AMENDED = "amended/"
"""By rule and date: a digest of the bill that someone edited or deleted."""
ANSWER = "answer/"
"""By question: the number of the answer that was given."""
DOUBT = "doubt/"
"""By entry: the id of another copy's entry, which it may repeat."""
AWAY = "away"
"""Of a member: the day on which they left, and the day on which they came back, if they have."""
MEMBER_FIELDS = ("name", "left", "weight", "settles_with", "merged_into", *PAY_TO_FIELDS)
PREFIXES = (ENTRY, MEMBER, PLAN, RULE, BOOKED, AMENDED, ANSWER, DOUBT)


def under(prefix: str) -> str:
    """The SQL condition for the keys that start with this prefix."""
    return f"key >= '{prefix}' AND key < '{prefix[:-1]}0'"


def never_conflicts(key: str) -> bool:
    """Whether the program sets this key itself, so that two versions raise no question."""
    return key.startswith((BOOKED, AMENDED, DOUBT)) or (
        key.startswith(MEMBER) and key.endswith(f"/{AWAY}")
    )


def as_json(value: object) -> str | None:
    return None if value is None else json.dumps(value, separators=(",", ":"))


def member_key(member: str, field: str) -> str:
    return f"{MEMBER}{member}/{field}"


def member_and_field(key: str) -> tuple[str, str]:
    member, _, field = key.removeprefix(MEMBER).rpartition("/")
    return member, field


def of_member(member: Member) -> dict[str, str | None]:
    """A member's keys and values. A field that has its default value is None."""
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
    return as_json(rule_to_json(rule)) if rule else None


def of_plan(plan: AgreedPlan | None) -> str | None:
    return as_json(plan_to_json(plan)) if plan else None


@functools.lru_cache(256)
def read(key: str, text: str) -> Any:
    """The value of any key but an entry's. ValueError, TypeError or KeyError if it is unsound."""
    data = json.loads(text)
    if key.startswith(MEMBER):
        return _member_field(member_and_field(key)[1], data)
    if key.startswith(RULE):
        return rule_from_json(key.removeprefix(RULE), data)
    if key.startswith(PLAN):
        return _plan(key.removeprefix(PLAN), data)
    if key == CURRENCY:
        return currency_from(*data)
    if key.startswith(BOOKED):
        return datetime.date.fromisoformat(data)
    if key.startswith(AMENDED):
        datetime.date.fromisoformat(key.rpartition("/")[2])
    if key.startswith((AMENDED, DOUBT, ANSWER)):
        return of_type(int if key.startswith(ANSWER) else str, data)
    raise KeyError(key)


def _member_field(field: str, data: Any) -> object:
    if field == AWAY:
        left, back = data
        return datetime.date.fromisoformat(left), back and datetime.date.fromisoformat(back)
    require(field in MEMBER_FIELDS)
    if field == "left":
        return of_type(bool, data)
    text = printable(of_type(str, data))
    return number_from(text) if field == "weight" else text


def _plan(code: str, data: dict[str, Any]) -> AgreedPlan:
    try:
        plan = plan_from_json({**data, "currency": code})
    except LedgerError as error:
        raise ValueError from error
    require(bool(plan.id) == bool(plan.coverage.seen))
    return plan
