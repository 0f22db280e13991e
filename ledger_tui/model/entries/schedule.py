"""How often a bill recurs, and the dates that this gives from a first one."""

import datetime
import re
from collections.abc import Iterator
from typing import Self

from dateutil.relativedelta import relativedelta

from ledger_tui.model.errors import LedgerError, excerpt

# Months and days.
_NAMED = {"day": (0, 1), "week": (0, 7), "month": (1, 0), "quarter": (3, 0), "year": (12, 0)}
_MONTH_END = "month-end"
_COUNTED = re.compile("([1-9][0-9]{0,2})(day|week|month)s?")
EXAMPLES = "day, week, month, month-end, quarter, year, or a count like 10days, 2weeks or 6months"


class Every(str):
    """An interval as it is typed after `--every`: `month`, `2weeks`, `month-end`."""

    months: int
    days: int

    def __new__(cls, text: str) -> Self:
        if counted := _COUNTED.fullmatch(text):
            months, days = (int(counted[1]) * each for each in _NAMED[counted[2]])
            names = (name for name, step in _NAMED.items() if step == (months, days))
            text = next(names, f"{counted[1]}{counted[2]}s")
        elif text in _NAMED or text == _MONTH_END:
            months, days = _NAMED.get(text, (1, 0))
        else:
            raise LedgerError(f"{excerpt(text)} is not a way to repeat. Use {EXAMPLES}.", "every")
        every = super().__new__(cls, text)
        every.months, every.days = months, days
        return every

    @property
    def words(self) -> str:
        """`every month`, `every 2 weeks`."""
        if counted := _COUNTED.fullmatch(self):
            return f"every {counted[1]} {counted[2]}s"
        return "at each month's end" if self == _MONTH_END else f"every {self}"

    @property
    def longest_gap(self) -> int:
        """In days."""
        return 31 * self.months + self.days

    def date_of(self, start: datetime.date, steps: int) -> datetime.date | None:
        """Dates are counted from `start`, so the 31st returns after a short month."""
        last_day = 31 if self == _MONTH_END else None
        try:
            return start + relativedelta(
                months=self.months * steps, days=self.days * steps, day=last_day
            )
        except (ValueError, OverflowError):  # Past the year 9999.
            return None

    def steps_to(self, start: datetime.date, day: datetime.date) -> int:
        """How many dates come before `day`."""
        steps = max((day - start).days // self.longest_gap - 1, 0)
        while (found := self.date_of(start, steps)) and found < day:
            steps += 1
        return steps

    def dates(self, start: datetime.date, first: datetime.date) -> Iterator[datetime.date]:
        """Every date from `first` on."""
        steps = self.steps_to(start, first)
        while day := self.date_of(start, steps):
            yield day
            steps += 1


def day_before(day: datetime.date) -> datetime.date:
    return datetime.date.fromordinal(max(day.toordinal() - 1, 1))


def day_after(day: datetime.date) -> datetime.date:
    return datetime.date.fromordinal(min(day.toordinal() + 1, datetime.date.max.toordinal()))
