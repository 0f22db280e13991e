"""The data folder, and what the program remembers there between runs."""

import contextlib
import json
import os
import platform
import zlib
from pathlib import Path

import platformdirs

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import printable
from ledger_tui.storage import make_private_folder, write_whole


def home() -> Path:
    if chosen := os.environ.get("LEDGER_TUI_HOME"):
        return expanded(chosen)
    return platformdirs.user_data_path("ledger-tui", appauthor=False)


def expanded(path: str) -> Path:
    # Path.expanduser() fails on a name such as "~notes.csv".
    return Path(os.path.expanduser(path))  # noqa: PTH111


def own_name() -> str:
    """What the history calls whoever works on this machine."""
    if chosen := printable(preference("name")):
        return chosen
    user = os.environ.get("USER") or os.environ.get("USERNAME") or os.environ.get("LOGNAME")
    return printable("@".join(filter(None, [user, platform.node().partition(".")[0]])))


def preference(key: str) -> str:
    return str(_preferences().get(key, ""))


def set_preference(key: str, value: str) -> None:
    """Remember a choice if the folder allows it. Failing to is no reason to stop the user."""
    stored = _preferences()
    if stored.get(key) != value:
        with contextlib.suppress(LedgerError):
            make_private_folder(home())
            text = json.dumps({**stored, key: value}, indent=2)
            write_whole(home() / "settings.json", [text.encode()], overwrite=True)


def note_on(path: Path, subject: str) -> list[str]:
    """The words that were noted about a group's file. They are kept outside it, and can be lost."""
    try:
        return _note_path(path, subject).read_text().split()
    except (OSError, ValueError):
        return []


def put_note_on(path: Path, subject: str, *words: object) -> None:
    with contextlib.suppress(OSError, LedgerError):
        note = _note_path(path, subject)
        for folder in (home(), note.parent):
            make_private_folder(folder)
        note.write_text(" ".join(map(str, words)))


def _note_path(path: Path, subject: str) -> Path:
    """Two files may share a note, so its words must say which file they are about."""
    return home() / f".{subject}" / f"{zlib.crc32(os.fsencode(path.resolve())):08x}"


def _preferences() -> dict[str, object]:
    try:
        stored = json.loads((home() / "settings.json").read_bytes())
    except (OSError, ValueError):
        return {}
    return stored if isinstance(stored, dict) else {}
