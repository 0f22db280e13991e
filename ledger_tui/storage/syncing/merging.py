"""Taking in other copies' changes. Each is applied once, after those that it depends on."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ledger_tui.storage.syncing.parcel_lines import IncomingChange
from ledger_tui.storage.tables import change_log, facts, member_facts, settings
from ledger_tui.storage.tables.entry_rows import AMONG
from ledger_tui.storage.tables.version_writer import Writer
from ledger_tui.storage.tables.versions import Version


class Merged(NamedTuple):
    numbers: list[int]
    """The numbers of the changes that were new."""
    waiting: set[str]
    """The ids of those that build on a change which has not arrived."""


def merge(sql: sqlite3.Connection, changes: Sequence[IncomingChange]) -> Merged:
    mentioned = {change.heading.id for change in changes}
    mentioned.update(*(_earlier(change) for change in changes))
    first = change_log.first_heading(settings.get(sql, "id")).id
    rows = sql.execute(
        f"SELECT id, number FROM changes WHERE id {AMONG}", [json.dumps([first, *mentioned])]
    )
    numbers: dict[str, int] = dict(rows)
    new = {change.heading.id: change for change in changes if change.heading.id not in numbers}
    if not new:
        return Merged([], set())
    taken: list[int] = []

    def versions() -> Iterator[tuple[int, Version]]:
        for change in _in_order(new.values(), {*numbers, *member_facts.known_ids(sql)}, first):
            heading, size = change.heading, len(change.versions)
            place = change_log.FIRST if heading.id == first else None
            number = numbers[heading.id] = change_log.log(sql, heading, "received", "", place, size)
            taken.append(number)
            for key, value, withdrawn, earlier, position in change.versions:
                replaces = tuple([numbers[each] for each in earlier])
                yield number, Version(key, value, withdrawn, replaces, position, ())

    writer = Writer(sql)
    writer.add(versions())
    writer.finish()
    return Merged(taken, new.keys() - numbers.keys())


def _earlier(change: IncomingChange) -> set[str]:
    return {each for version in change.versions for each in version.replaces}


def _in_order(
    changes: Iterable[IncomingChange], present: set[str], first: str
) -> Iterator[IncomingChange]:
    """The changes that can be applied, ordered so that each follows what it depends on.

    `present` has the ids of the changes and members that this copy has already.
    """
    waiting: dict[str, list[IncomingChange]] = defaultdict(list)
    ahead = sorted(changes, key=lambda change: change.heading.time, reverse=True)
    while ahead:
        change = ahead.pop()
        brings = {change.heading.id, *_joining(change)}
        needs = ({first} | change.members) - brings | _earlier(change)
        if missing := needs - present:
            waiting[missing.pop()].append(change)
            continue
        yield change
        present |= brings
        for each in brings:
            ahead += reversed(waiting.pop(each, ()))


def _joining(change: IncomingChange) -> Iterator[str]:
    for key, value, *_ in change.versions:
        if isinstance(value, str) and key.startswith(facts.MEMBER) and key.endswith("/name"):
            yield facts.member_and_field(key)[0]
