"""Meeting other copies of the group, through a folder or a file, and choosing in a conflict."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ledger_tui.group.journal import PATIENCE_SECONDS, Journal
from ledger_tui.model.books.change import Action, Change
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import ConflictError, LedgerError, StorageError
from ledger_tui.model.wording.sentences import describe
from ledger_tui.storage import FileDatabase

# A group that is not shared never loads the code that shares.
if TYPE_CHECKING:
    from ledger_tui.model.books.conflict import Conflict, Side
    from ledger_tui.storage.syncing.merging import Merged
    from ledger_tui.storage.syncing.sync_folder import Delivery, SyncFolder

_MOST_COMPARED, _MOST_NAMED = 200, 3


@dataclass(frozen=True)
class SyncReport:
    arrived: Sequence[Change] = ()
    """The oldest first."""
    sent: int = 0
    skipped: Mapping[str, str] = field(default_factory=dict)
    """By file name, the words that follow it: `has not fully arrived`. Each is tried again."""
    notices: Sequence[str] = ()


class CopyEdits:
    def __init__(self, journal: Journal, group_name: str) -> None:
        self._journal, self._records = journal, journal.records
        self._group_name = group_name

    @property
    def folder(self) -> Path | None:
        """The folder that this copy is shared through."""
        stored = self._records.setting("folder")
        return Path(stored) if stored else None

    def sync_through(self, folder: Path) -> SyncReport:
        """Sync through a folder from now on. Only its last part is made if it is missing."""
        try:
            folder.mkdir(exist_ok=True)
            str(folder := folder.resolve()).encode()
        except FileExistsError:
            raise LedgerError("That is neither a folder nor a group's file.", "folder") from None
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", "its name cannot be stored")
            raise LedgerError(f"That folder cannot be used: {reason}.", "folder") from None
        report = self._sync(folder)
        if folder != self.folder:
            self._journal.put_setting("folder", str(folder))
        return report

    def stop_syncing(self) -> None:
        self._journal.put_setting("folder", "")

    def sync(self) -> SyncReport:
        """Take in what the folder has, and send what it lacks. OfflineError if it is away."""
        if (folder := self.folder) is None:
            raise LedgerError("This group is not shared yet. Name a folder.", "folder")
        return self._sync(folder)

    def send(self) -> int:
        """Send this copy's new changes, if it is shared. Nothing is taken in."""
        folder = self.folder
        return self._send(self._folder_at(folder)) if folder else 0

    def _folder_at(self, folder: Path) -> SyncFolder:
        from ledger_tui.storage.syncing.sync_folder import SyncFolder

        return SyncFolder(self._journal.database, folder)

    def _sync(self, folder: Path) -> SyncReport:
        shared = self._folder_at(folder)
        delivery = shared.look()
        self._journal.refresh()
        before = self._journal.standing
        merged = self._take_in(shared, delivery) if delivery.contents or delivery.gone else []
        report = self._report(before, merged)
        return replace(report, sent=self._send(shared), skipped=delivery.skipped)

    def _take_in(self, shared: SyncFolder, delivery: Delivery) -> list[Merged]:
        """All parcels at once. If that would pass a limit, each that fits."""
        try:
            with self._journal.changing():
                return [shared.take_in(delivery)]
        except StorageError:
            raise
        except LedgerError as error:
            if len(delivery.contents) < 2:
                delivery.skipped.update(dict.fromkeys(delivery.contents, f"was refused: {error}"))
                return []
        singly = (replace(delivery, contents=dict([each])) for each in delivery.contents.items())
        return [merged for each in singly for merged in self._take_in(shared, each)]

    def _send(self, shared: SyncFolder) -> int:
        if not (posted := shared.post(self._group_name)):
            return 0
        # If the program dies here, the next sync finds the parcel and notes it then.
        with self._journal.changing():
            shared.note_posted(posted)
        return posted.listed

    def take_in_file(self, path: Path) -> SyncReport:
        """Take in the changes of another copy's file, which is only read."""
        from ledger_tui.storage.syncing.copy_files import changes_lacking, merge_into

        theirs = FileDatabase(path, PATIENCE_SECONDS, only_read=True)
        try:
            changes = changes_lacking(self._journal.database, theirs)
        finally:
            theirs.close()
        if not changes:
            return SyncReport()
        with self._journal.changing() as before:
            merged = merge_into(self._journal.database, changes)
        return self._report(before, [merged])

    def _report(self, before: Standing, merges: Sequence[Merged]) -> SyncReport:
        if not (numbers := [number for each in merges for number in each.numbers]):
            return SyncReport()
        now, notices = self._journal.standing, []
        arrived = [change for change in self._records.changes_numbered(numbers) if change.summary]
        for member in {now.aliases[alias] for alias in now.aliases.keys() - before.aliases.keys()}:
            if len(now.ids_of(member)) > 1 + len(now.members[member].other_names):
                notices.append(f"Two copies each had a {now.name(member)}: that is one member.")
        twice = [entry_id for each in merges for entry_id in each.counted_once]
        if len(twice) > _MOST_NAMED:
            notices.append(f"{len(twice):,} entries were made on two copies, and count once.")
        else:
            both = (describe(entry, now.name) for entry in self._records.entries_by_id(twice))
            notices += [f"{words} was recorded on two copies, and counts once." for words in both]
        told: set[str] = set()
        for entry in self._records.typed_in(arrived[-_MOST_COMPARED:]):
            if entry.id not in told and (alike := self._records.look_alikes(entry)):
                told.update(each.id for each in alike)
                words = describe(entry, now.name)
                notices.append(f"{words} looks like another entry of that day. Both count.")
        return SyncReport(arrived, notices=notices)

    def choose(self, conflict: Conflict, side: Side) -> str:
        """Keep one side of a conflict, in every copy."""
        from ledger_tui.model.wording.conflict_words import conflict_title, side_words

        with self._journal.changing() as now:
            conflicts = self._records.conflicts()
            if conflict not in conflicts:
                raise ConflictError("That conflict has changed, or was settled. Look again.")
            linked = [each for each in conflicts if each.is_part_of_a_plan]
            chosen = [
                (each.key, side.change.number)
                for each in (linked if conflict.is_part_of_a_plan else [conflict])
                if any(theirs.change.number == side.change.number for theirs in each.sides)
            ]
            kept = side_words(conflict, side, now)
            return self._journal.apply(
                Action(f"Chose for {conflict_title(conflict, now)}: {kept}", chosen=chosen)
            )
