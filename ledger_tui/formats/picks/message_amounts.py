"""The amounts in a chat message. Times, dates, phone numbers, links and file names are none."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from ledger_tui.formats.source import words_of
from ledger_tui.model.books.pick_rows import Figure, RowDoubt
from ledger_tui.model.limits import MAX_WHOLE_UNITS
from ledger_tui.model.signs import codes_of
from ledger_tui.model.written_dates import MONTH_NAMES
from ledger_tui.model.written_numbers import plain_characters, values_of

_MONTHS = (*MONTH_NAMES, "jan feb fevrier mar apr jun juny jul aug sep sept oct okt nov dec dez")
_MONTH = "(?:" + "|".join(" ".join(_MONTHS).split()) + r")\b"
_DAY, _HOUR = r"(?:[12]\d|3[01]|0?[1-9])", r"(?:[01]?\d|2[0-4])"
_WHOLE = r"(?![.,]?\d)"
_SYMBOLS = "$¢-¥֏؋৳฿៛\u20a0-\u20bf円元원"
# Addresses and file names, which are known by the look of one word.
_ADDRESS = re.compile(
    r"""(?<!\S)(?=\S*[.:@#])\S*?(?:
        ://|\bwww\.|[^\W_]@\w|(?<!\w)[@#][\w+]|\.[a-z]{2,6}/
        |\w\.(?:com|org|net|jpe?g|png|gif|webp|heic|mp[34]|mov|opus|ogg|m4a|pdf|docx?|xlsx?|pptx?
            |csv|txt|zip|vcf)\b
    )\S*""",
    re.VERBOSE | re.IGNORECASE,
)
_OTHER_NUMBERS = re.compile(
    rf"""(?<![\w{_SYMBOLS}])(?<!\d[.,])(?:(?=[\d+(<])(?:
        \d{{1,2}}:\d\d(?::\d\d)?(?:\ ?[-–]\ ?\d{{1,2}}(?::\d\d)?{_WHOLE}(?=\ ?[ap]m|(?<=:\d\d)))?
        |{_HOUR}(?:\.[0-5]\d)?(?:\ ?-\ ?{_HOUR})?\ ?(?:[ap]\.?m\b(?!\ (?:{_DAY}\.|[A-Z]\w+tag))
            |h\b|hrs?\b|uhr\b|uur\b|o['’]?clock)
        |{_HOUR}\ ?h\ ?[0-5]\d\b
        |\d{{1,4}}([./-])\d{{1,2}}\1(?:\d{{4}}|\d{{1,2}}){_WHOLE}
        |\d{{1,2}}/(?:\d{{4}}|\d{{1,2}}){_WHOLE}
        |{_DAY}\.(?:0?[1-9]|1[012])\.(?=\ +\w|[,?])
        |{_DAY}(?:\ ?[-–]\ ?{_DAY})?(?:\.|st|nd|rd|th|er)?\ ?(?:of\ |de\ )?{_MONTH}
            (?:,?\ (?:de\ )?20\d\d{_WHOLE})?
        |\+\d(?:[ ().-]{{0,2}}\d){{6,14}}{_WHOLE}
        |\(?0\d(?:[ ()/-]{{0,2}}\d){{5,12}}{_WHOLE}
        |0\d(?:\.\d\d){{4}}
        |(?:1[ -])?(?:\(\d{{2,4}}\)\ ?|\d{{3}}[ .-])\d{{3,5}}[ .-]\d{{4}}{_WHOLE}
        |\d{{3}}(?:\ \d{{3}}\ \d{{3}}|(?:\ \d\d){{3}}){_WHOLE}
        |\d{{4,5}}(?:\ \d{{4,6}}){{1,3}}(?<=[\d ]{{11}}){_WHOLE}
        |\d{{9,}}+{_WHOLE}
        |\d++(?:[-–]\d++)++{_WHOLE}
        |\d++(?:[.,]\d+)?\ ?(?:%|°|(?:min(?:s|utes?|uten|utos)?|secs?|hours?)\b)
        |\d[\ufe0f\u20e3]|<3+\b
    )|(?=[adefgjmnos][^\W\d]{{2,9}}\.?\ \d){_MONTH}\.?
        \ (?:{_DAY}(?:st|nd|rd|th)?(?:\ ?[-–]\ ?{_DAY})?(?:,?\ 20\d\d)?|20\d\d){_WHOLE}
    |(?-i:[A-Z]{{2}}\d\d(?:\ ?[A-Z\d]{{4}}){{3,7}}(?:\ ?\d{{1,3}}\b)?)
    |(?:at|um|à|às|las|alle|om|kl\.?|until|till)\ {_HOUR}{_WHOLE}(?!:)
    )(?!\ ?(?:[{_SYMBOLS}]|(?:eur|euros?|usd|gbp|chf|kr)\b)(?!\ ?\d))""",
    re.VERBOSE | re.IGNORECASE,
)
_WORD = rf"(?:[A-Za-z]{{0,2}}[{_SYMBOLS}]|[^\W\d_]{{1,9}}\.?)"
_NUMBER = re.compile(
    r"\d{1,3}(?:[\u00a0\u202f\u2009 ]\d{3}(?!\d))++(?:[.,]\d\d?(?!\d))?"
    rf"|\d++[€£]\d\d(?![.,]?\d)|\d++(?:[.,'’]\d++)*+(?:[.,]-)?|(?<![^\s{_SYMBOLS}])[.,]\d\d\b"
)
_WORD_BEFORE = re.compile(rf"(?:(?<![^\W\d_])|(?=[{_SYMBOLS}]))({_WORD})(\s?)[-−]?$")
_WORD_AFTER = re.compile(rf"(\s?)([A-Za-z]{{0,2}}[{_SYMBOLS}]|[^\W\d_]+)")
_MINUS = re.compile(r"(?:^|[\s:(])[-−]$")
_AT = re.compile(r"\b(?:at|um|à|às|las|alle|om|kl|by|around|until|till|am|on)\.? $", re.IGNORECASE)
_CLOCK_OR_DAY = re.compile(rf"{_HOUR}\.[0-5]\d|{_DAY}\.(?:0[1-9]|1[012])")
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．：￥＄٫٬", "0123456789.:¥$.,")
# In small letters, these codes are ordinary words or names.
_ALSO_WORDS = words_of(
    "all top try cup pen gel bob mad ron sos mop cop bam rub dop dem nad sit std ada dai eth ats "
    "mro sur gip imp kid yum bef ang mur lak pei bra bre sar lei ft fr rm kn"
)
_SLANG = {"quid": "£", "pound": "£", "buck": "$", "bucks": "$", "euri": "€", "евро": "€"}
# Thousands, and pence.
_SCALES = ("k", "к", "rb", "p")
_MOST_FIGURES = 10
# Most bills are a few words and one small number, and take a shorter way.
_PLAIN = re.compile(
    r"(?:([^\W\d_]++(?: [^\W\d_]++)*+) )?([€$£]?)([1-9][0-9]{0,2}(?:[.,][0-9][0-9])?)([€$£]?)"
    r"(?: ([^\W\d_]++(?: [^\W\d_]++)*+))?"
)


class MessageAmounts(NamedTuple):
    figures: tuple[Figure, ...]
    note: str
    """The text without its amount. With several amounts, it is all of the text."""
    doubt: RowDoubt | None
    around: tuple[str, str] = ("", "")


@lru_cache(maxsize=4096)
def amounts_in(text: str, year: int, own_code: str, decimal: str | None) -> MessageAmounts | None:
    """None if the message holds no amount. `year` is that in which it was sent."""
    if plain := _PLAIN.fullmatch(text):
        before, first, number, second, after = plain.groups("")
        near = before.rpartition(" ")[2], first + "{}" + second, *after.split(" ", 2)[:2]
        if _is_harmless(*near):
            sign = first or second
            figure = Figure((Decimal(number.replace(",", ".")),), sign, _codes(sign, own_code))
            return MessageAmounts((figure,), f"{before} {after}".strip(), None, (before, after))
    return _search(text, year, own_code, decimal)


@lru_cache(maxsize=4096)
def _is_harmless(before: str, form: str, *after: str) -> bool:
    """Whether these words are no currency, and leave alone what could be an hour or a day."""
    for number in ("7", "7.05"):
        found = _search(" ".join((before, form.format(number), *after)), 0, "", None)
        if not found or found.doubt or found.figures[0].sign != form.format(""):
            return False
    return not (codes_of(before) or codes_of(after[0]))


def _search(text: str, year: int, own_code: str, decimal: str | None) -> MessageAmounts | None:
    masked = text if text.isascii() else text.translate(_FULL_WIDTH)
    for pattern in (_ADDRESS, _OTHER_NUMBERS):
        masked = pattern.sub(lambda found: "\0" * len(found[0]), masked)
    figures: list[Figure] = []
    doubt, span = None, (0, 0)
    for number in _NUMBER.finditer(masked):
        if found := _figure(number, span[1], year, own_code, decimal):
            figure, span, doubt = found
            figures.append(figure)
            if len(figures) == _MOST_FIGURES:
                break
    if len(figures) != 1:
        return MessageAmounts(tuple(figures), text, RowDoubt.SEVERAL_AMOUNTS) if figures else None
    note = f"{text[: span[0]].rstrip(' :=-–(')} {text[span[1] :].lstrip(' :=-–,.!)')}"
    around = masked[: span[0]].strip(), masked[span[1] :].strip()
    return MessageAmounts(tuple(figures), note.strip(" ,"), doubt, around)


def _figure(
    number: re.Match[str], free_from: int, year: int, own_code: str, decimal: str | None
) -> tuple[Figure, tuple[int, int], RowDoubt | None] | None:
    """A number with its sign, and where the two stand. Text before `free_from` is another's."""
    text, digits, (start, end) = number.string, number[0], number.span()
    lead = max(start - 12, free_from)
    before, after = _WORD_BEFORE.search(text, lead, start), _WORD_AFTER.match(text, end)
    sign = next((char for char in "€£" if char in digits), "")
    is_negative = bool(_MINUS.search(text, lead, start))
    doubt = None
    if after and not sign and _codes(after[2], own_code):
        sign, end = after[2], after.end()
    elif after and not after[1] and _is_spaced_script(after[2]):
        if after[2].lower() not in (*_SCALES, "e", "x", "ish", "р"):
            return None  # As in 5kg or 2nd.
        doubt = RowDoubt.TWO_READINGS if after[2].lower() in _SCALES else RowDoubt.MAYBE_NO_AMOUNT
    if before and _codes(before[1], own_code) and not (sign and before[1][-1].isalpha()):
        if sign and not set(_codes(sign, own_code)) <= set(_codes(before[1], own_code)):
            doubt = RowDoubt.CURRENCY
        sign, start = sign or before[1], before.start()
        is_negative |= before[0][-1] in "-−" or bool(_MINUS.search(text, max(start - 2, 0), start))
    elif before and not sign and _is_one_word(before, digits):
        return None
    if not (readings := _readings(digits, decimal)) or not any(readings):
        return None
    if is_negative:
        readings = tuple(-each for each in readings)
    if " " in digits and not re.search(r" 0\d\d", digits):
        doubt = RowDoubt.TWO_READINGS  # "room 2 150" is not 2,150.
    elif not sign and _may_be_something_else(digits, text[lead:start], year):
        doubt = RowDoubt.MAYBE_NO_AMOUNT
    return Figure(readings, sign, _codes(sign, own_code)), (start, end), doubt


def _is_one_word(before: re.Match[str], digits: str) -> bool:
    """As in A4 or covid-19, but not in 3x4 or tea4.50."""
    is_joined = not before[2] and _is_spaced_script(before[1]) and before[1] not in ("x", "X")
    return is_joined and not re.search(r"[.,]\d\d$", digits)


def _is_spaced_script(word: str) -> bool:
    """Chinese, Japanese, Korean and Thai put no space between a word and an amount."""
    return word[0] < "\u0e00" and word[0].isalpha()


def _may_be_something_else(digits: str, before: str, year: int) -> bool:
    if digits.isdigit():
        is_code = len(digits) > 7 or (len(digits) > 1 and not int(digits[0]))
        return is_code or abs(int(digits) - year) <= 1
    return bool(_CLOCK_OR_DAY.fullmatch(digits) and _AT.search(before))


@lru_cache(maxsize=4096)
def _codes(word: str, own_code: str) -> tuple[str, ...]:
    codes = codes_of(_SLANG.get(word.lower(), word)) if word else []
    is_word = word.lower().rstrip(".") in _ALSO_WORDS and own_code not in codes
    return () if is_word and not (word.isupper() or word in ("lei", "Ft")) else tuple(codes)


@lru_cache(maxsize=4096)
def _readings(digits: str, decimal: str | None) -> tuple[Decimal, ...]:
    """What a number means under each decimal mark that it is valid with."""
    if len(digits) > 30:
        return ()
    values = values_of(re.sub("[€£]", ".", plain_characters(digits)))  # 12€50 is 12.50.
    found = {values[decimal]} if decimal in values else set(values.values())
    return tuple(sorted((each for each in found if each < MAX_WHOLE_UNITS), reverse=True))
