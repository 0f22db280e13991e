"""Combining the changes that several copies made to one rule."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ledger_tui.model.entries.period import Aspect, Period
from ledger_tui.model.entries.rule import LAST_DAY, Rule, joined
from ledger_tui.model.entries.schedule import day_after, day_before


def all_changes(base: Rule, changed: Sequence[Rule]) -> Rule | None:
    """`base` with every copy's changes. Where they clash, the last one wins."""
    merged: Rule | None = changed[0]
    for each in changed[1:]:
        merged = merged and _both_changes(base, merged, each)
    return merged


def _both_changes(base: Rule, earlier: Rule, later: Rule) -> Rule | None:
    """`earlier` with the changes of `later` added, each from the date on which it applies."""
    every = [period for rule in (base, earlier, later) for period in rule.periods]
    edges = {each.since for each in every} | {day_after(each.through) for each in every}
    periods, changed = [], set[Aspect]()
    for first, following in pairwise(sorted(edges | {LAST_DAY})):
        last = LAST_DAY if following == LAST_DAY else day_before(following)
        was, ours, theirs = (_holding(rule, first) for rule in (base, earlier, later))
        changed |= was.differences(theirs) if was and theirs else set()
        if period := _merged(was, ours, theirs, changed):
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


def _merged(
    base: Period | None, earlier: Period | None, later: Period | None, changed: set[Aspect]
) -> Period | None:
    if not (base and earlier and later):  # Someone skipped these dates, or added them.
        return None if base else later or earlier
    dated = earlier if (later.every, later.start) == (base.every, base.start) else later
    merged = earlier.taking(changed, later)
    is_set_aside = (earlier if later.is_set_aside == base.is_set_aside else later).is_set_aside
    return replace(merged, every=dated.every, start=dated.start, is_set_aside=is_set_aside)
