"""One copy's side of a shared folder: which parcels it has read, and what the folder lacks."""

import contextlib
import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from ledger_tui.model.errors import NotSavedError, OfflineError, StorageError
from ledger_tui.model.text import printable
from ledger_tui.storage.file.database import Database
from ledger_tui.storage.syncing import parcel_lines, parcels
from ledger_tui.storage.syncing.merging import Merged, merge
from ledger_tui.storage.syncing.parcel_lines import IncomingChange
from ledger_tui.storage.syncing.parcels import Label, Unusable
from ledger_tui.storage.tables import change_log, settings
from ledger_tui.storage.tables.entry_rows import AMONG


@dataclass
class Delivery:
    """What a look at the folder found."""

    stamps: Mapping[str, str]
    gone: list[str] = field(default_factory=list)
    """Parcels that were read before, and are now missing or altered."""
    contents: dict[str, list[IncomingChange]] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    """Why, by file name."""


class Posted(NamedTuple):
    name: str
    stamp: str
    change_ids: list[str]
    listed: int
    """Of those changes, the ones that the history lists."""


def _listing(folder: Path) -> dict[str, str]:
    try:
        return parcels.listing(folder)
    except OSError as error:
        reason = "it is not there" if isinstance(error, FileNotFoundError) else error.strerror
        raise _unreachable(folder, reason) from None


def _unreachable(folder: Path, reason: str | None) -> StorageError:
    return OfflineError(f"Cannot reach the folder {printable(str(folder))}: {reason}.")


def groups_in(folder: Path) -> dict[str, str]:
    """The name of each group that has parcels in a folder, by id. The one with most comes first."""
    names, counts = {}, Counter[str]()
    for name in sorted(_listing(folder)):
        with contextlib.suppress(Unusable):
            label = parcels.label_of(folder / name)
            names[label.group_id] = label.group_name
            counts[label.group_id] += 1
    return {group_id: names[group_id] for group_id, _ in counts.most_common()}


class SyncFolder:
    def __init__(self, database: Database, path: Path) -> None:
        self._database = database
        self._path = path

    def look(self) -> Delivery:
        """Read the parcels that are new. The group's file is not locked meanwhile."""
        with self._database.reading() as sql:
            group_id = settings.get(sql, "id")
            known = dict(sql.execute("SELECT name, stamp FROM parcels"))
        found = Delivery(_listing(self._path))
        found.gone += [name for name, stamp in known.items() if found.stamps.get(name) != stamp]
        for name in sorted(
            name for name, stamp in found.stamps.items() if known.get(name) != stamp
        ):
            try:
                found.contents[name] = parcels.read(self._path / name, group_id)
            except Unusable as reason:
                found.skipped[name] = str(reason)
        return found

    def take_in(self, delivery: Delivery) -> Merged:
        """Merge a delivery. A parcel that still waits for another joins those skipped."""
        with self._database.writing() as sql:
            # What a lost parcel held is sent again, so the folder heals from any copy.
            gone = [json.dumps(delivery.gone)]
            sql.execute(f"DELETE FROM parcels WHERE name {AMONG}", gone)
            sql.execute(f"UPDATE changes SET parcel = NULL WHERE parcel {AMONG}", gone)
            merged = merge(sql, [each for held in delivery.contents.values() for each in held])
            for name, held in delivery.contents.items():
                ids = [change.heading.id for change in held]
                self._note_held(name, ids)
                if merged.waiting.isdisjoint(ids):
                    self._note_read(name, delivery.stamps[name])
                else:
                    delivery.skipped[name] = "builds on a change that has not arrived"
                    self._note_read(name, "")
            return merged

    def post(self, group_name: str) -> Posted | None:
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
        if not self._path.is_dir():
            raise _unreachable(self._path, "it is not there")
        try:
            name, stamp = parcels.write(self._path, packed)
        except StorageError as error:
            cause = error.cause if isinstance(error, NotSavedError) else error
            raise OfflineError(f"Cannot write to the folder: {cause}") from error
        return Posted(name, stamp, list(unsent.values()), len(unsent.keys() - {change_log.FIRST}))

    def note_posted(self, posted: Posted) -> None:
        self._note_held(posted.name, posted.change_ids)
        self._note_read(posted.name, posted.stamp)

    def _note_held(self, name: str, change_ids: list[str]) -> None:
        with self._database.writing() as sql:
            sql.execute(
                f"UPDATE changes SET parcel = ? WHERE +parcel IS NULL AND id {AMONG}",
                [name, json.dumps(change_ids)],
            )

    def _note_read(self, name: str, stamp: str) -> None:
        """An empty stamp matches no file, so that parcel is read again."""
        with self._database.writing() as sql:
            sql.execute("INSERT OR REPLACE INTO parcels VALUES (?, ?)", [name, stamp])
