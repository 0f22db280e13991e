"""Where groups live: the data folder, their names, and what the app remembers between runs."""

import contextlib
import difflib
import json
import os
import re
from collections.abc import Sequence
from pathlib import Path

from ledger_tui.group.group import Group
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.money import NO_CURRENCY, Currency
from ledger_tui.model.text import clean_name, fold, printable
from ledger_tui.storage import is_sqlite, make_private_folder, write_whole

SUFFIX = ".sqlite"
_MAX_NAME_BYTES = 200


def home() -> Path:
    if chosen := os.environ.get("LEDGER_TUI_HOME"):
        return expanded(chosen)
    import platformdirs

    return platformdirs.user_data_path("ledger-tui", appauthor=False)


def expanded(path: str) -> Path:
    # Path.expanduser() fails on a name such as "~notes.csv".
    return Path(os.path.expanduser(path))  # noqa: PTH111


def group_files() -> list[Path]:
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
    return LedgerError(f"There is no {what} {excerpt(name, 200)}. {hint}")


def new_group(group: str, currency: Currency = NO_CURRENCY, members: Sequence[str] = ()) -> Group:
    """A group in memory under a name that is free. `publish` gives it its file."""
    if find(group):
        raise LedgerError(f"The group {excerpt(group, 200)} exists already.", "name")
    if group.lower().endswith(SUFFIX):
        return Group.blank(expanded(group), currency, members)
    name = clean_name(group)
    if re.search(r"[/\\]|^\.", name) or len(name.encode()) > _MAX_NAME_BYTES:
        raise LedgerError("A group's name must be short, without / or \\ or a dot first.", "name")
    return Group.blank(home() / f"{name}{SUFFIX}", currency, members)


def publish(group: Group) -> Path:
    with group:
        if group.path.parent == home():
            make_private_folder(home())
        group.save_new()
    return group.path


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
