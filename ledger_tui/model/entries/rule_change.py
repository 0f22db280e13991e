"""What new terms from some day do to a rule: to its past bills, its next one and coming changes."""

import datetime
from collections.abc import Collection
from dataclasses import replace

from ledger_tui.model.entries.period import Aspect, Period
from ledger_tui.model.entries.rule import LAST_DAY, WORDS, Rule, changes_among, within
from ledger_tui.model.entries.schedule import day_after, day_before

# Fewer days than this before a new interval begins are taken to be covered by its first bill.
_FOUR_WEEKS = 28


class RuleChange:
    """`after` is the rule with the terms of `wanted`, starting on `wanted.since`.

    Each period from then on takes only the aspects that are `named` or that differ from the
    present terms.
    """

    def __init__(
        self,
        rule: Rule,
        wanted: Period,
        until: datetime.date | None,
        today: datetime.date,
        named: Collection[Aspect] = (),
    ) -> None:
        self._rule, self._wanted, self._today = rule, wanted, today
        self._day, self._upcoming = wanted.since, rule.draft().date
        self._aspects = {*named, *rule.present.differences(wanted)}
        self._keeps_interval = wanted.every == rule.every
        self._is_date_alone = not self._aspects and until == rule.until
        is_next = self._keeps_interval and self._day == self._upcoming
        self.after = self._from_later() if self._day > today and not is_next else self._from_now()
        if until != rule.until:
            ends = day_after(min(until or LAST_DAY, rule.until or LAST_DAY))
            self.after = self.after.revised(min(ends, self._upcoming), until=until)

    def undone(self) -> dict[Period, set[Aspect]]:
        """The changes from a later day that no bill has had yet, and that this one undoes."""
        first, last = max(self._day, self._rule.booked_to), self.after.until or LAST_DAY
        return {
            period: aspects
            for period, aspects in changes_among(self._rule.periods).items()
            if first < period.since <= last
            for kept in within(self.after.periods, period.since, period.since)
            if aspects & kept.differences(period)
        }

    def untyped(self) -> dict[Period, set[Aspect]]:
        """What a change from a future day alters on that day, besides what was typed."""
        return {
            new: others
            for old in within(self._rule.periods, self._day, self._day)
            if self._day > self._today and (old.is_set_aside or self._day >= self._upcoming)
            for new in within(self.after.periods, self._day, self._day)
            if (others := old.differences(new) - self._aspects - WORDS)
        }

    def dropped(self) -> list[datetime.date]:
        """The bills that a new interval leaves out before it begins, and does not set aside."""
        if self._keeps_interval or self._day <= self._today:
            return []
        old, new = (
            rule.with_set_aside(booked=True).occurrences(self._upcoming, day_before(self._day))
            for rule in (self._rule, self.after)
        )
        return sorted(dict(old).keys() - dict(new).keys())

    def _from_now(self) -> Rule:
        """From the past or the next bill.

        The bills keep their dates, unless the interval changes or only the date was changed.
        """
        rule, day, is_past = self._rule, self._day, self._day <= self._today
        later = within(rule.periods, day, LAST_DAY)
        if is_past and later[0].is_set_aside:  # Terms for such a date mean that a bill falls.
            later = [replace(each, is_set_aside=False) for each in later]
        # A next bill that was moved into the future can be brought back.
        is_in_a_gap = later[0].since > max(day, self._today)
        is_moved = self._is_date_alone and not any(rule.occurrences(day, day))
        if not self._keeps_interval or is_in_a_gap or is_moved:
            return self._taking(self._aspects, day, [], self._rescheduled(later))
        aspects = {*Aspect} if self._is_date_alone and is_past else self._aspects
        return self._taking(aspects, day, [], later)

    def _from_later(self) -> Rule:
        """The next bill moves to that day, and the bills before it are left out.

        With new terms, people often mean a coming price rise, so those bills are only set aside.
        If other changes are already coming by then, that is certain, and the bills stay.
        """
        rule, day, upcoming, aspects = self._rule, self._day, self._upcoming, self._aspects
        as_set = replace(rule.with_set_aside(booked=True), paused_after=None)
        is_a_bills_day = self._keeps_interval and any(as_set.occurrences(day, day))
        later = within(as_set.periods, day, LAST_DAY)
        between = within(rule.periods, upcoming, day_before(day))
        if is_a_bills_day and any(each.since <= day for each in rule.coming):
            aspects = {*Aspect} if self._is_date_alone else aspects  # The present terms again.
            return self._taking(aspects, upcoming, between, later)
        if not (is_a_bills_day and aspects):
            later = self._rescheduled(within(rule.periods, max(day, upcoming), LAST_DAY))
        is_long = (day - upcoming).days >= _FOUR_WEEKS
        is_in_doubt = aspects - WORDS if self._keeps_interval else is_long
        dates = [each for each, _ in as_set.occurrences(upcoming, day) if is_in_doubt]
        return self._taking(aspects, min(day, upcoming), self._set_aside(between, dates), later)

    def _set_aside(self, between: list[Period], dates: list[datetime.date]) -> list[Period]:
        """The bill of the last of `dates` is taken to be the one that moved, if it is near."""
        if not dates:
            return []
        is_last_moved = 2 * (self._day - dates[-1]).days < self._rule.every.longest_gap
        left_out = within(between, dates[0], day_before(dates[-1] if is_last_moved else self._day))
        return [replace(each, is_set_aside=True) for each in left_out]

    def _rescheduled(self, periods: list[Period]) -> list[Period]:
        """They count from the wanted day, except a coming one with a day or interval of its own."""
        begun = [each for each in periods if each.since <= max(self._day, self._upcoming)]
        last = begun[-1] if begun else periods[0]
        every = last.every if self._keeps_interval else self._wanted.every
        moved = [
            replace(each, start=self._day, every=every)
            if each in begun or (each.every, each.start) == (last.every, last.start)
            else each
            for each in periods
        ]
        return [replace(moved[0], since=self._day), *moved[1:]]

    def _taking(
        self, aspects: set[Aspect], first: datetime.date, kept: list[Period], later: list[Period]
    ) -> Rule:
        changed = (each.taking(aspects, self._wanted) for each in later)
        return self._rule.with_periods(first, [*kept, *changed])
