"""Every use of a private name of Textual's, for two things that it has no public hook for.

Any release may change such a name, so pyproject.toml allows only the minor version that is tested.
"""

from collections.abc import Iterator
from functools import cache
from weakref import WeakKeyDictionary

from rich.text import Text
from textual._xterm_parser import XTermParser
from textual.app import App
from textual.message import Message

from ledger_tui.crash import crash_report
from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.terminal.paste import PasteSplitter


class DiscreetApp(App[None]):
    """Textual's own crash report prints every local variable, and with them the ledger."""

    def _handle_exception(self, error: Exception) -> None:
        report = f"Error: {error}" if isinstance(error, LedgerError) else crash_report(error)
        super()._handle_exception(error)
        self._exit_renderables[:] = [Text(report)]


@cache
def guard_pastes() -> None:
    """Put a PasteSplitter before Textual's parser."""
    parse = XTermParser.feed
    splitters: WeakKeyDictionary[XTermParser, PasteSplitter] = WeakKeyDictionary()

    def feed(parser: XTermParser, data: str) -> Iterator[Message]:
        # No data at all tells the parser that the input has ended.
        for part in splitters.setdefault(parser, PasteSplitter()).split(data) if data else [data]:
            yield from parse(parser, part) if isinstance(part, str) else [part]

    XTermParser.feed = feed  # type: ignore[method-assign, assignment]
