"""Dates as tables spell them. Whether the day or the month comes first is decided per column.

A cell must mean the same on any day, since its date is part of its row's id. So it needs a year.
"""

import datetime
import re
from collections.abc import Mapping

from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.conventions import convention_shown
from ledger_tui.formats.tables.table import CellTable
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.read_options import DATE_ORDER
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold
from ledger_tui.model.written_dates import ORDERS, calendar_date, date_fields, dates_of

_TIME = re.compile(
    r"(?:t|,? (?:at )?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)? ?"
    r"(?:z|utc|gmt|[ecmpb][ecsd]s?t)? ?(?:[-+]\d\d(?::?\d\d)?)?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")
_SERIAL = re.compile(r"([2-7]\d{4})(?:[.,]\d+)?")
_SERIAL_ZERO = datetime.date(1899, 12, 30)
_DAYS_TO_1904 = datetime.timedelta(1462)
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ][0-9]{2}:[0-9:.]{2,12}Z?)?")
_UNIX_TIME = re.compile(r"(\d{9,10})(?:\d{3})?")
_UNIX_ZERO = datetime.date(1970, 1, 1)


def _readings(text: str) -> dict[str, datetime.date]:
    """The date that a text means under each order that it is valid with."""
    if _ISO_DATE.fullmatch(text):  # Most dates are, and this is ten times as fast.
        date = calendar_date(text[:4], text[5:7], text[8:10])
        return dict.fromkeys(ORDERS, date) if date else {}
    text = fold(text) if len(text) < 60 else ""
    if serial := _SERIAL.fullmatch(text):
        return dict.fromkeys(ORDERS, _SERIAL_ZERO + datetime.timedelta(int(serial[1])))
    if seconds := _UNIX_TIME.fullmatch(text):
        return dict.fromkeys(ORDERS, _UNIX_ZERO + datetime.timedelta(seconds=int(seconds[1])))
    text = _WEEKDAY.sub("", _TIME.sub("", text))
    compact = _COMPACT.fullmatch(text)
    return dates_of(compact.groups() if compact else date_fields(text))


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
        clash = "put the day and the month in different orders. Write all dates in the same one."
        order, text = convention_shown(self._readings, lines, source, clash)
        if not text:
            return order or "dmy"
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
        if short and all(calendar_date(text[:2], text[3:5], text[6:8]) for text in short):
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
