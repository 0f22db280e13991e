"""Handling each key to its end before the next is looked at.

Textual hands a key to the focused widget's own task and goes on, so keys typed ahead can overtake
the one that opens a form or moves the focus. With money at stake, order matters more.
"""

from typing import Protocol, runtime_checkable

from textual import events
from textual.screen import Screen

from ledger_tui.model.text import printable


@runtime_checkable
class TakesText(Protocol):
    def take_text(self, text: str) -> None: ...


async def press(screen: Screen[None], event: events.Key | events.Paste) -> None:
    focused = screen.focused
    if isinstance(event, events.Paste):
        if isinstance(focused, TakesText):
            focused.take_text(printable(event.text))
    elif event.character and event.is_printable and isinstance(focused, TakesText):
        focused.take_text(event.character)
    elif bound := screen.active_bindings.get(event.key):
        await screen.app.run_action(bound.binding.action, bound.node)


def separate(event: events.Key | events.Paste) -> list[events.Key | events.Paste]:
    """Esc followed at once by a letter arrives as alt+letter, which the app has no use for."""
    if isinstance(event, events.Key) and event.key.startswith("alt+"):
        letter = event.key.removeprefix("alt+")
        if letter.startswith("shift+"):
            letter = letter.removeprefix("shift+").upper()
        if len(letter) == 1:
            return [events.Key("escape", None), events.Key(letter, letter)]
    return [event]
