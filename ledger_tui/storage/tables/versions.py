"""The versions table. Every write to a group, made here or received, goes through `Writer`."""

import itertools
import json
import sqlite3
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.storage.tables import entry_rows, facts, member_facts, settings
from ledger_tui.storage.tables.election import Candidate, Role, Value, elect, entries_agree
from ledger_tui.storage.tables.entry_rows import AMONG
from ledger_tui.storage.tables.running_totals import Posting

T = TypeVar("T")

_BATCH = 500


class Version(NamedTuple):
    """A version to write. What is None is worked out from the key's present versions."""

    key: str
    value: Value | int
    """An int is the content number of an entry that is stored already."""
    withdrawn: bool = False
    replaces: tuple[int, ...] | None = None
    position: int | None = None
    restores: tuple[int, ...] | None = None


class Stored(NamedTuple):
    key: str
    change: int
    replaces: tuple[int, ...]
    value: int | str | None
    withdrawn: bool
    position: int
    restores: tuple[int, ...]
    role: str


def batches(items: Iterable[T]) -> Iterator[list[T]]:
    remaining = iter(items)
    return iter(lambda: list(itertools.islice(remaining, _BATCH)), [])


def numbers_from(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.split())) if text else ()


def as_text(numbers: Sequence[int]) -> str:
    return " ".join(map(str, numbers))


def select(sql: sqlite3.Connection, condition: str, *values: object) -> Iterator[Stored]:
    for key, change, replaces, value, withdrawn, position, restores, role in sql.execute(
        f"SELECT * FROM versions WHERE {condition}", values
    ):
        yield Stored(
            key,
            change,
            numbers_from(replaces),
            value,
            bool(withdrawn),
            position,
            numbers_from(restores),
            role,
        )


def of_keys(sql: sqlite3.Connection, keys: Iterable[str]) -> dict[str, list[Stored]]:
    found = defaultdict(list)
    for version in select(sql, f"key {AMONG}", json.dumps(list(keys))):
        found[version.key].append(version)
    return dict(found)


def shown_facts(sql: sqlite3.Connection, keys: Iterable[str]) -> dict[str, str | None]:
    return dict(
        sql.execute(
            f"SELECT key, value FROM versions WHERE key {AMONG} AND role = 'shown'",
            [json.dumps(list(keys))],
        )
    )


def candidates(sql: sqlite3.Connection, versions: Sequence[Stored]) -> list[Candidate]:
    """The versions with all that an election looks at."""
    contents = entry_rows.by_content(sql, [v.value for v in versions if isinstance(v.value, int)])
    rows = sql.execute(
        f"SELECT number, time, id, source FROM changes WHERE number {AMONG}",
        [json.dumps([version.change for version in versions])],
    ).fetchall()
    ranks = {number: (when, change_id) for number, when, change_id, _ in rows}
    # Unlike an undo, an import that drops a row means it for every copy that imported that row.
    imports = {number for number, _, _, source in rows if source}
    return [
        Candidate(
            each.change,
            each.replaces,
            each.withdrawn and each.change not in imports,
            contents[each.value] if isinstance(each.value, int) else each.value,
            ranks[each.change],
            each.change in imports,
        )
        for each in versions
    ]


def agree(key: str, one: Candidate, other: Candidate, aliases: Mapping[str, str]) -> bool:
    if isinstance(one.value, Entry) and isinstance(other.value, Entry):
        both_first = not one.replaces and not other.replaces
        # Two copies booked a recurring bill, and one had moved its date. An imported row's
        # date may only be the day of its import.
        booked = one.value.kind is Kind.EXPENSE and not (one.imported or other.imported)
        if booked and one.value.date != other.value.date:
            return False
        return entries_agree(one.value, other.value, aliases, both_first)
    # A plan is deleted when it has been paid, which is no objection to a new one.
    is_paid_plan = key.startswith(facts.PLAN) and None in (one.value, other.value)
    return one.value == other.value or is_paid_plan


class Writer:
    """Adds versions, and in `finish` brings the roles, live entries and totals in line."""

    def __init__(self, sql: sqlite3.Connection) -> None:
        self._sql = sql
        self._posting = Posting()
        self._to_elect: set[str] = set()
        self._content = entry_rows.next_content(sql)
        # Taken from the clock, so that the entries of several copies interleave as they happened.
        self._position = max(time.time_ns() // 1000, int(settings.get(sql, "position") or 0))
        self.overruled = 0
        """How many conflicts the new versions settled."""
        self.counted_once: list[str] = []
        """The ids of the entries that arrived, and that this copy had made too."""

    def add(self, versions: Iterable[tuple[int, Version]]) -> int:
        """Write versions, each with the number of its change, and say how many there were."""
        count = 0
        for batch in batches(versions):
            self._add_batch(batch)
            count += len(batch)
        return count

    def _add_batch(self, batch: Sequence[tuple[int, Version]]) -> None:
        known = of_keys(self._sql, [version.key for _, version in batch])
        count, contents = self._posting.count, []
        values: list[object] = []
        for change, version in batch:
            key, value, withdrawn, replaces, position, restores = version
            # Most keys are new, and their only version needs no election.
            is_new = 0 if key in known or isinstance(value, int) else 1
            earlier = known.setdefault(key, [])
            if not is_new:
                _, _, _, replaces, position, restores = self._following(version, earlier)
                self._to_elect.add(key)
            if position is None:
                position = self._position = self._position + 1
            if isinstance(value, Entry):
                contents.append((self._content, position, is_new, value))
                if is_new:
                    count(value.currency, value.parts, 1)
                value, self._content = self._content, self._content + 1
            values += (key, change, as_text(replaces) if replaces else "", value, +withdrawn)
            values += (
                position,
                as_text(restores) if restores else "",
                "shown" if is_new else "echo",
            )
        entry_rows.insert(self._sql, contents)
        entry_rows.insert_many(self._sql, "versions", 8, values)

    def _following(self, version: Version, earlier: Sequence[Stored]) -> Version:
        """A change made here replaces all that this copy has, and takes the shown one's place."""
        if version.replaces is not None:
            return version
        heads = [each for each in earlier if each.role != Role.REPLACED]
        (shown,) = (each for each in heads if each.role == Role.SHOWN)
        rivals = [each.change for each in heads if each.role == Role.RIVAL]
        self.overruled += bool(rivals)
        return version._replace(
            replaces=tuple(each.change for each in heads),
            position=shown.position,
            restores=(shown.change, *rivals),
        )

    def finish(self) -> None:
        # Members first: whether two entries agree depends on who is who.
        entry_keys = {key for key in self._to_elect if key.startswith(facts.ENTRY)}
        for keys in (self._to_elect - entry_keys, entry_keys):
            for batch in batches(sorted(keys)):
                self._elect(of_keys(self._sql, batch))
        self._posting.write(self._sql)
        settings.put(self._sql, "position", str(self._position))

    def _elect(self, histories: Mapping[str, Sequence[Stored]]) -> None:
        roles: list[tuple[str, str, int]] = []
        leaving: list[int] = []
        coming: dict[int, int] = {}
        for key, history in histories.items():
            elected = self._roles(key, history)
            for each in history:
                if (role := elected.get(each.change, Role.REPLACED)) == each.role:
                    continue
                roles.append((role.value, key, each.change))
                if isinstance(each.value, int) and each.role == Role.SHOWN:
                    leaving.append(each.value)
                elif isinstance(each.value, int) and role is Role.SHOWN:
                    coming[each.value] = each.position
        sql = self._sql
        sql.executemany("UPDATE versions SET role = ? WHERE key = ? AND change = ?", roles)
        sql.execute(f"UPDATE entries SET live = 0 WHERE content {AMONG}", [json.dumps(leaving)])
        sql.executemany(
            "UPDATE entries SET live = 1, position = ? WHERE content = ?",
            [(position, content) for content, position in coming.items()],
        )
        for sign, contents in ((-1, leaving), (1, list(coming))):
            for currency, parts in entry_rows.amounts(sql, contents):
                self._posting.count(currency, parts, sign)

    def _roles(self, key: str, history: Sequence[Stored]) -> dict[int, Role]:
        replaced = {change for each in history for change in each.replaces}
        heads = [each for each in history if each.change not in replaced]
        if len(heads) == 1:
            return {heads[0].change: Role.SHOWN}
        is_entry = key.startswith(facts.ENTRY)
        aliases = self._aliases if is_entry else {}
        roles = elect(candidates(self._sql, history), lambda a, b: agree(key, a, b, aliases))
        newest = max(history, key=lambda each: each.change)
        if is_entry and not newest.replaces and Role.RIVAL not in roles.values():
            self.counted_once.append(key.removeprefix(facts.ENTRY))
        return roles

    @cached_property
    def _aliases(self) -> Mapping[str, str]:
        return member_facts.read(self._sql)[1]


def is_known(sql: sqlite3.Connection, key: str) -> bool:
    """Whether a key was added and not taken back, even if it has been deleted since."""
    found = sql.execute(
        "SELECT 1 FROM versions WHERE key = ? AND role = 'shown' AND NOT withdrawn",
        [key],
    )
    return found.fetchone() is not None
