"""Every write to a group, made here or received, goes through `Writer`."""

import sqlite3
import time
from collections.abc import Iterable, Mapping, Sequence

from ledger_tui.model.entries.entry import Entry
from ledger_tui.storage.tables import bookings, doubts, entry_rows, facts, settings
from ledger_tui.storage.tables.election import Role, elect
from ledger_tui.storage.tables.running_totals import Posting
from ledger_tui.storage.tables.versions import (
    Stored,
    Version,
    agree,
    as_text,
    batches,
    candidates,
    of_keys,
)

# The key of an entry that a person typed. A rule's bills have longer ones.
_TYPED_KEY_LENGTH = len(facts.ENTRY) + 16


class Writer:
    """Adds versions. `finish` then updates the totals, bookings and doubts."""

    def __init__(self, sql: sqlite3.Connection) -> None:
        self._sql = sql
        self._posting = Posting()
        self._to_elect: set[str] = set()
        self._content = self._first_content = entry_rows.next_content(sql)
        self._changes: set[int] = set()
        self._may_move_bookings = self._has_members = False
        # Taken from the clock, so that the entries of several copies interleave as they happened.
        self._position = max(time.time_ns() // 1000, int(settings.get(sql, "position") or 0))
        self.overruled = 0
        """How many conflicts the new versions settled."""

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
        for change, (key, value, withdrawn, replaces, position, restores) in batch:
            # Most keys are new, and their only version needs no election.
            is_new = 0 if key in known or isinstance(value, int) else 1
            earlier = known.setdefault(key, [])
            self._changes.add(change)
            if not key.startswith(facts.ENTRY):
                self._may_move_bookings = True
                self._has_members |= key.startswith(facts.MEMBER)
            elif len(key) != _TYPED_KEY_LENGTH:
                self._may_move_bookings = True
            if not is_new:
                self._to_elect.add(key)
                if replaces is None:
                    replaces, position, restores = self._following(earlier)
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

    def _following(self, earlier: Sequence[Stored]) -> tuple[tuple[int, ...], int, tuple[int, ...]]:
        """A local version replaces all current ones, and keeps the shown one's position."""
        heads = [each for each in earlier if each.role != Role.REPLACED]
        (shown,) = (each for each in heads if each.role == Role.SHOWN)
        rivals = [each.change for each in heads if each.role == Role.RIVAL]
        self.overruled += bool(rivals)
        replaces, restores = tuple(each.change for each in heads), (shown.change, *rivals)
        return replaces, shown.position, restores

    def finish(self) -> None:
        sql = self._sql
        for batch in batches(sorted(self._to_elect)):
            self._elect(of_keys(sql, batch))
        booked = bookings.bring_in_line(sql, self._posting) if self._may_move_bookings else []
        self._posting.write(sql)
        settings.put(sql, "position", str(self._position))
        altered = {key for key in self._to_elect if key.startswith(facts.ENTRY)}
        doubts.look_for(sql, self._changes, altered, self._first_content, booked, self._has_members)

    def go_over(self, keys: Iterable[str]) -> None:
        """Have `finish` process these stored keys again, as if their versions were new."""
        self._to_elect.update(keys)
        self._may_move_bookings = self._has_members = True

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
        self._posting.set_live(sql, leaving, False)
        sql.executemany("UPDATE entries SET position = ?2 WHERE content = ?1", coming.items())
        self._posting.set_live(sql, coming, True)

    def _roles(self, key: str, history: Sequence[Stored]) -> dict[int, Role]:
        replaced = {change for each in history for change in each.replaces}
        heads = [each for each in history if each.change not in replaced]
        if len(heads) == 1:
            return {heads[0].change: Role.SHOWN}
        # A merge can be undone, so merges are ignored here and applied when rivals are read.
        return elect(candidates(self._sql, history), lambda a, b: agree(key, a, b, {}))
