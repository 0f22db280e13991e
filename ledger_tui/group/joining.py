"""Starting a copy of a group on this machine, from a shared folder or from another copy's file."""

import contextlib
from pathlib import Path

from ledger_tui.group import library
from ledger_tui.group.edits.copy_edits import SyncReport
from ledger_tui.group.group import Group
from ledger_tui.group.home import expanded
from ledger_tui.group.journal import PATIENCE_SECONDS, check_limits
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold, printable
from ledger_tui.model.wording.sentences import listing
from ledger_tui.storage import FileDatabase, path_text
from ledger_tui.storage.syncing.copy_files import (
    changes_lacking,
    empty_copy,
    group_id_of,
    merge_into,
)
from ledger_tui.storage.syncing.slow_files import Patience
from ledger_tui.storage.syncing.sync_folder import IDLE_SECONDS, Progress, SyncFolder, groups_in
from ledger_tui.storage.tables import settings


def place_named(text: str) -> Path:
    """A folder, or another copy's file, as someone typed it."""
    place = expanded(text)
    if not text.strip():
        raise LedgerError("Name a folder.", "folder")
    if place.suffix.lower() == library.SUFFIX and not place.exists():
        raise LedgerError(f"There is no group file at {printable(text)}.", "folder")
    return place


def meet(group: Group, place: Path) -> SyncReport:
    """Take in another copy's file, or sync through a folder from now on."""
    if place.is_file():
        return group.copies.take_in_file(place)
    found = groups_in(place) if place.is_dir() and place.resolve() != group.copies.folder else {}
    if group.id not in found and fold(group.name) in map(fold, found.values()):
        raise LedgerError(
            f"That folder already holds another group called {excerpt(group.name, 200)}, which "
            "was created apart from this one. To join it, rename or delete this one first.",
            "folder",
        )
    return group.copies.sync_through(place)


def join(name: str, place: Path, progress: Progress | None = None) -> tuple[Path, SyncReport]:
    """Make the group `name` from what is at `place`. It gets its file only once all is in.

    With no `name`, it keeps the one that it has there.
    """
    group_id, name = ("", name or printable(place.stem)) if place.is_file() else _meant(name, place)
    path = library.free_path(name)
    skipped: dict[str, str] = {}
    if place.is_file():
        with contextlib.closing(FileDatabase(place, PATIENCE_SECONDS, only_read=True)) as theirs:
            database = empty_copy(path, group_id_of(theirs))
            merged = merge_into(database, changes_lacking(database, theirs))
    else:
        database = empty_copy(path, group_id)
        folder = SyncFolder(database, place)
        delivery = folder.look(Patience(IDLE_SECONDS, renews=True), progress)
        merged, skipped = folder.take_in(delivery), delivery.skipped
        with database.writing() as sql:
            settings.put(sql, "folder", str(place.resolve()))
            settings.put(sql, "path", path_text(path))
    if not merged.numbers:
        database.close()
        why = "".join(f" {file} {reason}." for file, reason in list(skipped.items())[:3])
        raise LedgerError(
            f"The group's first file is not there yet. Try again later.{why}", "folder"
        )
    group = Group(database)
    check_limits(len(group.standing.members), group.standing.entry_count)
    arrived = [each for each in group.records.log.changes_numbered(merged.numbers) if each.summary]
    return library.publish(group), SyncReport(arrived, skipped=skipped)


def _meant(name: str, folder: Path) -> tuple[str, str]:
    """The id of the folder's only group, or of the largest of this name; and what to call it."""
    found = groups_in(folder)
    named = [key for key, each in found.items() if fold(each) == fold(Path(name).stem)]
    if len(found) == 1 or named:
        group_id = (named or list(found))[0]
        return group_id, name or found[group_id]
    where = printable(str(folder))
    if not found:
        here = f"group {excerpt(name, 200)} here, and none" if name else "group"
        raise LedgerError(
            f"There is no {here} to join in {where}. "
            "If its files are still arriving, try again later.",
            "folder",
        )
    names = listing([excerpt(each) for each in found.values()])
    raise LedgerError(f"{where} holds {names}. Use the name of the one to join.", "name")
