"""The data folder, and what the program remembers there between runs."""

import contextlib
import json
import os
import platform
from pathlib import Path

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import printable
from ledger_tui.storage import make_private_folder, write_whole


def home() -> Path:
    if chosen := os.environ.get("LEDGER_TUI_HOME"):
        return expanded(chosen)
    import platformdirs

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


def _preferences() -> dict[str, object]:
    try:
        stored = json.loads((home() / "settings.json").read_bytes())
    except (OSError, ValueError):
        return {}
    return stored if isinstance(stored, dict) else {}
