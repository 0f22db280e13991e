"""Reading the conflicts: the keys that have a rival beside the version that is shown."""

import sqlite3

from ledger_tui.model.books.conflict import Conflict, Side, SideValue, Subject
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.settling.settlement import AcceptedPlan
from ledger_tui.storage.tables import change_log, facts, versions
from ledger_tui.storage.tables.election import Role, Value


def read(sql: sqlite3.Connection, now: Standing) -> list[Conflict]:
    keys = [key for (key,) in sql.execute("SELECT DISTINCT key FROM versions WHERE role = 'rival'")]
    found = []
    for key, stored in sorted(versions.of_keys(sql, keys).items()):
        heads = [each for each in stored if each.role in (Role.SHOWN, Role.RIVAL)]
        heads.sort(key=lambda each: each.role != Role.SHOWN)
        shown, *rivals = versions.candidates(sql, heads)
        # Merging two members can make two versions agree after they were found to differ.
        rivals = [each for each in rivals if not versions.agree(key, shown, each, now.aliases)]
        if rivals:
            ranked = [shown, *sorted(rivals, key=lambda each: each.rank, reverse=True)]
            changes = change_log.by_number(sql, [each.change for each in ranked])
            sides = tuple(Side(changes[e.change], _value(key, e.value, now)) for e in ranked)
            found.append(Conflict(key, *_subject(key, now), sides))
    return found


def _subject(key: str, now: Standing) -> tuple[Subject, str, str]:
    kind, _, rest = key.partition("/")
    if kind != Subject.MEMBER:
        return Subject(kind), rest, ""
    member, field = facts.member_and_field(key)
    return Subject.MEMBER, now.aliases.get(member, member), field


def _value(key: str, value: Value, now: Standing) -> SideValue:
    if isinstance(value, Entry):
        return now.restated(value)
    read: SideValue = None if value is None else facts.read(key, value)
    return read.with_members(now.aliases) if isinstance(read, AcceptedPlan) else read
