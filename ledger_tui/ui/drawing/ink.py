"""What each colour means. Words always say the same, for terminals without colour."""

from textual.content import Content
from textual.style import Style

OWES = ERROR = "$text-error"
OWED = GOOD = "$text-success"
WARNING = "$text-warning"
MUTED = "$foreground 68%"
FAINT = "$foreground 42%"
KEY = "bold $text-accent"
HEADING = "bold $text-primary"


def inked(text: str, style: str = "") -> Content:
    return Content.assemble((text, style))


def muted(text: str) -> Content:
    return inked(text, MUTED)


def ink_of(balance: int) -> str:
    return OWED if balance > 0 else OWES if balance else MUTED


def prompt(text: str) -> Content:
    """One of the app's own sentences, with each `key` in backquotes picked out."""
    pieces = text.split("`")
    return Content.assemble(*((p, KEY if i % 2 else MUTED) for i, p in enumerate(pieces)))


def clickable(text: Content, action: str) -> Content:
    """Textual runs the action on a click. Its widget turns `auto_links` off to keep the colours."""
    return text.stylize(Style.from_meta({"@click": action}))


def clipped(text: str, width: int = 24) -> str:
    """A name that must leave room for the rest of a title."""
    return Content(text).truncate(width, ellipsis=True).plain
