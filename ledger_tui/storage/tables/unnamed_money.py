"""Finding the entries and rules that have no currency, when the group is given one."""

import sqlite3

from ledger_tui.model.money import Currency
from ledger_tui.storage.tables import clocks, facts, member_facts, versions


def everything(sql: sqlite3.Connection) -> tuple[list[str], list[str]]:
    """The ids of the entries, and of the rules, that have no currency.

    A rule's bills follow the rule. Anything with conflicting versions waits for the answer.
    """
    contested = {key for (key,) in sql.execute("SELECT key FROM versions WHERE role = 'rival'")}
    rows = sql.execute(
        "SELECT id FROM entries WHERE +live AND currency = ''"
        " AND content NOT IN (SELECT content FROM bookings WHERE state = 'derived')"
    )
    rules = [
        r for r in member_facts.saved_rules(sql) if not all(p.currency.code for p in r.periods)
    ]
    return (
        [key for (key,) in rows if facts.ENTRY + key not in contested],
        [rule.id for rule in rules if facts.RULE + rule.id not in contested],
    )


def latecomers(sql: sqlite3.Connection) -> tuple[Currency | None, list[str], list[str]]:
    """The currency that the group was given, and the entries and rules that missed it.

    Other copies recorded those before they learnt of the currency.
    """
    history = {each.change: each for each in versions.select(sql, "key = ?", facts.CURRENCY)}
    values = {n: facts.read(each.key, str(each.value)) for n, each in history.items() if each.value}
    shown = next(values[n] for n, each in history.items() if each.role == "shown")
    named = [n for n in clocks.yielding(sql, values) if values[n].code]
    if not (shown.code and named):
        return None, [], []
    made = clocks.by_number(sql, named)
    naming = max(named, key=lambda n: (values[n] == shown, made[n].step, made[n].strand))

    def is_late(key: str) -> bool:
        firsts = [each.change for each in versions.select(sql, "key = ? AND replaces = ''", key)]
        return not all(each.saw(made[naming]) for each in clocks.by_number(sql, firsts).values())

    entry_ids, rule_ids = everything(sql)
    return (
        values[naming],
        [each for each in entry_ids if is_late(facts.ENTRY + each)],
        [each for each in rule_ids if is_late(facts.RULE + each)],
    )
