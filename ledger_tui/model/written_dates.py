"""What a written date can mean: `2026-12-21`, `21/12/26`, `Dec 21st, 2026`, `1 avril 2024`.

A date such as `03/04/2026` has two meanings. Choosing is left to the caller: a field asks, and a
table goes by its other cells.
"""

import datetime
import re
import unicodedata
from collections.abc import Sequence

# English first, then German, French, Spanish, Italian, Portuguese and Dutch.
MONTH_NAMES = (
    "january januar jänner janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
)
ORDERS = ("dmy", "mdy")

_FILLER = re.compile(r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b|[年月日년월일]")


def date_fields(folded: str) -> list[str]:
    """The numbers and names in a date: `21st of dec. '25` has `21`, `dec` and `25`."""
    return re.findall(r"[^-–/.,' ]+", _without_accents(_FILLER.sub(" ", folded)))


def dates_of(fields: Sequence[str]) -> dict[str, datetime.date]:
    """The date that `date_fields` give under each of the `ORDERS` that they are valid with."""
    if len(fields) != 3:
        return {}
    first, second, third = fields
    if first.isalpha():
        dmy = mdy = calendar_date(third, _month_named(first), second)
    elif len(first) == 4:
        dmy = mdy = calendar_date(first, _month_named(second) or second, third)
    elif second.isalpha():
        dmy = mdy = calendar_date(third, _month_named(second), first)
    else:
        dmy, mdy = calendar_date(third, second, first), calendar_date(third, first, second)
    return {order: date for order, date in zip(ORDERS, (dmy, mdy), strict=True) if date}


def calendar_date(year: str, month: str, day: str) -> datetime.date | None:
    """The date with these numbers, if there is one. A short year is between 1970 and 2069."""
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    try:
        century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
        return datetime.date(century + int(year), int(month), int(day))
    except ValueError:
        return None


def _month_named(word: str) -> str:
    """The number of the one month whose name begins with this word, or nothing."""
    months = [str(n) for n, names in enumerate(_PLAIN_NAMES, 1) if f" {word}" in f" {names}"]
    return months[0] if len(months) == 1 and len(word) >= 3 else ""


def _without_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text)
    return "".join(char for char in letters if not unicodedata.combining(char))


_PLAIN_NAMES = [_without_accents(names) for names in MONTH_NAMES]
