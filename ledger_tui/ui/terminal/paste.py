"""A paste is only ever text.

A terminal sends a paste between two markers. Textual's parser goes on looking for escape sequences
between them, and hands one that it does not know to the app as keys, with whatever follows it. So
the pasted text is taken out before that parser sees it.
"""

import re
from collections.abc import Iterator

from textual import events

from ledger_tui.model.text import printable

_START, _END = "\x1b[200~", "\x1b[201~"
# Colours, links and window titles, as in text copied from another program's output.
_ESCAPE_SEQUENCE = re.compile(r"\x1b\[[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b]*(?:\x07|\x1b\\)")
_BREAK = re.compile(r"[\t\n\v\f\r\x85\u2028\u2029]")


def pieces_of(pasted: str) -> list[str]:
    """The lines or spreadsheet cells of a paste that hold any text."""
    pieces = _BREAK.split(_ESCAPE_SEQUENCE.sub("", pasted))
    return [piece for piece in map(printable, pieces) if piece]


class PasteSplitter:
    """Parts a terminal's input into pastes and the rest, wherever its reads happen to end."""

    def __init__(self) -> None:
        self._pasted: list[str] | None = None
        self._tail = ""
        """The end of the last read, which may hold the beginning of a marker."""

    def split(self, data: str) -> Iterator[str | events.Paste]:
        """The markers stay in the rest, so the parser sees an empty paste."""
        while data:
            marker = _START if self._pasted is None else _END
            seen = self._tail + data
            found = seen.find(marker)
            end = len(data) if found < 0 else found + len(marker) - len(self._tail)
            part, data = data[:end], data[end:]
            self._tail = seen[1 - len(marker) :] if found < 0 else ""
            if self._pasted is None:
                yield part
                self._pasted = None if found < 0 else []
                continue
            self._pasted.append(part)
            if found >= 0:
                text, self._pasted = "".join(self._pasted).removesuffix(_END), None
                yield _END
                yield events.Paste(text)
