"""The groups in the data folder: finding, making, renaming and putting them away."""

import contextlib
import datetime
import difflib
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ledger_tui.group.group import Group
from ledger_tui.group.home import expanded, home, preference, set_preference
from ledger_tui.group.journal import PATIENCE_SECONDS
from ledger_tui.model.errors import LedgerError, StorageError, excerpt
from ledger_tui.model.money import NO_CURRENCY, Currency
from ledger_tui.model.text import clean_name, fold, printable
from ledger_tui.storage import is_sqlite, make_private_folder, move, sweep

SUFFIX = ".sqlite"
_MAX_NAME_BYTES = 200
_NOT_ON_WINDOWS = re.compile(r'[<>:"|?*]|^(con|prn|aux|nul|(com|lpt)[0-9¹²³]) *(\.|$)', re.I)


def group_files() -> list[Path]:
    sweep(home())
    return sorted(home().glob(f"*{SUFFIX}"), key=lambda path: fold(path.stem))


def find(group: str) -> Path | None:
    """The file of an existing group, given its name or its path."""
    path = expanded(group)
    if group.lower().endswith(SUFFIX):
        return path if os.path.lexists(path) else None
    named = [each for each in group_files() if fold(each.stem) == fold(group)]
    if named:
        return min(named, key=lambda each: each.stem != group)
    return path if is_sqlite(path) else None


def require(group: str) -> Path:
    if path := find(group):
        return path
    raise not_found(group, "group")


def not_found(name: str, what: str) -> LedgerError:
    close = difflib.get_close_matches(name, [printable(path.stem) for path in group_files()], n=1)
    hint = f"Did you mean {excerpt(close[0])}?" if close else "`ledger-tui list` shows the groups."
    if deleted(name):
        hint = "It is in the trash, and `ledger-tui group restore` brings it back."
    return LedgerError(f"There is no {what} {excerpt(name, 200)}. {hint}")


def free_path(group: str, *, instead_of: Path | None = None) -> Path:
    """Where a group of this name would be. The name may be that of `instead_of`, and no other's."""
    if find(group) not in (None, instead_of):
        raise LedgerError(f"The group {excerpt(group, 200)} exists already.", "name")
    if group.lower().endswith(SUFFIX):
        return expanded(group)
    name = clean_name(group)
    if re.search(r"[/\\]|^\.", name) or len(name.encode()) > _MAX_NAME_BYTES:
        raise LedgerError("A group's name must be short, without / or \\ or a dot first.", "name")
    if sys.platform == "win32" and _NOT_ON_WINDOWS.search(name):
        raise LedgerError(
            "On Windows a group's name cannot hold < > : \" | ? or *, or be a word like CON.",
            "name",
        )
    return (instead_of.parent if instead_of else home()) / f"{name}{SUFFIX}"


def new_group(group: str, currency: Currency = NO_CURRENCY, members: Sequence[str] = ()) -> Group:
    """A group with no file yet, under a name that is free. `publish` gives it its file."""
    return Group.blank(free_path(group), currency, members)


def publish(group: Group) -> Path:
    with group:
        if group.path.parent == home():
            make_private_folder(home())
        group.save_new()
    return group.path


class Overview(NamedTuple):
    """A line of the list of groups."""

    path: Path
    people: Sequence[str] = ()
    last_change: datetime.datetime | None = None
    is_settled: bool = False
    is_archived: bool = False
    folder: Path | None = None
    problem: str = ""
    """Why the file could not be read."""

    @property
    def name(self) -> str:
        return printable(self.path.stem)

    @property
    def states(self) -> list[str]:
        """Whether it is settled, and then `shared` and `archived` if it is."""
        if self.problem:
            return ["cannot be read"]
        words = ["settled" if self.is_settled else "unsettled"]
        return words + ["shared"] * bool(self.folder) + ["archived"] * self.is_archived


def overview(path: Path) -> Overview:
    """Looking neither upgrades a file nor books its bills."""
    try:
        with Group.open_to_look(path) as group:
            now, last = group.standing, group.records.log.latest_change()
            people = [member.name for member in now.current]
            settled = not any(now.nets(currency) for currency in now.in_use)
            when = last.time if last else None
            return Overview(path, people, when, settled, group.is_archived, group.copies.folder)
    except LedgerError as error:
        return Overview(path, problem=str(error))


def rename(path: Path, name: str) -> Path:
    """Rename a group's file. Close the group first."""
    new = free_path(name, instead_of=path)
    with Group.open(path, verify=False) as group:  # Opening clears the journal of a killed write.
        syncs = group.copies.folder and not group.copies.has_moved
    move(path, new)
    if syncs:
        with Group.open(new, verify=False) as group:
            group.copies.claim_path()
    if preference("group") == str(path.absolute()):
        set_preference("group", str(new.absolute()))
    return new


def trash_folder() -> Path:
    return home() / "trash"


def delete(path: Path) -> Path:
    """Move a group's file to the trash folder, and return its new path. Close it first."""
    if not is_sqlite(path) and path.suffix != SUFFIX:
        raise LedgerError(f"{printable(str(path))} is not a group file.")
    folder = trash_folder() / f"{datetime.datetime.now():%Y-%m-%d %H.%M.%S.%f}"
    for each in (home(), trash_folder(), folder):
        make_private_folder(each)
    try:
        _move_with_journal(path, folder / path.name)
    finally:
        with contextlib.suppress(OSError):
            folder.rmdir()  # It is empty only if the move failed.
    return folder / path.name


def trashed() -> list[Path]:
    """The files in the trash folder, the last deleted first."""
    return sorted(trash_folder().glob(f"*/*{SUFFIX}"), reverse=True)


def deleted(group: str) -> Path | None:
    """The last deleted group of this name."""
    return next((each for each in trashed() if fold(each.stem) == fold(group)), None)


def restore(file: Path, patience: float = PATIENCE_SECONDS) -> Path:
    """Bring a group back from the trash or the archive, or from both."""
    path = file
    if file in trashed():
        path = free_path(file.stem)
        _move_with_journal(file, path)
    if overview(path).is_archived:
        with Group.open(path, patience=patience) as group:
            group.set_archived(False)
    return path


def _move_with_journal(old: Path, new: Path) -> None:
    """After a kill, a file is whole only together with its journal."""
    old_journal, new_journal = Path(f"{old}-journal"), Path(f"{new}-journal")
    try:
        new_journal.unlink(missing_ok=True)  # A deleted namesake may have left one.
    except OSError as error:
        raise StorageError(f"Cannot move {printable(str(old))}: {error.strerror}.") from None
    move(old, new)
    try:
        if os.path.lexists(old_journal):
            move(old_journal, new_journal)
    except StorageError:
        move(new, old)
        raise
