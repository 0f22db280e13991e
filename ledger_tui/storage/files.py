"""Writing a file so that it is either all there or not there at all."""

import contextlib
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path

from ledger_tui.model.text import printable
from ledger_tui.storage.errors import StorageError, explained, read_only


def write_whole(path: Path, chunks: Iterable[bytes], *, overwrite: bool = False) -> None:
    """Write a file that only its owner can read. An existing one stays unless `overwrite`."""
    try:
        if not overwrite and os.path.lexists(path):
            raise FileExistsError
        if path.exists() and not path.is_file():
            raise StorageError(f"{printable(str(path))} is not a file. Name a file to write.")
        path = path.resolve()
        refuse_if_read_only(path)
        handle, name = tempfile.mkstemp(dir=path.parent, prefix=".ledger-tui-", suffix=".tmp")
        draft = Path(name)
        try:
            with os.fdopen(handle, "wb") as file:
                file.writelines(chunks)
                file.flush()
                os.fsync(file.fileno())
            _publish(draft, path, overwrite)
        finally:
            draft.unlink(missing_ok=True)
    except FileExistsError:
        raise StorageError(f"{printable(str(path))} exists already.", "exists") from None
    except OSError as error:
        raise explained(error, path) from error
    _sync_folder(path.parent)


def make_private_folder(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise explained(error, folder) from error


def refuse_if_read_only(path: Path) -> None:
    """Honour a file or folder that is marked read-only, even for an administrator."""
    for each in (path, path.parent):
        with contextlib.suppress(OSError):
            if not each.stat().st_mode & 0o222:
                raise read_only(path)


def _publish(draft: Path, path: Path, overwrite: bool) -> None:
    if not overwrite:
        try:
            # Unlike a rename, a link fails if the name was taken in the meantime.
            os.link(draft, path)
            return
        except OSError:
            if os.path.lexists(path):
                raise FileExistsError from None
    draft.replace(path)


def _sync_folder(folder: Path) -> None:
    with contextlib.suppress(OSError):  # Windows cannot open a folder.
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
