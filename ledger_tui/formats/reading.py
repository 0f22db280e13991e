"""From a path or bytes to a Reading, or to a FormatError."""

from pathlib import Path

from ledger_tui.formats.file_opening import TOO_LARGE, file_content
from ledger_tui.formats.source import Progress, Source
from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.limits import MAX_FILE_BYTES

_DEFAULTS = ReadOptions()


def read_file(
    path: Path, options: ReadOptions = _DEFAULTS, progress: Progress | None = None
) -> Reading:
    """Read a file of any known format. What `progress` raises ends the reading."""
    data = file_content(path, Source(path.name or str(path), options))
    return read_bytes(data, path.name, options, progress)


def read_bytes(
    data: bytes, file_name: str, options: ReadOptions = _DEFAULTS, progress: Progress | None = None
) -> Reading:
    """`file_name` names the group and appears in messages; it says nothing of the format."""
    from ledger_tui.formats.recognise import read_content  # Most runs read no file.

    source = Source(file_name, options, progress)
    if len(data) > MAX_FILE_BYTES:
        raise source.refusal(TOO_LARGE)
    with source.naming_errors():
        return read_content(data, source)
