"""What a written number can mean: `12,50`, `1.234,56`, `1 234`, `12,34,567`, `12,-`.

A number such as `1,380` has two values, as its mark may be a decimal or a thousands one. Choosing
is left to the caller: a field goes by its currency, a table by its other cells, and a chat asks.
"""

import re
import unicodedata
from decimal import Decimal

_LOOKALIKES = str.maketrans("−–—‒’‘′`٬", "----'''',", "\u200e\u200f")
_ARABIC_THOUSANDS = re.compile(r"٬(?=\d{3}(?!\d))")
_NUMBER_WITH = {
    # Groups of three, or the Indian 12,34,567. The Arabic ٫ is always a decimal mark.
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other}' ])(?:\d{{2,3}}(?P=gap))*\d{{3}})"
        rf"(?:[{mark}٫](?P<fraction>\d+))?"
    )
    for mark, other in (".,", ",.")
}


def plain_characters(text: str) -> str:
    """The text with its digits, marks and spaces as in ASCII."""
    if not text.isascii():
        text = "".join(map(_plain_character, _ARABIC_THOUSANDS.sub("'", text)))
    return text.translate(_LOOKALIKES)


def _plain_character(char: str) -> str:
    if unicodedata.category(char) == "No":  # NFKC would turn 10² into 102.
        return char
    return unicodedata.normalize("NFKC", str(unicodedata.decimal(char, char)))


def values_of(number: str) -> dict[str, Decimal]:
    """The value of a number in `plain_characters` under each decimal mark that it is valid with."""
    digits, values = number.rstrip(".,٫-"), {}
    for mark, pattern in _NUMBER_WITH.items():
        if digits and (parts := pattern.fullmatch(digits)):
            whole = parts["whole"].replace(parts["gap"] or " ", "")
            values[mark] = Decimal(f"{whole}.{parts['fraction'] or ''}")
    # In 1.200,- the dash stands for the cents, so the mark before it is the decimal one.
    mark = number[len(digits) :][:1]
    if number.endswith("-") and mark in values and mark not in digits and is_ambiguous(values):
        return {mark: values[mark]}
    return values


def is_ambiguous(values: dict[str, Decimal]) -> bool:
    return len(set(values.values())) > 1
