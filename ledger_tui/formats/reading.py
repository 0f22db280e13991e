"""From a path or bytes to a Reading, or to a FormatError."""

import gc
import stat
from pathlib import Path

from ledger_tui.formats.source import Progress, Source
from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.findings import FormatError
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.limits import MAX_FILE_BYTES

_DEFAULTS = ReadOptions()
_TOO_LARGE = f"The file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB."


def read_file(
    path: Path, options: ReadOptions = _DEFAULTS, progress: Progress | None = None
) -> Reading:
    """Read a file of any known format. What `progress` raises ends the reading."""
    source = Source(path.name or str(path), options)
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise source.refusal("This is a folder. Choose a file in it.")
        if not stat.S_ISREG(status.st_mode):
            raise source.refusal("This is a device or a pipe. Save its content as a file first.")
        if status.st_size > MAX_FILE_BYTES:
            raise source.refusal(_TOO_LARGE)
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except (FileNotFoundError, ValueError):
        raise source.refusal("There is no such file. Check the path.") from None
    except OSError as error:
        raise source.refusal(f"The file cannot be opened: {error.strerror}.") from None
    return read_bytes(data, path.name, options, progress)


def read_bytes(
    data: bytes, file_name: str, options: ReadOptions = _DEFAULTS, progress: Progress | None = None
) -> Reading:
    """`file_name` names the group and appears in messages; it says nothing of the format."""
    from ledger_tui.formats.recognise import read_content  # Most runs read no file.

    source = Source(file_name, options, progress)
    if len(data) > MAX_FILE_BYTES:
        raise source.refusal(_TOO_LARGE)
    # Reading makes millions of objects and no cycles, so searching them for cycles is wasted.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        return read_content(data, source)
    except LedgerError as error:
        if isinstance(error, FormatError) or error is source.interruption:
            raise
        raise source.refusal(str(error)) from None
    finally:
        if was_collecting:
            gc.enable()
