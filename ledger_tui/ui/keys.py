"""A key of a screen, written once. The key bar, the help and the palette all read these."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from textual.binding import Binding
from textual.keys import format_key

# Textual would show ⏎, del and →.
_SPELLED = {"enter": "Enter", "delete": "Delete", "right": "←→"}


@dataclass(frozen=True, kw_only=True)
class Key(Binding):
    """A Textual binding, whose label and action can also depend on the state of its screen.

    With a `description`, the help and the palette list it.
    One with no `key` is only for the palette, and comes from a screen's `commands`.
    """

    bar: str | Callable[[Any], str] = ""
    """Its label in the key bar, or a function from the screen to that. Empty leaves it out."""
    rank: int = 0
    """Where the labels do not all fit, those of the highest rank are dropped first."""
    panel: str = ""
    """The id of the panel whose border shows the label, in place of the key bar."""
    called: str = ""
    """Other words that people use for it, by which the palette finds it too."""
    when: Callable[[Any], object] | None = None
    """Given the screen, whether the key applies now. One key may so have several actions."""

    @property
    def first(self) -> str:
        """The key to show, where several do the same."""
        return self.key.partition(",")[0]

    @property
    def action_name(self) -> str:
        return self.action.partition("(")[0]

    def applies(self, screen: object) -> bool:
        return self.when is None or bool(self.when(screen))

    def label(self, screen: object) -> str:
        return self.bar if isinstance(self.bar, str) else self.bar(screen)


@cache
def keys_of(kind: type) -> tuple[Key, ...]:
    """A screen's or widget's own keys, then those that it inherits and has not bound anew."""
    keys: list[Key] = []
    for base in kind.__mro__:
        taken = {key.first for key in keys}
        listed = vars(base).get("BINDINGS", ())
        keys += (key for key in listed if isinstance(key, Key) and key.first not in taken)
    return tuple(keys)


def key_name(key: str) -> str:
    """What is printed on the key that Textual calls `key`."""
    name = _SPELLED.get(key) or format_key(key)
    return name.capitalize() if name.isalnum() and name[1:] else name
