"""Users' text: what is removed on the way in, and how names compare."""

import re
import unicodedata

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.limits import MAX_NAME_LENGTH, MAX_NOTE_LENGTH

_BREAKS = re.compile(r"[\t\n\v\f\r\x85\u2028\u2029]+")
# Controls, lone surrogates, invisible spaces and direction overrides. Joiners stay: emoji and
# several scripts need them.
_UNSAFE = re.compile(
    r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\u200b\u202a-\u202e\u2066-\u2069\ufeff\ufffe\uffff]"
)


def printable(text: str) -> str:
    """The text on one line, without anything that a terminal would act on."""
    if not text.isprintable():
        text = _UNSAFE.sub("", _BREAKS.sub(" ", text))
    return text.strip()


def clean_note(text: str, field: str = "note") -> str:
    note = printable(text)
    if len(note) > MAX_NOTE_LENGTH:
        raise LedgerError(f"A {field} can have at most {MAX_NOTE_LENGTH:,} characters.", field)
    return note


def clean_name(text: str, field: str = "name") -> str:
    name = printable(text)
    if not name:
        raise LedgerError("A name is needed.", field)
    if len(name) > MAX_NAME_LENGTH:
        raise LedgerError(f"A name can have at most {MAX_NAME_LENGTH} characters.", field)
    return name


def fold(text: str) -> str:
    """The form in which text is compared: without case, extra spaces or Unicode form."""
    folded = unicodedata.normalize("NFKC", printable(text)).casefold()
    return " ".join(unicodedata.normalize("NFKC", folded).split())


def counted(count: int, singular: str, plural: str = "") -> str:
    """`1 transfer`, `2 transfers`."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
