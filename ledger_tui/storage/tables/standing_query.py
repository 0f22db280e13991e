"""Reading where a group stands from its facts and running totals.

The only entries read are the payments that were made since a plan was agreed.
"""

import datetime
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace

from ledger_tui.model.books.plan_progress import agreement_of, left_of_old_plan, made_now
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.rule import NOTHING_BOOKED, Rule
from ledger_tui.model.member import derived_id
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan
from ledger_tui.model.settling.agreement import Agreement
from ledger_tui.model.untrusted import require
from ledger_tui.storage.tables import (
    change_log,
    entry_rows,
    facts,
    member_facts,
    plan_coverage,
    running_totals,
)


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

    by_currency = _balances(sql, currencies, aliases)
    for by_member in by_currency.values():
        require(not sum(by_member.values()) and by_member.keys() <= people.keys())
    rules = [
        as_booked(sql, v).with_members(aliases) for v in values.values() if isinstance(v, Rule)
    ]
    revision, change_id = change_log.newest(sql)
    now = Standing(
        revision,
        currencies[values[facts.CURRENCY].code],
        people,
        currencies,
        counts,
        by_currency,
        aliases,
        rules,
        change_id=change_id,
    )
    plans = [each for each in values.values() if isinstance(each, AgreedPlan)]
    return replace(now, agreements={p.currency.code: _agreement(sql, p, now) for p in plans})


def _agreement(sql: sqlite3.Connection, saved: AgreedPlan, now: Standing) -> Agreement:
    plan = saved.with_members(now.aliases)
    plan = plan.in_currency(now.currencies.get(plan.currency.code, plan.currency))
    if not plan.id:
        return _from_release_1_1(sql, saved, left_of_old_plan(plan, now), now)
    changes = plan_coverage.changes_since(sql, plan.coverage)
    payments = entry_rows.by_content(sql, plan_coverage.payments_since(sql, plan, changes))
    agreement = agreement_of(plan, now, map(now.restated, payments.values()))
    return replace(agreement, age=plan_coverage.size_of(sql, changes))


def _from_release_1_1(
    sql: sqlite3.Connection, saved: AgreedPlan, left: AgreedPlan, now: Standing
) -> Agreement:
    """The agreement for a plan that release 1.1.0 stored without saying what it covered.

    Its unpaid lines are taken to cover everything that this copy has now.
    """
    # An undo may have brought it back, so the time is that of the first version like it.
    accepted_at, is_contested = sql.execute(
        "SELECT min(time), EXISTS (SELECT 1 FROM versions WHERE key = ?1 AND role = 'rival')"
        " FROM versions JOIN changes ON number = change WHERE key = ?1"
        " AND value = (SELECT value FROM versions WHERE key = ?1 AND role = 'shown')",
        [facts.PLAN + saved.currency.code],
    ).fetchone()
    plan = replace(
        made_now(left, now),
        id=derived_id("accepted", accepted_at, saved.lines),
        date=datetime.datetime.fromisoformat(accepted_at).astimezone().date(),
        coverage=plan_coverage.as_of_now(sql, left.coverage),
    )
    # Saving one of two rival plans would answer the question about them.
    return replace(agreement_of(plan, now, ()), is_unsaved=not is_contested)


def _balances(
    sql: sqlite3.Connection, currencies: Mapping[str, Currency], aliases: Mapping[str, str]
) -> dict[str, dict[str, int]]:
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for code, decimals, member, amount in running_totals.balances(sql):
        scale = 10 ** (currencies[code].decimals - decimals)
        found[code][aliases.get(member, member)] += amount * scale
    by_currency = {code: {m: v for m, v in each.items() if v} for code, each in found.items()}
    return {code: by_member for code, by_member in by_currency.items() if by_member}


def as_booked(sql: sqlite3.Connection, rule: Rule) -> Rule:
    """A saved rule, with the date up to which it is booked."""
    booked_to, held = sql.execute(
        "SELECT booked_to, held FROM rule_states WHERE id = ?", [rule.id]
    ).fetchone()
    day = datetime.date.fromisoformat
    counted_to = max(day(booked_to), NOTHING_BOOKED)
    return replace(rule, booked_to=counted_to, held=tuple(map(day, held.split())))
