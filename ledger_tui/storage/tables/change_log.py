"""The changes table: the history, with undo and redo.

A file has one undo stack, whichever program made the changes. Undo removes nothing. It adds a
change that brings the earlier values back, and that change syncs like any other.
"""

import datetime
import json
import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ledger_tui.model.books.change import Action, Author, Change
from ledger_tui.model.books.clock import Clock
from ledger_tui.model.member import derived_id, new_id
from ledger_tui.model.text import printable
from ledger_tui.storage.tables import clocks, facts, settings, versions
from ledger_tui.storage.tables.action_versions import versions_of
from ledger_tui.storage.tables.election import Role
from ledger_tui.storage.tables.entry_rows import AMONG
from ledger_tui.storage.tables.version_writer import Writer
from ledger_tui.storage.tables.versions import Stored, Version

FIRST = 0
"""The number of the change that created the group. The history does not list it."""


class Heading(NamedTuple):
    """A change's id, time, author and summary, which are the same on every copy."""

    id: str
    time: str
    who: str
    summary: str
    source: str = ""
    clock: Clock | None = None
    """None for a change from before format 3."""
    yields: bool = False


def first_heading(group_id: str) -> Heading:
    return Heading(derived_id("created", group_id), "1970-01-01T00:00:00+00:00", "", "")


def log(
    sql: sqlite3.Connection,
    heading: Heading,
    state: str,
    program: str = "",
    number: int | None = None,
    size: int = 0,
) -> int:
    added = sql.execute(
        "INSERT INTO changes VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL)",
        [number, *heading[:5], size, program, state],
    )
    number = added.lastrowid or FIRST
    clock = heading.clock or clocks.of_old_change(heading.who, heading.time)
    clocks.put(sql, number, clock, heading.yields)
    return number


def _log_now(sql: sqlite3.Connection, author: Author, action: Action, state: str) -> int:
    now = datetime.datetime.now(datetime.UTC).isoformat(timespec="microseconds")
    clock = clocks.next_in(sql, author.strand)
    heading = Heading(
        new_id(), now, author.who, action.summary, action.source, clock, action.yields
    )
    return log(sql, heading, state, author.program)


def create(sql: sqlite3.Connection, action: Action) -> None:
    """Give a new group its id, and what it starts with."""
    group_id = new_id()
    settings.put(sql, "id", group_id)
    log(sql, first_heading(group_id), "automatic", number=FIRST)
    _write(sql, FIRST, action)


def apply(sql: sqlite3.Connection, action: Action, author: Author) -> str:
    """Write an action, and return its summary as the history has it."""
    if not action.automatic:
        sql.execute("UPDATE changes SET state = 'abandoned' WHERE state = 'undone'")
    state = "automatic" if action.automatic else "applied"
    number = _log_now(sql, author, action, state)
    if not _write(sql, number, action).overruled or action.chosen or action.answered:
        return action.summary
    summary = f"{action.summary}, in place of another copy's version"
    sql.execute("UPDATE changes SET summary = ? WHERE number = ?", [summary, number])
    return summary


def extend(sql: sqlite3.Connection, action: Action) -> None:
    """Add other keys to the change that was just applied, in its transaction."""
    _write(sql, newest(sql)[0], action)


def _write(sql: sqlite3.Connection, number: int, action: Action) -> Writer:
    writer = Writer(sql)
    size = writer.add((number, version) for version in versions_of(sql, action))
    writer.finish()
    sql.execute("UPDATE changes SET size = size + ? WHERE number = ?", [size, number])
    return writer


def undo(sql: sqlite3.Connection, change: Change, author: Author) -> None:
    _reverse(sql, change, f"Undid: {change.summary}", "undone", author)


def redo(sql: sqlite3.Connection, change: Change, author: Author) -> None:
    _reverse(sql, change, f"Redid: {change.summary}", "applied", author)


def _reverse(
    sql: sqlite3.Connection, change: Change, summary: str, state: str, author: Author
) -> None:
    """Reverse whatever last happened to a change: making it, undoing it or redoing it.

    A change can hold only one version of a key. Reopening a conflict therefore takes one change for
    each side, and the last of them holds the side that is shown.
    """
    found = sql.execute("SELECT last_step FROM changes WHERE number = ?", [change.number])
    step = versions.numbers_from(found.fetchone()[0] or "") or (change.number,)
    rows = sql.execute("SELECT key, restores FROM versions WHERE change = ?", [step[-1]]).fetchall()
    sides = max((restores.count(" ") + 1 for _, restores in rows), default=1)
    summaries = ["Reopened a conflict"] * (sides - 1) + [summary]
    notes = [_log_now(sql, author, Action(each), "note") for each in summaries]

    writer = Writer(sql)
    size = 0
    for batch in versions.batches(key for key, _ in rows):
        histories = versions.of_keys(sql, batch).values()
        size += writer.add(
            [made for each in histories for made in _reversal(sql, each, step, notes)]
        )
    writer.finish()
    sql.execute("UPDATE changes SET size = ? WHERE number = ?", [size, notes[-1]])
    sql.execute(
        "UPDATE changes SET state = ?, last_step = ? WHERE number = ?",
        [state, versions.as_text(notes), change.number],
    )


def _reversal(
    sql: sqlite3.Connection, history: Sequence[Stored], step: Sequence[int], notes: Sequence[int]
) -> Iterator[tuple[int, Version]]:
    """The versions that take one key back to before a step."""
    by_change = {each.change: each for each in history}
    made = [by_change[number] for number in reversed(step) if number in by_change]
    replaces = tuple(_standing_for(sql, each, history) for each in made)
    earlier = [by_change[number] for number in made[0].restores]
    values = [(each.value, each.withdrawn) for each in earlier] or [(None, True)]
    restores = tuple(each.change for each in made)
    for note, (value, withdrawn) in zip(reversed(notes), values, strict=False):
        yield note, Version(made[0].key, value, withdrawn, replaces, made[0].position, restores)


def _standing_for(sql: sqlite3.Connection, made: Stored, history: Sequence[Stored]) -> int:
    """The current version that has the value of `made`, which an undo may have restored.

    There is none if another copy has changed the key since. The reversal then replaces only `made`,
    so it conflicts with the other copy's change instead of erasing it.
    """
    if made.role != Role.REPLACED:
        return made.change
    heads = [each for each in history if each.role != Role.REPLACED and each.replaces]
    heads.sort(key=lambda each: -each.change)
    if same := [each for each in heads if each.value == made.value]:
        return same[0].change
    ours, *others = versions.candidates(sql, [made, *heads])
    return next((each.change for each in others if each.value == ours.value), made.change)


def newest(sql: sqlite3.Connection) -> tuple[int, str]:
    """The last change's number and id. Two files that agree in both hold the same changes."""
    found = sql.execute("SELECT number, id FROM changes ORDER BY number DESC LIMIT 1").fetchone()
    return (found[0], found[1]) if found else (FIRST, "")


def select(sql: sqlite3.Connection, tail: str, *values: object) -> list[Change]:
    rows = sql.execute(
        f"SELECT number, time, summary, state, program, who, size FROM changes {tail}", values
    )
    return [
        Change(
            number,
            datetime.datetime.fromisoformat(time),
            printable(summary),
            state in ("undone", "abandoned"),
            Author(printable(who), program),
            size,
            state == "received",
        )
        for number, time, summary, state, program, who, size in rows
    ]


def by_number(sql: sqlite3.Connection, numbers: Sequence[int]) -> Mapping[int, Change]:
    found = select(sql, f"WHERE number {AMONG} ORDER BY number", json.dumps(numbers))
    return {change.number: change for change in found}


def content_deleted_by(sql: sqlite3.Connection, change: Change) -> int | None:
    """The content number of the one entry that a change deleted, if it is still gone."""
    if change.undone or change.size > 3:  # It may also amend a rule's bill, and answer a question.
        return None
    made = list(versions.select(sql, f"change = ? AND +{facts.under(facts.ENTRY)}", change.number))
    if len(made) != 1 or (deletion := made[0]).value is not None or deletion.withdrawn:
        return None
    history = versions.of_keys(sql, [deletion.key])[deletion.key]
    if any(each.role == Role.SHOWN and each.value is not None for each in history):
        return None
    before = {each.change: each.value for each in history if isinstance(each.value, int)}
    if not before:  # A rule's bill, which had no version.
        entry_id = deletion.key.removeprefix(facts.ENTRY)
        found = sql.execute("SELECT max(content) FROM entries WHERE id = ?", [entry_id])
        content: int | None = found.fetchone()[0]
        return content
    earlier = (*deletion.restores, *deletion.replaces)
    return next((before[number] for number in earlier if number in before), None)
