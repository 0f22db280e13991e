"""Syncing with other copies of the group, through a folder or a file."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ledger_tui.group.edits.currency_edits import CurrencyEdits
from ledger_tui.group.journal import PATIENCE_SECONDS, Journal
from ledger_tui.model.books.change import Change
from ledger_tui.model.errors import LedgerError, OfflineError, SlowError, StorageError
from ledger_tui.storage import FileDatabase, path_text

# A group that has no other copy never loads the code that syncs.
if TYPE_CHECKING:
    from ledger_tui.storage.syncing.merging import Merged
    from ledger_tui.storage.syncing.sync_folder import Delivery, SyncFolder

BRIEF_SECONDS = 2.0
"""How long other work waits for the folder."""


@dataclass(frozen=True)
class SyncReport:
    arrived: Sequence[Change] = ()
    """The oldest first."""
    altering: Collection[int] = ()
    """The numbers of those that edit or delete something. They are always named."""
    sent: int = 0
    skipped: Mapping[str, str] = field(default_factory=dict)
    """By file name, the words that follow it: `has not fully arrived`. Each is tried again."""
    unsent: LedgerError | None = None
    """Why this copy's changes could not be sent. The next sync sends them."""


class MovedError(LedgerError):
    def __init__(self) -> None:
        super().__init__(
            "This file is a copy of a shared group, or was moved, so it does not sync."
        )


class CopyEdits:
    def __init__(self, journal: Journal, currencies: CurrencyEdits, group_name: str) -> None:
        self._journal, self._records = journal, journal.records
        self._currencies, self._group_name = currencies, group_name

    @property
    def folder(self) -> Path | None:
        """The folder that this copy syncs through."""
        stored = self._records.setting("folder")
        return Path(stored) if stored else None

    @property
    def has_moved(self) -> bool:
        """Whether the file is at a new path.

        It may be a trial copy, so it waits to be told to sync.
        """
        here = self._journal.database.path
        return bool(self.folder) and self._records.setting("path") != path_text(here)

    def claim_path(self) -> None:
        if self._records.setting("path") != (here := path_text(self._journal.database.path)):
            self._journal.put_setting("path", here)

    def sync_through(self, folder: Path) -> SyncReport:
        """Sync through a folder from now on. The folder is created, but not its parents."""
        try:
            folder.mkdir(exist_ok=True)
            str(folder := folder.resolve()).encode()
        except FileExistsError:
            raise LedgerError("That is neither a folder nor a group's file.", "folder") from None
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", "its name cannot be stored")
            raise LedgerError(f"That folder cannot be used: {reason}.", "folder") from None
        report = self._sync(folder, briefly=False)
        if report.unsent and not report.arrived:
            raise report.unsent
        self.claim_path()
        if folder != self.folder:
            self._journal.put_setting("folder", str(folder))
        return report

    def stop_syncing(self) -> None:
        self._journal.put_setting("folder", "")

    def sync(self, *, briefly: bool = False) -> SyncReport:
        """Send what the folder lacks, and take in what it has. OfflineError if it is unreachable.

        With `briefly` it gives up sooner, for an automatic sync that other work is waiting on.
        """
        if (folder := self.folder) is None:
            raise LedgerError("This group is not shared yet. Name a folder.", "folder")
        if briefly and self.has_moved:
            raise MovedError
        self.claim_path()
        return self._sync(folder, briefly=briefly)

    def send(self) -> int:
        """Send this copy's new changes, if it syncs. Nothing is taken in."""
        folder = self.folder
        return self._send(self._folder_at(folder)) if folder and not self.has_moved else 0

    def _folder_at(self, folder: Path) -> SyncFolder:
        from ledger_tui.storage.syncing.sync_folder import SyncFolder

        return SyncFolder(self._journal.database, folder)

    def _sync(self, path: Path, *, briefly: bool) -> SyncReport:
        from ledger_tui.storage.syncing.slow_files import Patience
        from ledger_tui.storage.syncing.sync_folder import IDLE_SECONDS

        folder, sent, unsent = self._folder_at(path), 0, None
        try:  # Sending never waits for reading, unless the folder is new and may have it all.
            sent = self._send(folder) if path == self.folder else 0
        except OfflineError as error:
            if isinstance(error, SlowError):
                raise
            unsent = error
        patience = Patience(BRIEF_SECONDS) if briefly else Patience(IDLE_SECONDS, renews=True)
        delivery = folder.look(patience)
        self._journal.refresh()
        merged = self._take_in(folder, delivery) if delivery.contents or delivery.gone else []
        try:
            sent += 0 if unsent else self._send(folder)
        except OfflineError as error:
            unsent = error
        return replace(self._report(merged), sent=sent, skipped=delivery.skipped, unsent=unsent)

    def _take_in(self, folder: SyncFolder, delivery: Delivery) -> list[Merged]:
        """Take in all the parcels at once or, if that would pass a limit, each one that fits."""
        try:
            with self._journal.changing(receiving=True):
                merged = folder.take_in(delivery)
                self._currencies.name_latecomers(self._records.standing())
            return [merged]
        except StorageError:
            raise
        except LedgerError as error:
            if len(delivery.contents) < 2:
                delivery.skipped.update(dict.fromkeys(delivery.contents, f"was refused: {error}"))
                return []
        singly = (replace(delivery, contents=dict([each])) for each in delivery.contents.items())
        return [merged for each in singly for merged in self._take_in(folder, each)]

    def _send(self, folder: SyncFolder) -> int:
        if not (posted := folder.post(self._group_name, BRIEF_SECONDS)):
            return 0
        # If the program dies here, the same changes are sent again, which does no harm.
        with self._journal.changing():
            folder.note_posted(posted)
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
        with self._journal.changing(receiving=True):
            merged = merge_into(self._journal.database, changes)
            self._currencies.name_latecomers(self._records.standing())
        return self._report([merged])

    def _report(self, merges: Sequence[Merged]) -> SyncReport:
        if not (numbers := [number for each in merges for number in each.numbers]):
            return SyncReport()
        arrived = [
            change for change in self._records.log.changes_numbered(numbers) if change.summary
        ]
        return SyncReport(arrived, self._records.log.altering(arrived))
