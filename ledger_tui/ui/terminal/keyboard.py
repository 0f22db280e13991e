"""Handling each key to its end before the next is looked at.

Textual hands a key to the focused widget's own task and goes on, so keys typed ahead can overtake
the one that opens a form or moves the focus. With money at stake, order matters more.
"""

import unicodedata
from typing import Protocol, runtime_checkable

from textual import events
from textual.screen import Screen

from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.terminal.paste import pieces_of


@runtime_checkable
class TakesText(Protocol):
    def take_text(self, text: str) -> None:
        """A character was typed."""

    def take_paste(self, pieces: list[str]) -> None:
        """Lines or spreadsheet cells were pasted. Raise LedgerError to refuse them."""


async def press(screen: Screen[None], event: events.Key | events.Paste) -> None:
    """Give a key or a paste to the screen on top. What it has no use for goes nowhere else."""
    focused = screen.focused
    if isinstance(event, events.Paste):
        if isinstance(focused, TakesText) and (pieces := pieces_of(event.text)):
            focused.take_paste(pieces)
    elif (character := _typed(event)) and isinstance(focused, TakesText):
        focused.take_text(character)
    elif bound := screen.active_bindings.get(event.key):
        await screen.app.run_action(bound.binding.action, bound.node)
    elif character and _is_of_another_alphabet(character):
        raise LedgerError(f"{character} is no key here. Switch the keyboard to a Latin layout.")


def _is_of_another_alphabet(character: str) -> bool:
    is_letter = unicodedata.category(character[0])[0] in "LM"
    return is_letter and not unicodedata.name(character[0], "").startswith("LATIN")


def _typed(event: events.Key) -> str | None:
    """The character that a key types. alt+d comes with a "d", but is a shortcut."""
    return event.character if event.is_printable and "alt+" not in event.key else None
