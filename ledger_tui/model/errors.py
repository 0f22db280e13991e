"""The errors that are shown to the user as they are, with no traceback."""


class LedgerError(Exception):
    """Something was refused and nothing changed. `field` names the form field at fault."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field

    @property
    def cause(self) -> str:
        """The message without "Nothing was saved", for a failure that came after a save."""
        return str(self).removeprefix("Nothing was saved: ")


class ConflictError(LedgerError):
    """What the action was based on has since been changed by another window or command."""


def excerpt(text: str, length: int = 40) -> str:
    """Quote untrusted text in a message: short, and harmless to a terminal."""
    shown = "".join(char if char.isprintable() else " " for char in text[:length])
    return f"“{shown}{'…' if len(text) > length else ''}”"
