"""Reading the conflicts: the keys that have a rival beside the version that is shown."""

import sqlite3
from collections.abc import Sequence

from ledger_tui.model.books.conflict import Conflict, Side, SideValue, Subject
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.settling.agreed_plan import AgreedPlan
from ledger_tui.storage.tables import change_log, facts, versions
from ledger_tui.storage.tables.election import Candidate, Role, Value


def read(sql: sqlite3.Connection, now: Standing) -> list[Conflict]:
    rows = sql.execute(
        "SELECT DISTINCT key FROM versions INDEXED BY rivals WHERE role = 'rival' AND NOT EXISTS"
        " (SELECT 1 FROM bookings WHERE id = substr(key, ?) AND state = 'overruled')",
        [len(facts.ENTRY) + 1],
    )
    keys = [key for (key,) in rows]
    found = []
    for key, stored in sorted(versions.of_keys(sql, keys).items()):
        heads = [each for each in stored if each.role in (Role.SHOWN, Role.RIVAL)]
        heads.sort(key=lambda each: each.role != Role.SHOWN)
        shown, *rivals = versions.candidates(sql, heads)
        # Merging two members can make two versions agree after they were found to differ.
        rivals = [each for each in rivals if not versions.agree(key, shown, each, now.aliases)]
        if rivals:
            history = sorted(versions.candidates(sql, stored), key=lambda each: each.rank)
            rivals.sort(key=lambda each: _origin(each, history).rank, reverse=True)
            changes = change_log.by_number(sql, [each.change for each in history])
            sides = tuple(
                Side(changes[side.change], _value(key, side.value, now), changes[first.change])
                for side in (shown, *rivals)
                for first in [_origin(side, history)]
            )
            found.append(Conflict(key, *_subject(key, now), sides))
    return found


def _origin(side: Candidate, history: Sequence[Candidate]) -> Candidate:
    return next(each for each in history if each.value == side.value)


def since_parting(sql: sqlite3.Connection, key: str, changes: Sequence[int]) -> list[Value]:
    """The last version that the copies had in common, and then those of `changes`, oldest first.

    Deletions are left out.
    """
    history = {
        each.change: each for each in versions.candidates(sql, versions.of_keys(sql, [key])[key])
    }

    def ancestry(change: int) -> set[int]:
        found, ahead = set(), [change]
        while ahead:
            if (number := ahead.pop()) in history and number not in found:
                found.add(number)
                ahead += history[number].replaces
        return found

    def parting(heads: Sequence[int]) -> Candidate | None:
        ancestries = [*map(ancestry, heads)]
        common = set.intersection(*ancestries)
        latest = common - {number for each in common for number in history[each].replaces}
        base = max((history[each] for each in latest), key=lambda each: each.rank, default=None)
        if base is None or not base.replaces[1:]:
            return base
        # If it was an answer that has been undone, the copies parted before it.
        before = [history[each].value for each in base.replaces if each in history]
        later = (history[each] for each in set.union(*ancestries))
        is_undone = all(each.value in before for each in later if base.change in each.replaces)
        return parting(base.replaces) if is_undone else base

    ranked = sorted(history.values(), key=lambda each: each.rank)
    sides = sorted((_origin(history[each], ranked) for each in changes), key=lambda each: each.rank)
    return [each.value for each in (parting(changes), *sides) if each and each.value is not None]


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
    return read.with_members(now.aliases) if isinstance(read, AgreedPlan | Rule) else read
