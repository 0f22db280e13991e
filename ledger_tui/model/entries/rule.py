"""A recurring bill: which terms held on which dates. Its bills follow from that alone."""

import datetime
import itertools
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ledger_tui.model.entries.draft import Draft, entry_from
from ledger_tui.model.entries.entry import Entry, Terms
from ledger_tui.model.entries.period import Aspect, Period
from ledger_tui.model.entries.schedule import Every, day_after, day_before
from ledger_tui.model.limits import MAX_BILLS_OF_A_RULE
from ledger_tui.model.member import derived_id, new_id
from ledger_tui.model.money import Currency

# More missed dates than this suggest a slip of the year or a wrong clock, so they need a yes.
MOST_UNASKED = 199
FIRST_DAY, LAST_DAY = datetime.date.min, datetime.date.max
# Unlike FIRST_DAY, this `booked_to` is known: the rule's first bill is its next.
NOTHING_BOOKED = day_after(FIRST_DAY)
WORDS = {Aspect.NOTE, Aspect.CATEGORY}


class Numbering(NamedTuple):
    """How format 2 and the JSON export identify a rule's bills: by number instead of date."""

    every: Every
    start: datetime.date
    start_number: int
    """The number of the bill that falls on `start`."""
    next_number: int
    """The bills before this one were booked or skipped when the rule was saved."""

    def date_of(self, number: int) -> datetime.date:
        return self.every.date_of(self.start, number - self.start_number) or LAST_DAY


@dataclass(frozen=True, slots=True)
class Rule:
    periods: tuple[Period, ...]
    """Oldest first. The last one has no end of its own."""
    until: datetime.date | None = None
    """The last day on which a bill may fall."""
    paused_after: datetime.date | None = None
    numbering: Numbering | None = None
    revised_from: datetime.date = LAST_DAY
    """From this day on, unedited numbered bills are replaced by bills worked out from the rule."""
    id: str = field(default_factory=new_id)
    booked_to: datetime.date = FIRST_DAY
    """Its bills up to this day count. This and `held` are worked out, and not saved with it."""
    held: tuple[datetime.date, ...] = ()
    """The dates up to `booked_to` whose bills do not count, as they name someone who had left."""

    @classmethod
    def numbered(
        cls,
        period: Period,
        until: datetime.date | None,
        paused: bool,
        numbers: tuple[int, int],
        rule_id: str,
    ) -> "Rule":
        numbering = Numbering(period.every, period.start, *numbers)
        since = numbering.date_of(numbering.next_number)
        pause = day_before(since) if paused else None
        return cls((replace(period, since=since),), until, pause, numbering, id=rule_id)

    def as_numbered(self) -> Numbering:
        """A numbering from the rule's next date on, which reuses no earlier bill's number."""
        last = self.present
        steps = last.every.steps_to(last.start, max(self.draft().date, last.since))
        used = sum(1 for _ in self.occurrences(last=day_before(self.draft().date)))
        number = max(used + (self.numbering.next_number if self.numbering else 0), steps)
        return Numbering(last.every, last.start, number - steps, number)

    def remaining(self) -> list["Rule"]:
        """The rule split into one for the present period, and one for each future period."""
        later = [
            replace(self, periods=(each,), id=derived_id(self.id, each.since))
            for each in self._ahead
        ]
        return [
            replace(rule, until=min(rule.present.through, self.until or LAST_DAY))
            if rule.present.through < LAST_DAY
            else rule
            for rule in (self, *later)
        ]

    def followed_by(self, later: "Rule") -> "Rule | None":
        """The reverse of `remaining`. None unless this one ends before the other begins."""
        last, first = self.periods[-1], later.periods[0].since
        if not (self.until and last.since <= self.until < first):
            return None
        periods = joined([*self.periods[:-1], replace(last, through=self.until), *later.periods])
        return self.revised(first, periods=periods, until=later.until)

    # As it now stands

    @property
    def present(self) -> Period:
        """The period of its next bill. Without `booked_to`, the last one."""
        day = self._upcoming() if self.periods[1:] and self.booked_to > FIRST_DAY else None
        return next(
            (each for each in self.periods if day and day <= each.through), self.periods[-1]
        )

    @property
    def _ahead(self) -> list[Period]:
        later = self.periods[self.periods.index(self.present) + 1 :]
        return [each for each in later if each.since <= (self.until or LAST_DAY)]

    @property
    def coming(self) -> dict[Period, set[Aspect]]:
        """The changes to its money that are set for a later date, each with what it changes."""
        return changes_among([self.present, *self._ahead])

    @property
    def terms(self) -> Terms:
        return self.present.terms

    @property
    def currency(self) -> Currency:
        return self.present.currency

    @property
    def every(self) -> Every:
        return self.present.every

    @property
    def start(self) -> datetime.date:
        return self.present.start

    @property
    def note(self) -> str:
        return self.present.note

    @property
    def category(self) -> str:
        return self.present.category

    @property
    def paused(self) -> bool:
        return self.paused_after is not None

    @property
    def members(self) -> list[str]:
        """Everyone named in any of its periods."""
        return [*dict.fromkeys(m for period in self.periods for m in period.terms.members)]

    @property
    def members_to_come(self) -> set[str]:
        """Everyone named in its next bill or a later one."""
        return {m for period in (self.present, *self._ahead) for m in period.terms.members}

    @property
    def next_date(self) -> datetime.date | None:
        """None once the rule has ended."""
        day = self._upcoming()
        return day if day and day <= (self.until or LAST_DAY) else None

    def _upcoming(self) -> datetime.date | None:
        """The first date that is not booked, as if the rule had no end and no pause."""
        booked_to = min(self.booked_to, self._last_day)
        endless = replace(self, until=None, paused_after=None)
        waiting = self.held and not any(
            day not in self.held for day, _ in self.occurrences(self.held[0], booked_to)
        )
        first = self.held[0] if waiting else day_after(booked_to)
        return next((day for day, _ in endless.occurrences(first)), None)

    def draft(self, date: datetime.date | None = None) -> Draft:
        """Its bill for `date`; by default the next one, as it would be if the rule went on."""
        return self.present.draft(date or self._upcoming() or self.start)

    def next_bill(self) -> Entry:
        """The next bill, to show or edit. Its odd cents may fall differently once it is booked."""
        return entry_from(self.draft(), self.currency, {})

    # Its bills

    @property
    def _last_day(self) -> datetime.date:
        return min(self.until or LAST_DAY, self.paused_after or LAST_DAY)

    def occurrences(
        self, first: datetime.date = FIRST_DAY, last: datetime.date = LAST_DAY
    ) -> Iterator[tuple[datetime.date, Period]]:
        last = min(last, self._last_day)
        return ((day, period) for period in self.periods for day in period.dates(first, last))

    def due(self, today: datetime.date) -> list[datetime.date]:
        dates = self.occurrences(day_after(self.booked_to), today)
        return [day for day, _ in itertools.islice(dates, MAX_BILLS_OF_A_RULE + 1)]

    def bills(self, last: datetime.date) -> Iterator[Entry]:
        """The rule's bills.

        Odd cents rotate within the rule, so every copy gets the same shares.
        """
        rounded: Counter[str] = Counter()
        for day, period in self.occurrences(last=last):
            bill = entry_from(period.draft(day), period.currency, rounded)
            rounded.update({part.member: part.rounding for part in bill.parts})
            yield replace(bill, id=booking_id(self.id, day))

    def bill_on(self, day: datetime.date) -> Entry | None:
        return next((bill for bill in self.bills(day) if bill.date == day), None)

    # Changing it

    def with_members(self, ids: Mapping[str, str]) -> "Rule":
        periods = (replace(each, terms=each.terms.with_members(ids)) for each in self.periods)
        return replace(self, periods=tuple(periods)) if ids else self

    def named(self, currency: Currency) -> "Rule":
        return replace(self, periods=tuple(each.named(currency) for each in self.periods))

    def reworked(
        self,
        first: datetime.date,
        rework: Callable[[Period], Period | None],
        last: datetime.date = LAST_DAY,
    ) -> "Rule":
        """With other terms from `first` to `last`. No bill falls where `rework` gives None."""
        inside = [rework(each) for each in within(self.periods, first, last)]
        after = within(self.periods, day_after(last), LAST_DAY) if last < LAST_DAY else []
        return self.with_periods(first, [*filter(None, inside), *after])

    def with_periods(self, first: datetime.date, periods: Iterable[Period]) -> "Rule":
        """The rule as it is before `first`, and with these periods from then on."""
        earlier = within(self.periods, FIRST_DAY, day_before(first)) if first > FIRST_DAY else []
        changed = joined([*earlier, *periods])
        return self if changed == self.periods else self.revised(first, periods=changed)

    def revised(self, first: datetime.date, **changes: object) -> "Rule":
        rule: Rule = replace(self, **changes)  # type: ignore[arg-type]
        return replace(rule, revised_from=min(self.revised_from, first)) if self.numbering else rule

    def set_aside(self) -> list[tuple[datetime.date, Period]]:
        """The bills that a change from a later date displaced."""
        waiting = [replace(each, is_set_aside=False) for each in self.periods if each.is_set_aside]
        return [*replace(self, periods=tuple(waiting)).occurrences()]

    def with_set_aside(self, *, booked: bool) -> "Rule":
        """The rule with those bills as they were set, or without them."""
        kept = (each for each in self.periods if booked or not each.is_set_aside)
        return replace(self, periods=joined(replace(each, is_set_aside=False) for each in kept))

    def books_as(self, other: "Rule") -> bool:
        """Whether two versions of a rule give the same bills, even if their periods differ."""
        if (self._last_day, self.paused) != (other._last_day, other.paused):
            return False
        last = max(rule.periods[-1].since for rule in (self, other))
        # A pause may end, so the terms after it count too.
        resumed = (replace(each, paused_after=None) for each in (self, other))
        ours, theirs = (
            [*r.occurrences(last=last), *itertools.islice(r.occurrences(day_after(last)), 14)]
            for r in resumed
        )
        return [day for day, _ in ours] == [day for day, _ in theirs] and not any(
            one.differences(two) for (_, one), (_, two) in zip(ours, theirs, strict=True)
        )

    def ending_before(self, first: datetime.date) -> "Rule":
        return self.revised(first, until=min(day_before(first), self.until or LAST_DAY))

    def stopped(self, today: datetime.date) -> "Rule":
        return self.ending_before(self._first_to_come(today))

    def on_pause(self, today: datetime.date) -> "Rule":
        first = self._first_to_come(today)
        return self.revised(first, paused_after=day_before(first))

    def resumed(self, today: datetime.date) -> "Rule":
        """The rule running again. The dates between the pause and today are skipped."""
        first = day_after(self.paused_after or LAST_DAY)
        going_on = self.revised(first, paused_after=None)
        if not any(going_on.with_set_aside(booked=True).occurrences(first, day_before(today))):
            return going_on
        return going_on.reworked(first, lambda _: None, day_before(today))

    def _first_to_come(self, today: datetime.date) -> datetime.date:
        """The date of the next bill, ignoring any that were booked ahead of today.

        Two copies that stop a rule between the same two bills thus save the same value.
        """
        upcoming = replace(self, booked_to=min(self.booked_to, today))._upcoming() or LAST_DAY
        return min([upcoming, *(day for day, _ in self.set_aside() if day > today)])


def booking_id(rule_id: str, day: datetime.date) -> str:
    return derived_id("booking", rule_id, day)


def numbered_id(rule_id: str, number: int) -> str:
    return derived_id("occurrence", rule_id, number)


def changes_among(periods: Iterable[Period]) -> dict[Period, set[Aspect]]:
    """Each period that moves money otherwise than the one before it, with what differs."""
    with_bills = (
        p for p in periods if any(replace(p, is_set_aside=False).dates(FIRST_DAY, LAST_DAY))
    )
    return {
        new: aspects
        for old, new in itertools.pairwise(with_bills)
        if (aspects := old.differences(new) - WORDS) or old.every != new.every
    }


def within(periods: Iterable[Period], first: datetime.date, last: datetime.date) -> list[Period]:
    clipped = (each.within(first, last) for each in periods)
    return [each for each in clipped if each.since <= each.through]


def joined(periods: Iterable[Period]) -> tuple[Period, ...]:
    """The periods, with equal neighbours joined into one."""
    found: list[Period] = []
    for each in periods:
        last = found[-1] if found else None
        if last and replace(last, since=day_after(last.through), through=each.through) == each:
            found[-1] = replace(last, through=each.through)
        else:
            found.append(each)
    return tuple(found)
