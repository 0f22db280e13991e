"""Making both of the changes that two copies made to one rule."""

import datetime
from dataclasses import replace
from itertools import pairwise

from ledger_tui.model.entries.period import Period
from ledger_tui.model.entries.rule import LAST_DAY, Rule, joined
from ledger_tui.model.entries.schedule import day_after, day_before


def both_changes(base: Rule, earlier: Rule, later: Rule) -> Rule | None:
    """On each day, what `later` changed for that day, and otherwise what `earlier` has."""
    every = [period for rule in (base, earlier, later) for period in rule.periods]
    edges = {each.since for each in every} | {day_after(each.through) for each in every}
    periods = []
    for first, following in pairwise(sorted(edges | {LAST_DAY})):
        last = LAST_DAY if following == LAST_DAY else day_before(following)
        if period := _merged(*(_holding(rule, first) for rule in (base, earlier, later))):
            periods.append(replace(period, since=first, through=last))
    if not periods or periods[-1].through != LAST_DAY:
        return None
    return replace(
        later,
        periods=joined(periods),
        until=(earlier if later.until == base.until else later).until,
        paused_after=(earlier if later.paused_after == base.paused_after else later).paused_after,
        revised_from=min(earlier.revised_from, later.revised_from),
    )


def _holding(rule: Rule, day: datetime.date) -> Period | None:
    found = (each for each in rule.periods if each.since <= day <= each.through)
    return next((replace(each, since=day, through=day) for each in found), None)


def _merged(base: Period | None, earlier: Period | None, later: Period | None) -> Period | None:
    if later == base:
        return earlier
    if not (base and earlier and later):
        return later if earlier or not base else None
    dated = earlier if (later.every, later.start) == (base.every, base.start) else later
    merged = earlier.taking(base.differences(later), later)
    return replace(merged, every=dated.every, start=dated.start)
