"""A parcel: one file of the shared folder, which holds some changes and is never altered.

It is gzip around lines of JSON. The gzip trailer's checksum tells a file that has only half
arrived, or is damaged, from a whole one.
"""

import datetime
import gzip
import io
import itertools
import json
import os
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.limits import MAX_UNPACKED_BYTES
from ledger_tui.model.member import new_id
from ledger_tui.model.text import printable
from ledger_tui.model.untrusted import of_type, require
from ledger_tui.storage.file.whole_files import write_whole
from ledger_tui.storage.syncing.parcel_lines import IncomingChange, JsonLine, changes_from
from ledger_tui.storage.tables.versions import batches

SUFFIX = ".ledger"
FORMAT, VERSION = "ledger-tui changes", 2
_LONGEST_LINE = 10_000_000
_BLOCK = 1 << 20
_MOST_BLOCKS = MAX_UNPACKED_BYTES // _BLOCK
_GZIP = 16 + zlib.MAX_WBITS


class Unusable(LedgerError):
    """A parcel is skipped for now. The message completes a sentence that begins with its name."""


class Label(NamedTuple):
    """The group that a parcel belongs to."""

    group_id: str
    group_name: str


def files_in(folder: Path) -> dict[str, str]:
    """The parcels in a folder by name, each with a stamp that differs if the file changes."""
    found = {}
    with os.scandir(folder) as files:
        for file in files:
            if file.name.endswith(SUFFIX) and file.name[0] != "." and file.name.isprintable():
                try:
                    if not file.is_dir():
                        found[file.name] = _stamp(file.stat())
                except FileNotFoundError:
                    continue
    return found


def _stamp(status: os.stat_result) -> str:
    return f"{status.st_size} {status.st_mtime_ns}"


def pack(label: Label, lines: Iterable[JsonLine]) -> list[bytes]:
    header = {"format": FORMAT, "version": VERSION, "group": label[0], "name": label[1]}
    encode = json.JSONEncoder(separators=(",", ":")).encode
    packer = zlib.compressobj(3, wbits=_GZIP)
    packed = [
        packer.compress("".join([f"{encode(line)}\n" for line in batch]).encode())
        for batch in batches(itertools.chain([header], lines))
    ]
    return [*packed, packer.flush()]


def write(folder: Path, packed: Iterable[bytes]) -> tuple[str, str]:
    """Write a new parcel, and return its name and stamp."""
    now = datetime.datetime.now(datetime.UTC)
    path = folder / f"{now:%Y%m%d-%H%M%S}-{new_id()}{SUFFIX}"
    write_whole(path, packed, private=False)
    _keep_git_off(folder)
    return path.name, _stamp(path.stat())


def _keep_git_off(folder: Path) -> None:
    """Mark parcels as binary, so that git never changes their line ends.

    People who use ledger-cli often tell git that `*.ledger` files are text.
    """
    path, line = folder / ".gitattributes", f"*{SUFFIX} binary\n".encode()
    with suppress(OSError):
        old = path.read_bytes() if path.is_file() else b""
        if line.strip() not in old:
            with path.open("ab") as file:
                file.write(b"\n" * (old[-1:] not in b"\n") + line)


def contents_of(path: Path) -> bytes:
    """A parcel's bytes. On a network share or a cloud folder, this is the step that can hang."""
    try:
        with path.open("rb") as file:
            return b"".join(itertools.islice(iter(lambda: file.read(_BLOCK), b""), _MOST_BLOCKS))
    except OSError as error:
        raise Unusable(f"cannot be read ({error.strerror})") from None


def label_of(packed: bytes) -> Label:
    with _opened(packed) as (label, _):
        return label


def read(packed: bytes, group_id: str) -> list[IncomingChange]:
    """All of a parcel's changes, or Unusable."""
    with _opened(packed) as (label, lines):
        if label.group_id != group_id:
            raise Unusable(f"belongs to another group, “{label.group_name}”")
        return changes_from(lines)


@contextmanager
def _opened(packed: bytes) -> Iterator[tuple[Label, Iterator[JsonLine]]]:
    try:
        with gzip.open(io.BytesIO(packed)) as file:
            lines = _lines(file)
            header = of_type(dict, next(lines, None))
            require(header["format"] == FORMAT)
            if of_type(int, header["version"]) > VERSION:
                raise Unusable("is from a newer version of ledger-tui")
            require(of_type(str, header["group"]).isalnum())
            yield Label(header["group"], printable(header["name"])[:200]), lines
    except EOFError:
        raise Unusable("has not fully arrived") from None
    except (gzip.BadGzipFile, zlib.error, ValueError, TypeError, KeyError, AttributeError):
        raise Unusable("is damaged, or has not fully arrived") from None
    except RecursionError:
        raise Unusable("is damaged") from None


def _lines(file: IO[bytes] | gzip.GzipFile) -> Iterator[JsonLine]:
    """Many lines are parsed in one call, which is several times faster."""
    size, rest = 0, b""
    while block := file.read(1 << 16):
        size += len(block)
        whole, _, rest = (rest + block).rpartition(b"\n")
        require(size <= MAX_UNPACKED_BYTES and len(rest) <= _LONGEST_LINE)
        yield from json.loads(b"[%b]" % whole.replace(b"\n", b","))
    require(not rest)
