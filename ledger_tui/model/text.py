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
# What Unicode says is drawn as nothing (Default_Ignorable_Code_Point), and annotation marks.
_IGNORABLE = (
    r"\xad\u034f\u061c\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u202a-\u202e\u2060-\u206f"
    r"\ufe00-\ufe0f\ufeff\ufff0-\ufffb\U0001bca0-\U0001bca3\U0001d173-\U0001d17a"
    r"\U000e0000-\U000e0fff"
)
# Hangul fillers and the empty braille cell count as letters or symbols, but look like spaces.
_BLANKS = re.compile(r"[\u115f\u1160\u2800\u3164\uffa0]")
# Runs of ignorable characters, with the character before. Few texts have any, so `re` compiles
# this on first use.
_IGNORABLE_RUN = f"([^{_IGNORABLE}]?)([{_IGNORABLE}]+)"
_VARIATION = r"\u180b-\u180f\ufe00-\ufe0f\U000e0100-\U000e01ef"
# Letters that Unicode does not take apart.
_PLAIN_LETTERS = str.maketrans("łøđðħı", "loddhi") | str.maketrans(
    {"æ": "ae", "œ": "oe", "þ": "th"}
)
_BLACK_FLAG = "\U0001f3f4"


def has_breaks(text: str) -> bool:
    """Whether a line break or a tab stands between other characters."""
    return bool(_BREAKS.search(text.strip()))


def printable(text: str) -> str:
    """The text on one line, without anything that a terminal would act on."""
    if not text.isprintable():
        text = _UNSAFE.sub("", _BREAKS.sub(" ", text))
    return text.strip()


def visible(text: str) -> str:
    """The printable text without invisible characters, except where emoji or a script use them."""
    text = printable(text)
    if text.isascii():
        return text
    return re.sub(_IGNORABLE_RUN, _needed_part, _BLANKS.sub(" ", text)).strip()


def _needed_part(found: re.Match[str]) -> str:
    before, run = found.groups()
    after = found.string[found.end() : found.end() + 1]
    if before == _BLACK_FLAG and (region := re.match("[\U000e0020-\U000e007f]+", run)):
        return before + region[0]  # The flags of England, Scotland and Wales differ only in this.
    is_keycap = after == "\u20e3"
    if not (_is_shaped(before) or is_keycap):
        return before
    variation, joiner = re.match(f"[{_VARIATION}]", run), re.search("[\u200c\u200d]", run)
    # In Indic scripts a joiner may end a word, after the mark that silences a vowel.
    joins = _is_shaped(after) or unicodedata.combining(before or " ") == 9
    return before + (variation[0] if variation else "") + (joiner[0] if joiner and joins else "")


def _is_shaped(char: str) -> bool:
    """Whether an invisible neighbour can change its look: never in Latin, Greek or Cyrillic."""
    return char >= "\u0590" and not "\u1e00" <= char <= "\u1fff" and not char.isspace()


def clean_note(text: str, field: str = "note") -> str:
    note = printable(text)
    if len(note) > MAX_NOTE_LENGTH:
        raise LedgerError(f"A {field} can have at most {MAX_NOTE_LENGTH:,} characters.", field)
    return note


def clean_name(text: str, field: str = "name") -> str:
    name = printable(text)
    if all(unicodedata.category(char)[0] in "MZ" for char in visible(name)):
        raise LedgerError("A name is needed.", field)
    if len(name) > MAX_NAME_LENGTH:
        raise LedgerError(f"A name can have at most {MAX_NAME_LENGTH} characters.", field)
    return name


def fold(text: str) -> str:
    """The form in which text is compared: only what can be seen, without case or extra spaces."""
    if not text.isascii():
        text = re.sub(f"[{_VARIATION}]", "", visible(text))
    return fold_for_id(text)


def fold_for_search(text: str) -> str:
    """The folded text without accents, so that `lodz` finds Łódź."""
    folded = fold(text)
    if folded.isascii():
        return folded
    # Only the accents of Latin, Greek and Cyrillic go. In other scripts, marks are vowels.
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", folded))
    return unicodedata.normalize("NFC", bare).translate(_PLAIN_LETTERS)


def fold_for_id(text: str) -> str:
    """The form from which an imported row or member gets its id. It must never change.

    Unlike `fold` it keeps invisible characters, as it did when the first ids were stored.
    """
    folded = unicodedata.normalize("NFKC", printable(text)).casefold()
    return " ".join(unicodedata.normalize("NFKC", folded).split())


def counted(count: int, singular: str, plural: str = "") -> str:
    """`1 transfer`, `2 transfers`."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def sentence_case(text: str) -> str:
    """With a capital first. Unlike `capitalize`, it leaves the names in it alone."""
    return text[:1].upper() + text[1:]
