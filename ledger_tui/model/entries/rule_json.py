"""A rule as JSON. Reading raises ValueError, TypeError or KeyError for what is unsound."""

import datetime
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ledger_tui.model.entries.period import Period
from ledger_tui.model.entries.rule import LAST_DAY, Numbering, Rule
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.entries.split import parts_for
from ledger_tui.model.entries.terms_json import checked_terms, terms_to_json
from ledger_tui.model.text import clean_note
from ledger_tui.model.untrusted import currency_from, of_type, require

_day = datetime.date.fromisoformat


def rule_to_json(rule: Rule) -> dict[str, Any]:
    numbering = rule.numbering
    return {
        "periods": [_period_to_json(each) for each in rule.periods],
        "until": rule.until and rule.until.isoformat(),
        "paused_after": rule.paused_after and rule.paused_after.isoformat(),
        "numbering": numbering and numbering._asdict() | {"start": numbering.start.isoformat()},
        "revised_from": rule.revised_from.isoformat(),
    }


def _period_to_json(period: Period) -> dict[str, Any]:
    return {
        "terms": terms_to_json(period.terms),
        "currency": [period.currency.code, period.currency.decimals],
        "every": period.every,
        "note": period.note,
        "category": period.category,
        **{key: getattr(period, key).isoformat() for key in ("start", "since", "through")},
    } | ({"set_aside": True} if period.is_set_aside else {})


def rule_from_json(rule_id: str, data: dict[str, Any]) -> Rule:
    until = None if data["until"] is None else _day(data["until"])
    if "periods" not in data:  # Format 2.
        paused = of_type(bool, data["paused"])
        return Rule.numbered(_period(data), until, paused, _numbering(data)[2:], rule_id)
    periods = tuple(_period(each) for each in data["periods"])
    require(periods and periods[-1].through == LAST_DAY)
    require(all(one.since <= one.through < other.since for one, other in pairwise(periods)))
    pause = None if data["paused_after"] is None else _day(data["paused_after"])
    numbering = None if data["numbering"] is None else _numbering(data["numbering"])
    return Rule(periods, until, pause, numbering, _day(data["revised_from"]), rule_id)


def _period(data: dict[str, Any]) -> Period:
    terms, currency = checked_terms(data["terms"]), currency_from(*data["currency"])
    parts_for(terms, currency, {})  # Refuses terms from which no bill could be booked.
    words = clean_note(data["note"]), clean_note(data["category"])
    span: dict[str, Any] = {key: _day(data[key]) for key in ("since", "through") if key in data}
    period = Period(terms, currency, Every(data["every"]), _day(data["start"]), *words)
    return replace(period, **span, is_set_aside=of_type(bool, data.get("set_aside", False)))


def _numbering(data: dict[str, Any]) -> Numbering:
    first, following = of_type(int, data["start_number"]), of_type(int, data["next_number"])
    require(0 <= first <= following < 10**9)
    return Numbering(Every(data["every"]), _day(data["start"]), first, following)
