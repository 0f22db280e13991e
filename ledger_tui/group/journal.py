"""The transaction around every change, and keeping up with the group's file.

`changing` locks the file, loads what other programs wrote, and lets the caller check and apply its
change. It updates `standing` and the graphs only after the commit.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from ledger_tui.group import plan_endings, sound_files, strands
from ledger_tui.group.graphs import LiveGraphs
from ledger_tui.group.home import own_name
from ledger_tui.model.books.change import Action, Author
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import BusyError, LedgerError
from ledger_tui.model.limits import MAX_ENTRIES, MAX_MEMBERS
from ledger_tui.model.member import new_id
from ledger_tui.storage import Database, FileDatabase, Records
from ledger_tui.storage.tables import change_log, clocks, settings, standing_query

PATIENCE_SECONDS = 30.0


class Journal:
    def __init__(self, database: Database, program: str = "") -> None:
        self.database = database
        self.program = program or new_id()
        self.records = Records(database)
        self.standing = self.records.standing()
        self.opened_at = self.standing.revision
        self.graphs = LiveGraphs(self.standing)
        self._strand = ""

    @property
    def author(self) -> Author:
        """The author of the change that is being made."""
        if not self._strand:
            with self.database.reading() as sql:
                self._strand = strands.strand_for(self.database.path, clocks.reaches(sql))
        return Author(own_name(), self.program, self._strand)

    def refresh(self) -> bool:
        """Load other programs' changes, or a replaced file. Returns False if the file is busy."""
        with suppress(BusyError):
            self._adopt(self.records.standing(wait=False))
            return True
        return False

    def put_setting(self, key: str, value: str) -> None:
        """Store a setting of this copy. Settings are not synced, and undo does not affect them."""
        with self.changing(), self.database.writing() as sql:
            settings.put(sql, key, value)

    @contextmanager
    def looking(self) -> Iterator[Standing]:
        """Read several things that must agree with each other."""
        with self.database.reading():
            self._adopt(self.records.standing())
            yield self.standing

    @contextmanager
    def changing(self, *, receiving: bool = False) -> Iterator[Standing]:
        """A write transaction.

        With `receiving`, a balance may pass the limit, as a sync can cause.
        """
        path, has_file = self.database.path, isinstance(self.database, FileDatabase)
        if has_file:  # It may have been replaced since the last change.
            self._strand = ""
        with self.database.writing() as sql:
            sound_since = sound_files.checked_at(path)
            self._adopt(self.records.standing())
            yield self.standing
            if (after := self.records.standing()) is not self.standing:
                check_limits(len(after.members), after.entry_count)
                if not receiving:
                    _check_balances(self.standing, after)
            step = clocks.reaches(sql).get(self._strand) if self._strand else None
        self._adopt(after)
        if step and has_file:
            strands.note_reach(path, self._strand, step)
        if sound_since is not None:
            sound_files.note_sound(path, sound_since)

    def trial(self, action: Action) -> Standing:
        """Where the group would stand after an action. Nothing is saved."""
        with self.database.writing() as sql:
            change_log.apply(sql, action, Author("", "", new_id()))
            after = Records(self.database).standing()
            sql.rollback()
        return after

    def apply(self, action: Action) -> str:
        """Write an action, and return its summary."""
        before = self.records.standing()
        action = replace(action, plans={**plan_endings.beforehand(before, action), **action.plans})
        with self.database.writing() as sql:
            summary = change_log.apply(sql, action, self.author)
            if before.agreements.keys() - action.plans.keys():
                ended = plan_endings.caused_by(action, before, standing_query.read(sql))
                if ended:
                    change_log.extend(sql, Action("", plans=dict.fromkeys(ended)))
        return summary

    def _adopt(self, standing: Standing) -> None:
        if standing is not self.standing:
            if standing.revision <= self.standing.revision and standing != self.standing:
                # Another copy took the file's place, with a history of its own.
                self.opened_at = 0
            self.standing = standing
            self.graphs.follow(standing)


def _check_balances(before: Standing, after: Standing) -> None:
    """Refuse a balance that grows past the limit. One that is past it may still shrink."""
    for code, by_member in after.balances_by_code.items():
        currency, earlier = after.currencies[code], before.balances_by_code.get(code, {})
        for member, balance in by_member.items():
            if abs(balance) > abs(earlier.get(member, 0)):
                currency.check_size(balance)


def check_limits(members: int, entries: int) -> None:
    if members > MAX_MEMBERS:
        raise LedgerError(f"A group can have at most {MAX_MEMBERS:,} members.", "name")
    if entries > MAX_ENTRIES:
        raise LedgerError(f"A group can have at most {MAX_ENTRIES:,} entries.")
