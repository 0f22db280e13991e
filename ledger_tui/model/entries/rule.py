"""A recurring bill. Its occurrences are numbered, so that each is booked exactly once."""

import datetime
from dataclasses import dataclass, field, replace
from enum import StrEnum

from ledger_tui.model.entries.draft import Draft, entry_from
from ledger_tui.model.entries.entry import Entry, Kind, Terms
from ledger_tui.model.entries.split import parts_for
from ledger_tui.model.entries.terms_json import terms_from_json, terms_to_json
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import derived_id, new_id
from ledger_tui.model.money import Currency

# More missed dates than this suggest a slip of the year or a wrong clock, so they need a yes.
MOST_UNASKED = 199


class Every(StrEnum):
    WEEK = "week"
    TWO_WEEKS = "2weeks"
    MONTH = "month"
    QUARTER = "quarter"
    YEAR = "year"

    @property
    def words(self) -> str:
        """`every month`, `every 2 weeks`."""
        return "every 2 weeks" if self is Every.TWO_WEEKS else f"every {self.value}"


_MONTHS_AND_WEEKS = {
    Every.WEEK: (0, 1),
    Every.TWO_WEEKS: (0, 2),
    Every.MONTH: (1, 0),
    Every.QUARTER: (3, 0),
    Every.YEAR: (12, 0),
}


@dataclass(frozen=True, slots=True)
class Rule:
    terms: Terms
    currency: Currency
    """The currency that its bills count in, which differs from that of `terms` with a rate."""
    every: Every
    start: datetime.date
    """Dates are counted from here, so the 31st returns after a short month."""
    until: datetime.date | None = None
    """The last day on which a bill may fall."""
    note: str = ""
    category: str = ""
    paused: bool = False
    start_number: int = 0
    """The number of the occurrence that falls on `start`."""
    next_number: int = 0
    """Occurrences before this one are booked or skipped. It is never below `start_number`."""
    id: str = field(default_factory=new_id)

    @property
    def next_date(self) -> datetime.date | None:
        """None once the rule has run out."""
        return self.date_of(self.next_number)

    def date_of(self, number: int) -> datetime.date | None:
        from dateutil.relativedelta import relativedelta  # Most groups have no rule.

        months, weeks = _MONTHS_AND_WEEKS[self.every]
        steps = number - self.start_number
        try:
            day = self.start + relativedelta(months=months * steps, weeks=weeks * steps)
        except (ValueError, OverflowError):  # Past the year 9999.
            return None
        return day if self.until is None or day <= self.until else None

    def due(self, today: datetime.date) -> range:
        """The numbers of the occurrences from the next one up to `today`."""
        months, weeks = _MONTHS_AND_WEEKS[self.every]
        last_day = min(today, self.until or today)
        # No step is longer than this, so the search starts at or before the answer.
        steps = (last_day - self.start).days // (31 * months + 7 * weeks)
        end = max(self.start_number + steps, self.next_number)
        while (day := self.date_of(end)) and day <= today:
            end += 1
        return range(self.next_number, end)

    def entry_id(self, number: int) -> str:
        return derived_id("occurrence", self.id, number)

    def draft(self, date: datetime.date | None = None) -> Draft:
        """Its bill for `date`; by default the next one, as it would be if the rule went on."""
        date = date or replace(self, until=None).next_date or self.start
        return Draft(Kind.EXPENSE, self.terms, date, self.note, self.category)

    def next_bill(self) -> Entry:
        """To show or to edit. Its odd cents are dealt only when it is booked."""
        return entry_from(self.draft(), self.currency, {})

    def named(self, currency: Currency) -> "Rule":
        """A rule with no currency, in this one. It keeps its decimals if its amounts need them."""
        if self.terms.rate:
            return replace(self, currency=currency)
        typed = terms_to_json(self.terms) | {"currency": currency.code}
        try:
            terms = terms_from_json(typed | {"decimals": currency.decimals})
            parts_for(terms, currency, {})
        except LedgerError:
            terms = terms_from_json(typed)
        return replace(self, terms=terms, currency=terms.currency)

    def changed(
        self, draft: Draft, currency: Currency, every: Every, until: datetime.date | None
    ) -> "Rule":
        """The rule with new terms from its next occurrence, which is on the draft's date."""
        rule = replace(self, terms=draft.terms, currency=currency, every=every, until=until)
        rule = replace(rule, note=draft.note, category=draft.category)
        if rule.draft().date == draft.date:
            return rule
        return replace(rule, start=draft.date, start_number=self.next_number)
