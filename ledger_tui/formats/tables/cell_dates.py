"""Dates as tables spell them. Whether the day or the month comes first is decided per column.

Typed dates have another reader, `model.typed.typed_dates`, which counts from today (`friday`,
`21 Dec`). A cell must mean the same on any day, since its date is part of its row's id.
"""

import datetime
import re
import unicodedata
from collections.abc import Mapping

from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.table import CellTable
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.read_options import DATE_ORDER
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold

# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTHS = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_TIME = re.compile(
    r"(?:t|,? (?:at )?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?"
    r"(?:z|utc|gmt|[ecmpb][ecsd]s?t)? ?(?:[-+]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_FILLER = re.compile(r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de)\b|[年月日년월일]")
_SERIAL = re.compile(r"([2-7]\d{4})(?:[.,]\d+)?")
_SERIAL_ZERO = datetime.date(1899, 12, 30)
_DAYS_TO_1904 = datetime.timedelta(1462)
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ][0-9]{2}:[0-9:.]{2,12}Z?)?")
_UNIX_TIME = re.compile(r"(\d{9,10})(?:\d{3})?")
_UNIX_ZERO = datetime.date(1970, 1, 1)
_EITHER = ("dmy", "mdy")


def _month_named(word: str) -> str:
    months = [
        str(number)
        for number, names in enumerate(_MONTHS, 1)
        if len(word) >= 3 and any(name.startswith(word) for name in names.split())
    ]
    return months[0] if len(months) == 1 else ""


def _date(year: str, month: str, day: str) -> datetime.date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    try:
        century = 0 if len(year) == 4 else 2000 if int(year) < 70 else 1900
        return datetime.date(century + int(year), int(month), int(day))
    except ValueError:
        return None


def _fields(text: str) -> list[str]:
    text = _FILLER.sub(" ", _WEEKDAY.sub("", _TIME.sub("", text)))
    letters = unicodedata.normalize("NFKD", text)
    text = "".join(char for char in letters if not unicodedata.combining(char))
    if re.fullmatch(r"(?:19|20)\d{6}", text):
        return [text[:4], text[4:6], text[6:]]
    return re.findall(r"[^-–/.,' ]+", text)


def _readings(text: str) -> dict[str, datetime.date]:
    """The date that a text means under each order that it is valid with."""
    if _ISO_DATE.fullmatch(text):  # Most dates are, and this is ten times as fast.
        date = _date(text[:4], text[5:7], text[8:10])
        return dict.fromkeys(_EITHER, date) if date else {}
    text = fold(text) if len(text) < 60 else ""
    if serial := _SERIAL.fullmatch(text):
        return dict.fromkeys(_EITHER, _SERIAL_ZERO + datetime.timedelta(int(serial[1])))
    if seconds := _UNIX_TIME.fullmatch(text):
        return dict.fromkeys(_EITHER, _UNIX_ZERO + datetime.timedelta(seconds=int(seconds[1])))
    if len(fields := _fields(text)) != 3:
        return {}
    first, second, third = fields
    if first.isalpha():
        dmy = mdy = _date(third, _month_named(first), second)
    elif len(first) == 4:
        dmy = mdy = _date(first, _month_named(second) or second, third)
    elif second.isalpha():
        dmy = mdy = _date(third, _month_named(second), first)
    else:
        dmy, mdy = _date(third, second, first), _date(third, first, second)
    return {order: date for order, date in zip(_EITHER, (dmy, mdy), strict=True) if date}


def is_date(text: str) -> bool:
    return bool(_readings(text))


def local_date(text: str) -> datetime.date | None:
    """The date on this computer's clock at a Unix time, if the text is one."""
    seconds = _UNIX_TIME.fullmatch(text)
    return datetime.date.fromtimestamp(int(seconds[1])) if seconds else None


class Dates:
    """Reads the dates of one column. `cells` are all of them, each with its first line."""

    def __init__(self, source: Source, cells: Mapping[str, int], where: str = "") -> None:
        self._source, self._where = source, where
        self._readings = {text: _readings(text) for text in source.each(list(cells), until=0.25)}
        self._order = source.options.date_order or self._decide(cells)
        self._warn_if_year_may_lead(cells)
        source.place = 0

    @classmethod
    def of(cls, table: CellTable, column: int | None) -> "Dates":
        """For a column of a table, which may have none."""
        where = "" if column is None else table.where("", [column])
        return cls(table.source, table.cells(column), where)

    def _decide(self, lines: Mapping[str, int]) -> str:
        source = self._source
        examples: dict[str, str] = {}
        for text, readings in self._readings.items():
            if len(readings) == 1:
                examples.setdefault(next(iter(readings)), text)
            elif len(set(readings.values())) > 1:
                examples.setdefault("either", text)
        if "dmy" in examples and "mdy" in examples:
            first, second = (text for order, text in examples.items() if order != "either")
            source.place = lines[second]
            raise source.refusal(
                f"{excerpt(second)} and {excerpt(first)} ({source.place_word} {lines[first]}) put "
                "the day and the month in different orders. Write all dates in the same one."
            )
        if list(examples) != ["either"]:
            return "mdy" if "mdy" in examples else "dmy"
        text = examples["either"]
        source.place = lines[text]
        dmy, mdy = (f"{date.day} {date:%B}" for date in self._readings[text].values())
        # No country puts the month first between dots, so that guess is safe enough for a warning.
        if source.options.dates_matter and not re.match(r"\d+\.", text):
            raise source.refusal(
                f"{excerpt(text)} can mean {dmy} or {mdy}.",
                SetOption(DATE_ORDER, "To name the order"),
            )
        remedy = SetOption(DATE_ORDER, f"For {mdy}", ("mdy",))
        source.warn(f"{excerpt(text)} was read as {dmy}.", remedy)
        return "dmy"

    def _warn_if_year_may_lead(self, lines: Mapping[str, int]) -> None:
        short = [text for text in lines if re.match(r"\d\d\D\d\d\D\d\d(?!\d)", text)]
        if short and all(_date(text[:2], text[3:5], text[6:8]) for text in short):
            self._source.place = lines[short[0]]
            self._source.warn(
                f"The last number of {excerpt(short[0])} was read as the year. "
                "If it is not, write years with four digits."
            )

    def read(self, text: str) -> datetime.date | None:
        """The date in a cell, or None if the cell is empty."""
        if not text:
            if self._readings:
                self._source.warn("There is no date, so today's is used.")
            return None
        if text not in self._readings:
            self._readings[text] = _readings(text)
        if not (readings := self._readings[text]):
            raise LedgerError(
                f"{excerpt(text)} is not a date{self._where}. Write it like 2025-01-31."
            )
        if self._order not in readings:
            raise self._source.refusal(
                f"{excerpt(text)} is not a date in the order {self._order}{self._where}. "
                "Correct it.",
                SetOption(DATE_ORDER, "If it is right", tuple(readings)),
            )
        if self._source.days_from_1904 and _SERIAL.fullmatch(text):
            self._source.warn("The day number was counted from 1904, as this workbook's are.")
            return readings[self._order] + _DAYS_TO_1904
        return readings[self._order]
