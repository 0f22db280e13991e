"""A field for a file's path, which Tab completes as a shell would."""

import itertools
import os
from pathlib import Path

from ledger_tui.group.home import expanded
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import printable
from ledger_tui.ui.widgets.fields import Field

_MOST_LOOKED_AT = 20_000
_MOST_NAMED = 8


class PathField(Field):
    def __init__(self, value: str = "") -> None:
        super().__init__(value, completer=_completed)

    @property
    def path(self) -> Path:
        # A file dragged onto a terminal arrives in quotes.
        text = self.value.strip().strip("'\"")
        if not text:
            raise LedgerError("A file is needed.", "path")
        return expanded(text)

    def candidates(self) -> str:
        names = [printable(name) for name in _matches(self.value)]
        return "  ".join(names[:_MOST_NAMED] + ["…"] * (len(names) > _MOST_NAMED))


def _completed(text: str) -> str:
    common = os.path.commonprefix(_matches(text))  # noqa: RUF071 (letters are meant)
    start = os.path.split(text)[1]
    return text + common[len(start) :] if common.isprintable() else text


def _matches(text: str) -> list[str]:
    """The names in the folder so far that go on from `text`; a folder's ends in a slash."""
    folder, start = os.path.split(text)
    try:
        with os.scandir(expanded(folder or ".")) as found:
            return sorted(
                each.name + os.sep * each.is_dir()
                for each in itertools.islice(found, _MOST_LOOKED_AT)
                if each.name.startswith(start) and (start or not each.name.startswith("."))
            )
    except (OSError, ValueError):
        return []
