"""The errors that are shown to the user as they are, with no traceback."""

from collections.abc import Sequence


class LedgerError(Exception):
    """Something was refused and nothing changed. `field` names the form field at fault."""

    def __init__(self, message: str, field: str = "") -> None:
        super().__init__(message)
        self.field = field


class Unusual(LedgerError):
    """More likely a slip than not. A person is asked, but a script may mean it, and is warned."""


class ConflictError(LedgerError):
    """What the action was based on has since been changed by another window or command."""


class StorageError(LedgerError):
    """A file could not be read or written. It holds what it held before."""


class BusyError(StorageError):
    """Another program is writing to the file."""


class DamagedError(StorageError):
    """A group's file is damaged."""


class ExistsError(StorageError):
    """A file is there already, and was not to be replaced."""


class NotSavedError(StorageError):
    """A write failed. `cause` stands alone where something else was saved before it."""

    def __init__(self, cause: str) -> None:
        super().__init__(f"Nothing was saved: {cause}")
        self.cause = cause


class OfflineError(StorageError):
    """The folder through which a group syncs cannot be reached, or cannot be written to."""


class SlowError(OfflineError):
    """The folder does not answer, so asking again at once would only mean more waiting."""


def excerpt(text: str, length: int = 40) -> str:
    """Quote untrusted text in a message: short, and harmless to a terminal."""
    shown = "".join(char if char.isprintable() else " " for char in text[:length])
    return f"“{shown}{'…' if len(text) > length else ''}”"


def listed(texts: Sequence[str], most: int = 5) -> str:
    """`“Ana”, “Ben” and 3 more`, for a message."""
    more = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(map(excerpt, texts[:most])) + more
