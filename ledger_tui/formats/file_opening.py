"""The bytes of a file that someone named, or the reason why it cannot be read."""

import stat
from pathlib import Path

from ledger_tui.formats.source import Source
from ledger_tui.model.limits import MAX_FILE_BYTES

TOO_LARGE = f"The file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB."


def file_content(path: Path, source: Source, if_too_large: str = "") -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise source.refusal("This is a folder. Choose a file in it.")
        if not stat.S_ISREG(status.st_mode):
            raise source.refusal("This is a device or a pipe. Save its content as a file first.")
        if status.st_size > MAX_FILE_BYTES:
            raise source.refusal(f"{TOO_LARGE} {if_too_large}".rstrip())
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except (FileNotFoundError, ValueError):
        raise source.refusal("There is no such file. Check the path.") from None
    except OSError as error:
        raise source.refusal(f"The file cannot be opened: {error.strerror}.") from None
