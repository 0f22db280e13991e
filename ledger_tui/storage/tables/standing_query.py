"""Reading where a group stands from its facts and running totals. No entry is read."""

import datetime
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import AcceptedPlan
from ledger_tui.model.untrusted import require
from ledger_tui.storage.tables import change_log, facts, member_facts, running_totals


def read(sql: sqlite3.Connection) -> Standing:
    """ValueError or KeyError if the totals make no sense."""
    people, aliases = member_facts.read(sql)
    kinds = " OR ".join(facts.under(each) for each in (facts.PLAN, facts.RULE, "setting/"))
    rows = sql.execute(
        f"SELECT key, value FROM versions WHERE ({kinds}) AND role = 'shown'"
        " AND value IS NOT NULL ORDER BY position, key"
    )
    values = {key: facts.read(key, value) for key, value in rows}

    counted = running_totals.entry_counts(sql)
    # A currency is shown in the most decimals that any of its entries has.
    known = sorted([values[facts.CURRENCY], *counted], key=lambda each: each.decimals)
    currencies: dict[str, Currency] = {each.code: each for each in known}
    counts = Counter(dict.fromkeys(currencies, 0))
    for currency, count in counted.items():
        counts[currency.code] += count

    sheets = _sheets(sql, currencies, aliases)
    for sheet in sheets.values():
        require(not sum(sheet.values()) and sheet.keys() <= people.keys())
    rules = [
        as_booked(sql, v).with_members(aliases) for v in values.values() if isinstance(v, Rule)
    ]
    plans = [v.with_members(aliases) for v in values.values() if isinstance(v, AcceptedPlan)]
    # A plan through a treasurer who has been removed can no longer be paid.
    plans = [p for p in plans if all(n.sender in people and n.receiver in people for n in p.lines)]
    revision, change_id = change_log.newest(sql)
    return Standing(
        revision,
        currencies[values[facts.CURRENCY].code],
        people,
        currencies,
        counts,
        sheets,
        aliases,
        rules,
        {plan.currency.code: plan for plan in plans},
        change_id,
    )


def _sheets(
    sql: sqlite3.Connection, currencies: Mapping[str, Currency], aliases: Mapping[str, str]
) -> dict[str, dict[str, int]]:
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for code, decimals, member, amount in running_totals.balances(sql):
        scale = 10 ** (currencies[code].decimals - decimals)
        found[code][aliases.get(member, member)] += amount * scale
    sheets = {code: {m: v for m, v in sheet.items() if v} for code, sheet in found.items()}
    return {code: sheet for code, sheet in sheets.items() if sheet}


def as_booked(sql: sqlite3.Connection, rule: Rule) -> Rule:
    """A saved rule, with how far it is booked."""
    booked_to, held = sql.execute(
        "SELECT booked_to, held FROM rule_states WHERE id = ?", [rule.id]
    ).fetchone()
    day = datetime.date.fromisoformat
    return replace(rule, booked_to=day(booked_to), held=tuple(map(day, held.split())))
