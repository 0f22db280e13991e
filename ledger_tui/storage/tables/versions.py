"""Reading the versions table. version_writer.py writes it."""

import itertools
import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.storage.tables import clocks, entry_rows, facts
from ledger_tui.storage.tables.election import Candidate, Value, entries_agree
from ledger_tui.storage.tables.entry_rows import AMONG

T = TypeVar("T")

_BATCH = 500


class Version(NamedTuple):
    """A version to write. Its optional fields default to what the key's current versions imply."""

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


def heads_under(sql: sqlite3.Connection, prefix: str) -> dict[str, list[Any]]:
    """The current values of the keys that start with a prefix, by the rest of the key."""
    found = defaultdict(list)
    for key, value in sql.execute(
        f"SELECT key, value FROM versions WHERE {facts.under(prefix)}"
        " AND role != 'replaced' AND value IS NOT NULL"
    ):
        found[key.removeprefix(prefix)].append(facts.read(key, value))
    return dict(found)


def candidates(sql: sqlite3.Connection, versions: Sequence[Stored]) -> list[Candidate]:
    """The versions, in the form that `election.elect` takes."""
    contents = entry_rows.by_content(sql, [v.value for v in versions if isinstance(v.value, int)])
    rows = sql.execute(
        f"SELECT number, time, id, source FROM changes WHERE number {AMONG}",
        [json.dumps([version.change for version in versions])],
    ).fetchall()
    ranks = {number: (when, change_id) for number, when, change_id, _ in rows}
    # Unlike an undo, an import that drops a row means it for every copy that imported that row.
    imports = {number for number, _, _, source in rows if source}
    yielding = clocks.yielding(sql, ranks)
    return [
        Candidate(
            each.change,
            each.replaces,
            each.withdrawn and each.change not in imports,
            contents[each.value] if isinstance(each.value, int) else each.value,
            ranks[each.change],
            each.change in imports,
            each.change in yielding,
        )
        for each in versions
    ]


def agree(key: str, one: Candidate, other: Candidate, aliases: Mapping[str, str]) -> bool:
    if facts.never_conflicts(key):
        return True
    if isinstance(one.value, Entry) and isinstance(other.value, Entry):
        both_first = not one.replaces and not other.replaces
        # Two copies booked a recurring bill, and one had moved its date. An imported row's
        # date may only be the day of its import.
        booked = one.value.kind is Kind.EXPENSE and not (one.imported or other.imported)
        if booked and one.value.date != other.value.date:
            return False
        return entries_agree(one.value, other.value, aliases, both_first)
    if key.startswith(facts.RULE) and isinstance(one.value, str) and isinstance(other.value, str):
        return bool(facts.read(key, one.value).books_as(facts.read(key, other.value)))
    if key.startswith(facts.PLAN):
        if one.value is None or other.value is None:
            return True  # A plan is deleted when it is over, which is no objection to a new one.
        ours, theirs = (facts.read(key, each.value).with_members(aliases) for each in (one, other))
        return bool(ours.is_same_as(theirs))
    return one.value == other.value


def known_among(sql: sqlite3.Connection, prefix: str, ids: Iterable[str]) -> set[str]:
    """The ids whose keys were added and not taken back, even if they have been deleted since."""
    rows = sql.execute(
        f"SELECT key FROM versions WHERE key {AMONG} AND role = 'shown' AND NOT withdrawn",
        [json.dumps([prefix + each for each in ids])],
    )
    return {key.removeprefix(prefix) for (key,) in rows}


def still_shown(sql: sqlite3.Connection, contents: Sequence[int]) -> list[int]:
    """Those of these entries that are the shown version of their key."""
    rows = sql.execute(
        "SELECT content FROM entries CROSS JOIN versions ON key = ? || id AND value = content"
        f" WHERE content {AMONG} AND role = 'shown'",
        [facts.ENTRY, json.dumps(contents)],
    )
    return [content for (content,) in rows]
