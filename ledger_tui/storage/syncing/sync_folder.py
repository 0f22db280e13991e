"""One copy's side of a shared folder: which parcels it has read, and what the folder lacks."""

import contextlib
import json
import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ledger_tui.model.errors import NotSavedError, OfflineError, SlowError, StorageError
from ledger_tui.model.text import printable
from ledger_tui.storage.file.database import Database
from ledger_tui.storage.syncing import parcel_lines, parcels
from ledger_tui.storage.syncing.merging import Merged, merge
from ledger_tui.storage.syncing.parcel_lines import IncomingChange
from ledger_tui.storage.syncing.parcels import Label, Unusable
from ledger_tui.storage.syncing.slow_files import Patience
from ledger_tui.storage.tables import change_log, settings
from ledger_tui.storage.tables.entry_rows import AMONG

IDLE_SECONDS = 5.0
"""A sync that the user asked for gives up after this long without progress."""
Progress = Callable[[int, int, str], None]
"""Given how many parcels are read, how many there are, and the name of the next."""

_GLANCE_SECONDS = 0.05
_SLOWEST_BYTES_A_SECOND = 500_000


@dataclass
class Delivery:
    """What a look at the folder found."""

    stamps: Mapping[str, str]
    gone: list[str] = field(default_factory=list)
    """Parcels that were read before, and are now missing or altered."""
    contents: dict[str, list[IncomingChange]] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    """Why each parcel was skipped, by file name."""


class Posted(NamedTuple):
    name: str
    stamp: str
    change_ids: list[str]
    listed: int
    """Of those changes, the ones that the history lists."""


def _listing(folder: Path, patience: Patience) -> dict[str, str]:
    try:
        return patience.wait_for(folder, partial(parcels.files_in, folder))
    except TimeoutError:
        raise _slow(folder) from None
    except OSError as error:
        reason = "it is not there" if isinstance(error, FileNotFoundError) else error.strerror
        raise _unreachable(folder, reason) from None


def _fetched(
    folder: Path, stamps: Mapping[str, str], patience: Patience, progress: Progress | None = None
) -> Iterator[tuple[str, bytes | Unusable]]:
    """Each parcel's bytes, or the error. A slow parcel is retried last, so the others go on."""
    slow: list[str] = []
    for names, most in ((sorted(stamps), _GLANCE_SECONDS), (slow, math.inf)):
        for done, name in enumerate(names):
            if progress:
                progress(done, len(names), name)
            path = folder / name
            try:
                work = partial(parcels.contents_of, path)
                yield name, patience.wait_for((path, stamps[name]), work, most)
            except Unusable as reason:
                yield name, reason
            except TimeoutError:
                if names is slow:
                    yield name, Unusable("is slow to read, and may still be downloading")
                else:
                    slow.append(name)


def _slow(folder: Path) -> SlowError:
    return SlowError(f"The folder {printable(str(folder))} does not answer.")


def _unreachable(folder: Path, reason: str | None) -> StorageError:
    return OfflineError(f"Cannot reach the folder {printable(str(folder))}: {reason}.")


def groups_in(folder: Path) -> dict[str, str]:
    """The name of each group that has parcels in a folder, by id. The one with most comes first."""
    names, counts = {}, Counter[str]()
    patience = Patience(IDLE_SECONDS, renews=True)
    for _, packed in _fetched(folder, _listing(folder, patience), patience):
        with contextlib.suppress(Unusable):
            label = parcels.label_of(packed if isinstance(packed, bytes) else b"")
            names[label.group_id] = label.group_name
            counts[label.group_id] += 1
    return {group_id: names[group_id] for group_id, _ in counts.most_common()}


class SyncFolder:
    def __init__(self, database: Database, path: Path) -> None:
        self._database = database
        self._path = path

    def look(self, patience: Patience, progress: Progress | None = None) -> Delivery:
        """Read the parcels that are new. The group's file is not locked meanwhile."""
        with self._database.reading() as sql:
            group_id = settings.get(sql, "id")
            known = dict(sql.execute("SELECT name, stamp FROM parcels"))
        found = Delivery(_listing(self._path, patience))
        found.gone += [name for name, stamp in known.items() if found.stamps.get(name) != stamp]
        new = {name: stamp for name, stamp in found.stamps.items() if known.get(name) != stamp}
        for name, packed in _fetched(self._path, new, patience, progress):
            try:
                if isinstance(packed, Unusable):
                    raise packed
                found.contents[name] = parcels.read(packed, group_id)
            except Unusable as reason:
                found.skipped[name] = str(reason)
        return found

    def take_in(self, delivery: Delivery) -> Merged:
        """Merge a delivery. A parcel that depends on a missing one is reported as skipped."""
        with self._database.writing() as sql:
            # The changes of a lost parcel are sent again, so any copy can repair the folder.
            gone = [json.dumps(delivery.gone)]
            sql.execute(f"DELETE FROM parcels WHERE name {AMONG}", gone)
            sql.execute(f"UPDATE changes SET parcel = NULL WHERE parcel {AMONG}", gone)
            merged = merge(sql, [each for held in delivery.contents.values() for each in held])
            for name, held in delivery.contents.items():
                ids = [change.heading.id for change in held]
                if merged.waiting.isdisjoint(ids):
                    self._note(name, delivery.stamps[name], ids)
                else:
                    delivery.skipped[name] = "builds on a change that has not arrived"
                    self._note(name, "", ids)
            return merged

    def post(self, group_name: str, seconds: float) -> Posted | None:
        """Write what the folder lacks, if anything, as one new parcel."""
        with self._database.reading() as sql:
            rows = sql.execute(
                "SELECT number, id FROM changes WHERE parcel IS NULL ORDER BY number"
            )
            if not (unsent := dict(rows)):
                return None
            label = Label(settings.get(sql, "id"), group_name)
            packed = parcels.pack(label, parcel_lines.of_changes(sql, unsent))
        # The folder can be slow, and while the group's file is being read nobody can save to it.
        ids, listed = list(unsent.values()), len(unsent.keys() - {change_log.FIRST})
        patience = Patience(seconds + sum(map(len, packed)) / _SLOWEST_BYTES_A_SECOND)
        try:
            key = self._database.path, self._path, label.group_id
            return patience.wait_for(key, lambda: Posted(*self._write(packed), ids, listed))
        except TimeoutError:
            raise _slow(self._path) from None

    def _write(self, packed: list[bytes]) -> tuple[str, str]:
        if not self._path.is_dir():
            raise _unreachable(self._path, "it is not there")
        try:
            return parcels.write(self._path, packed)
        except StorageError as error:
            cause = error.cause if isinstance(error, NotSavedError) else error
            raise OfflineError(f"Cannot write to the folder: {cause}") from error

    def note_posted(self, posted: Posted) -> None:
        self._note(posted.name, posted.stamp, posted.change_ids)

    def _note(self, name: str, stamp: str, change_ids: list[str]) -> None:
        """Record a parcel and the changes in it. One with an empty stamp will be read again."""
        with self._database.writing() as sql:
            sql.execute(
                f"UPDATE changes SET parcel = ? WHERE +parcel IS NULL AND id {AMONG}",
                [name, json.dumps(change_ids)],
            )
            sql.execute("INSERT OR REPLACE INTO parcels VALUES (?, ?)", [name, stamp])
