"""Writing a file so that it is either all there or not there at all."""

import contextlib
import errno
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from ledger_tui.model.errors import ExistsError, StorageError
from ledger_tui.model.member import new_id
from ledger_tui.model.text import printable
from ledger_tui.storage.storage_errors import explained, is_held, read_only

if sys.platform != "win32":
    import fcntl

_DRAFT_PREFIX, _DRAFT_SUFFIX = ".ledger-tui-", ".tmp"
# On Windows, virus scanners and sync clients hold a new file for a moment. These are in seconds.
_PAUSES_FOR_A_HELD_FILE = (0.02, 0.05, 0.1, 0.3, 0.5, 1.0)


def write_whole(
    path: Path, chunks: Iterable[bytes], *, overwrite: bool = False, private: bool = True
) -> None:
    """Write a file, if `private` for its owner alone. An existing one stays unless `overwrite`."""
    with drafting(path, overwrite=overwrite, private=private) as draft, draft.open("wb") as file:
        file.writelines(chunks)


@contextlib.contextmanager
def drafting(path: Path, *, overwrite: bool = False, private: bool = True) -> Iterator[Path]:
    """A hidden file to fill, which becomes `path` when the block ends without an error."""
    with _explaining(path):
        if not overwrite and os.path.lexists(path):
            raise FileExistsError
        if path.exists() and not path.is_file():
            raise StorageError(f"{printable(str(path))} is not a file. Name a file to write.")
        path = path.resolve()
        refuse_if_read_only(path)
        sweep(path.parent)
        draft, handle = _new_draft(path.parent, 0o600 if private else 0o666)
        try:
            with os.fdopen(handle, "wb") as claim:
                yield draft
                os.fsync(handle)
                if sys.platform == "win32":  # Windows cannot rename an open file.
                    claim.close()
                _publish(draft, path, overwrite)
        finally:
            with contextlib.suppress(OSError):  # If a scanner holds it, a later sweep removes it.
                draft.unlink()
    _sync_folder(path.parent)


def move(old: Path, new: Path) -> None:
    """Rename a file, but never over another. If that fails, nothing has changed."""
    with _explaining(new):
        try:
            _rename(old, new)
        except FileExistsError:
            raise
        except OSError as error:
            reason = "another program has it open" if is_held(error) else error.strerror
            raise StorageError(f"Cannot move {printable(str(old))}: {reason}.") from error


def _rename(old: Path, new: Path) -> None:
    if new.exists() and old.samefile(new):  # Only the case differs, on a disk that ignores it.
        _once_free(lambda: old.rename(new))
        return
    try:
        if sys.platform == "win32":  # There, a rename never overwrites.
            _once_free(lambda: old.rename(new))
            return
        _publish(old, new, overwrite=False)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise
        with old.open("rb") as file:  # The new name is on another disk.
            write_whole(new, file)
    try:
        old.unlink(missing_ok=True)
    except OSError:
        new.unlink()
        raise


def sweep(folder: Path) -> None:
    """Remove the drafts that killed programs left in a folder."""
    with contextlib.suppress(OSError):
        for name in os.listdir(folder):  # noqa: PTH208 (a Path for each of 5,000 files is slow)
            if name.startswith(_DRAFT_PREFIX) and name.endswith(_DRAFT_SUFFIX):
                with contextlib.suppress(OSError):
                    _remove_if_abandoned(folder / name)


def _new_draft(folder: Path, mode: int) -> tuple[Path, int]:
    """An empty draft, and a handle that keeps `sweep` off it until it is closed."""
    while True:
        draft = folder / f"{_DRAFT_PREFIX}{new_id()}{_DRAFT_SUFFIX}"
        handle = os.open(draft, os.O_RDWR | os.O_CREAT | os.O_EXCL, mode)
        if sys.platform != "win32":  # Windows needs no lock: it will not remove an open file.
            with contextlib.suppress(OSError):  # Some file systems have no locks.
                fcntl.flock(handle, fcntl.LOCK_EX)
        if draft.exists():
            return draft, handle
        os.close(handle)  # It was swept away just before it was locked.


def _remove_if_abandoned(draft: Path) -> None:
    """OSError if its writer still runs."""
    if sys.platform == "win32":
        draft.unlink()
        return
    # A draft with a second name is already published, and may be a group that is open here.
    if draft.stat().st_nlink > 1:
        draft.unlink()
        return
    with draft.open("rb") as file:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        draft.unlink()


def make_private_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise explained(error, folder) from error


def is_read_only(path: Path) -> bool:
    """Whether a file or its folder is marked read-only. That binds even an administrator."""
    # Windows marks Documents and its like read-only, though they can be written.
    for each in (path,) if sys.platform == "win32" else (path, path.parent):
        with contextlib.suppress(OSError):
            if not each.stat().st_mode & 0o222 or not os.access(each, os.W_OK):
                return True
    return False


def refuse_if_read_only(path: Path) -> None:
    if is_read_only(path):
        raise read_only(path)


@contextlib.contextmanager
def _explaining(path: Path) -> Iterator[None]:
    try:
        yield
    except FileExistsError:
        raise ExistsError(f"{printable(str(path))} exists already.") from None
    except OSError as error:
        raise explained(error, path) from error


def _publish(draft: Path, path: Path, overwrite: bool) -> None:
    if not overwrite:
        try:
            # Unlike a rename, a link fails if the name was taken in the meantime.
            os.link(draft, path)
            return
        except OSError:
            if os.path.lexists(path):
                raise FileExistsError from None
    _once_free(lambda: draft.replace(path))


def _once_free(step: Callable[[], object]) -> None:
    """Windows refuses to rename a file that another program holds, so wait a little for it."""
    for pause in _PAUSES_FOR_A_HELD_FILE if sys.platform == "win32" else ():
        try:
            step()
            return
        except PermissionError:
            time.sleep(pause)
    step()


def _sync_folder(folder: Path) -> None:
    with contextlib.suppress(OSError):  # Windows cannot open a folder.
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
