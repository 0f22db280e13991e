"""Which entries an agreed plan covers. Only the changes since the plan are read to find out."""

import datetime
import json
import sqlite3
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from ledger_tui.model.entries.rule import booking_id
from ledger_tui.model.member import derived_id
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import WAITING_KINDS, AgreedPlan, Coverage
from ledger_tui.storage.tables import clocks, facts, versions
from ledger_tui.storage.tables.entry_rows import AMONG

_WAITS = f"kind IN {tuple(kind.value for kind in WAITING_KINDS)}"


def as_of_now(sql: sqlite3.Connection, coverage: Coverage) -> Coverage:
    """The coverage of a plan agreed now: every change and booking that this copy has."""
    seen = clocks.reaches(sql)
    strays = tuple((strand, step) for _, strand, step in clocks.beyond(sql, seen))
    marks = sql.execute("SELECT id, booked_to FROM rule_states")
    booked_to = {rule: datetime.date.fromisoformat(day) for rule, day in marks}
    return replace(coverage, seen=seen, strays=strays, booked_to=booked_to)


def changes_since(sql: sqlite3.Connection, coverage: Coverage) -> list[int]:
    """The numbers of the changes that the copy which agreed the plan did not have."""
    later, strays = clocks.beyond(sql, coverage.seen or {}), set(coverage.strays)
    return [change for change, strand, step in later if (strand, step) not in strays]


def size_of(sql: sqlite3.Connection, changes: Sequence[int]) -> int:
    total = f"SELECT coalesce(sum(size), 0) FROM changes WHERE number {AMONG}"
    return int(sql.execute(total, [json.dumps(changes)]).fetchone()[0])


def payments_since(sql: sqlite3.Connection, plan: AgreedPlan, changes: Sequence[int]) -> list[int]:
    """The content numbers of the live payments that the plan does not cover."""
    return _recorded_since(sql, plan, changes, "kind = 'payment'")


def left_out(sql: sqlite3.Connection, plan: AgreedPlan, aliases: Mapping[str, str]) -> list[int]:
    """The content numbers of the live entries in the plan's currency that it does not cover."""
    found = set(_recorded_since(sql, plan, changes_since(sql, plan.coverage), "1"))
    booked_to = {rule: str(day) for rule, day in plan.coverage.booked_to.items()}
    bills = sql.execute(
        "SELECT content, rule, bookings.date FROM bookings CROSS JOIN entries USING (content)"
        " WHERE state = 'derived' AND currency = ?",
        [plan.currency.code],
    )
    found.update(content for content, rule, day in bills if day > booked_to.get(rule, ""))
    if plan.up_to:
        found.update(dated_after(sql, plan.up_to, plan.currency, plan.gone, aliases))
    return sorted(found)


def dated_after(
    sql: sqlite3.Connection,
    day: datetime.date,
    currency: Currency,
    gone: Collection[str],
    aliases: Mapping[str, str],
) -> list[int]:
    """The entries that a plan up to `day` leaves out. Those that name one of `gone` stay in."""
    ids = [*gone, *(alias for alias, member in aliases.items() if member in gone)]
    rows = sql.execute(
        f"SELECT content FROM entries WHERE live = 1 AND date > ? AND currency = ? AND {_WAITS}"
        f" AND NOT EXISTS (SELECT 1 FROM parts WHERE content = entries.content AND member {AMONG})",
        [day.isoformat(), currency.code, json.dumps(ids)],
    )
    return [content for (content,) in rows]


def _recorded_since(
    sql: sqlite3.Connection, plan: AgreedPlan, changes: Sequence[int], condition: str
) -> list[int]:
    shown = (
        "SELECT key, content, replaces != '' OR content IN (SELECT content FROM bookings)"
        "  OR EXISTS (SELECT 1 FROM versions WHERE key = own.key AND change != own.change)"
        " FROM versions AS own CROSS JOIN entries ON content = value"
        f" WHERE own.{{}} {AMONG} AND role = 'shown' AND typeof(value) = 'integer'"
        f" AND +live AND currency = ? AND {condition}"
    )
    code, excluded = plan.currency.code, [facts.ENTRY + key for key in plan.coverage.excluded]
    rows = sql.execute(shown.format("change"), [json.dumps(changes), code]).fetchall()
    covered = _counted_then(sql, plan, {*changes}, [key for key, _, has_past in rows if has_past])
    rows = [row for row in rows if row[0] not in covered]
    rows += sql.execute(shown.format("key"), [json.dumps(excluded), code])
    return sorted({content for _, content, _ in rows})


def _counted_then(
    sql: sqlite3.Connection, plan: AgreedPlan, since: set[int], keys: Sequence[str]
) -> set[str]:
    """Among the entries that changed after the plan was agreed, those that it had counted."""
    counted, unknown = set(), []
    for batch in versions.batches(keys):
        for key, history in versions.of_keys(sql, batch).items():
            then = [each for each in history if each.change not in since]
            replaced = {change for each in then for change in each.replaces}
            if any(each.value is not None and each.change not in replaced for each in then):
                counted.add(key)
            elif not then:
                unknown.append(key.removeprefix(facts.ENTRY))
    return counted | _booked_then(sql, plan, unknown) if unknown else counted


def _booked_then(sql: sqlite3.Connection, plan: AgreedPlan, ids: Sequence[str]) -> set[str]:
    """The keys of those of these rules' bills that were booked when the plan was agreed.

    An edit may have moved a bill's date, so this goes by the date on which it was due.
    """
    amended = (key.rpartition("/") for key in versions.heads_under(sql, facts.AMENDED))
    due_on = {booking_id(rule, datetime.date.fromisoformat(day)): day for rule, _, day in amended}
    booked_to = {rule: str(day) for rule, day in plan.coverage.booked_to.items()}
    rows = sql.execute(f"SELECT id, rule, date FROM bookings WHERE id {AMONG}", [json.dumps(ids)])
    return {
        facts.ENTRY + key
        for key, rule, day in rows
        if due_on.get(key, day) <= booked_to.get(rule, "")
    }


def digest(sql: sqlite3.Connection, currency: Currency, up_to: datetime.date | None) -> str:
    """A digest of the entries that a new plan would settle.

    It tells apart two plans that have the same lines but settle different debts.
    """
    rows = sql.execute(
        f"SELECT id FROM entries WHERE +live AND currency = ? AND NOT ({_WAITS} AND date > ?)",
        [currency.code, (up_to or datetime.date.max).isoformat()],
    )
    return derived_id(*sorted(key for (key,) in rows))
