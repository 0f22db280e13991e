"""From an action to the versions that it writes."""

import datetime
import sqlite3
from collections.abc import Iterator
from dataclasses import replace

from ledger_tui.model.books.change import Action
from ledger_tui.model.member import Member
from ledger_tui.model.settling.agreed_plan import AgreedPlan
from ledger_tui.storage.tables import (
    bookings,
    entry_rows,
    facts,
    member_facts,
    plan_coverage,
    versions,
)
from ledger_tui.storage.tables.versions import Version

_Facts = dict[str, str | None]


def versions_of(sql: sqlite3.Connection, action: Action) -> Iterator[Version]:
    wanted = _member_facts(sql, action)
    if action.currency:
        wanted[facts.CURRENCY] = facts.of_currency(action.currency)
    wanted |= {facts.RULE + key: facts.of_rule(rule) for key, rule in action.rules.items()}
    wanted |= {facts.PLAN + key: _plan_fact(sql, plan) for key, plan in action.plans.items()}
    wanted |= {facts.BOOKED + key: f'"{day}"' for key, day in action.booked_to.items()}
    wanted |= {facts.DOUBT + one: facts.as_json(other) for one, other in action.doubted}
    wanted |= {facts.ANSWER + key: str(number) for key, number in action.answered.items()}
    wanted |= {facts.AMENDED + slot: None for _, slot in action.released if slot}
    shown, contested = versions.shown_facts(sql, wanted), {key for key, _ in action.chosen}
    for key, value in wanted.items():
        # With `chosen`, a new value for the same key takes the place of every side.
        if shown.get(key) != value or key in contested:
            yield Version(key, value)
    for key, change in action.chosen:
        if key not in wanted:
            (side,) = versions.select(sql, "key = ? AND change = ?", key, change)
            yield Version(key, side.value, side.withdrawn)
    yield from (_as_before(sql, key, change) for key, change in action.overruled)
    yield from _entry_versions(sql, action)


def _plan_fact(sql: sqlite3.Connection, plan: AgreedPlan | None) -> str | None:
    """A plan as JSON. A new plan covers every change here, including the one that stores it."""
    if plan and plan.id and plan.coverage.seen is None:
        plan = replace(plan, coverage=plan_coverage.as_of_now(sql, plan.coverage))
    return facts.of_plan(plan)


def _as_before(sql: sqlite3.Connection, key: str, change: int) -> Version:
    history = {each.change: each for each in versions.select(sql, "key = ?", key)}
    earlier = [history[number] for number in history[change].replaces if number in history]
    if not earlier:
        return Version(key, None, True)
    last = max(versions.candidates(sql, earlier), key=lambda each: each.rank)
    return Version(key, history[last.change].value, history[last.change].withdrawn)


def _entry_versions(sql: sqlite3.Connection, action: Action) -> Iterator[Version]:
    derived, amended = bookings.amendments(sql), set()
    gone = {entry.id for entry in action.removed}
    for entry in action.added:
        gone.discard(entry.id)
        if entry.id in derived:
            amended.add(entry.id)
        yield Version(facts.ENTRY + entry.id, entry)
    # A row that an import removes comes back if a later file has it again.
    yield from (Version(facts.ENTRY + key, None, bool(action.source)) for key in sorted(gone))
    yield from (Version(facts.ENTRY + key, None, True) for key, _ in action.released)
    for key, content in (derived[each] for each in sorted(amended | (gone & derived.keys()))):
        bill = entry_rows.by_content(sql, [content])[content]
        yield Version(key, facts.as_json(bookings.basis_of(bill)))


def _member_facts(sql: sqlite3.Connection, action: Action) -> _Facts:
    wanted: _Facts = {}
    for before, after in action.members:
        if after:
            wanted |= facts.of_member(after) | (_absence(sql, before, after) if before else {})
        elif before:
            wanted[facts.member_key(before.id, "name")] = None
    changed = {before.id: (before, after) for before, after in action.members if before}
    aliases = member_facts.read(sql)[1] if changed else {}
    undecided = {m.id for pair in member_facts.namesakes(sql) for m in pair} if aliases else ()
    merges = dict(action.merges)
    for alias, member in aliases.items():
        if member in merges or (member in changed and alias not in undecided):
            merges.setdefault(alias, member)  # They must stay one person when either is renamed.
        elif member in changed and (after := changed[member][1]) and not action.answered:
            # Nobody has said yet whether these two are one, so both change alike.
            old, new = facts.of_member(changed[member][0]), facts.of_member(after)
            fields = {facts.member_and_field(key)[1]: v for key, v in new.items() if old[key] != v}
            wanted |= {facts.member_key(alias, field): v for field, v in fields.items()}
    for alias, member in merges.items():
        wanted[facts.member_key(alias, "merged_into")] = facts.as_json(member)
    return wanted


def _absence(sql: sqlite3.Connection, before: Member, after: Member) -> _Facts:
    """Record the days on which a member left and came back, which the rules' bills depend on."""
    if before.left == after.left:
        return {}
    today = datetime.date.today()
    left, _ = member_facts.absences(sql).get(before.id, (today, None))
    span = [str(today), None] if after.left else [str(left), str(today)]
    return {facts.member_key(before.id, facts.AWAY): facts.as_json(span)}
