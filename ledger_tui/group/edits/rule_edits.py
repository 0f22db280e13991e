"""Recurring bills: making and changing the rules, and booking what has fallen due.

Booking only moves the day up to which a rule counts. The bills themselves follow from the rule,
in storage/tables/bookings.py.
"""

import datetime
import itertools
from collections.abc import Collection, Sequence
from dataclasses import replace

from ledger_tui.group.edits.entry_edits import EntryEdits, require_people
from ledger_tui.group.edits.member_edits import check_names
from ledger_tui.group.journal import Journal
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.entries.period import Aspect, Period
from ledger_tui.model.entries.rule import MOST_UNASKED, Rule, within
from ledger_tui.model.entries.rule_change import RuleChange
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import ConflictError, LedgerError, Unusual
from ledger_tui.model.limits import MAX_BILLS_OF_A_RULE
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.rule_words import (
    booked,
    change_words,
    dates_in_words,
    effect_of_change,
    people_changed,
    rule_title,
    until_words,
)
from ledger_tui.storage.tables import bookings, member_facts


class ManyBills(LedgerError):
    """So many bills are due that the user should confirm. Call again with `confirmed`."""


class RuleEdits:
    def __init__(self, journal: Journal, entries: EntryEdits) -> None:
        self._journal, self._records = journal, journal.records
        self._entries = entries

    def add(
        self,
        draft: Draft,
        every: Every,
        until: datetime.date | None = None,
        *,
        confirmed: bool = False,
        today: datetime.date | None = None,
    ) -> str:
        """Start a recurring bill on the draft's date, and book what is due, as one undo step."""
        today = today or datetime.date.today()
        if until and until < draft.date:
            raise LedgerError(f"It would end before its first date, {draft.date}.", "every")
        with self._journal.changing() as now:
            rule = Rule((self._period(draft, every, None),), until)
            due = _newly_due(None, rule, today)
            _require_yes(confirmed, due)
            summary = f"Set up {rule_title(rule)}{until_words(rule)}; {booked(rule, due)}"
            return self._journal.apply(_saving(now, summary, rule, draft, today))

    def change(
        self,
        rule: Rule,
        draft: Draft,
        every: Every,
        until: datetime.date | None = None,
        *,
        named: Collection[Aspect] = (),
        confirmed: bool = False,
        today: datetime.date | None = None,
    ) -> str:
        """New terms from the draft's date. `RuleChange` says what that date means."""
        today = today or datetime.date.today()
        with self._journal.changing() as now:
            _require_unchanged(now, rule)
            typed = self._period(draft, every, rule)
            before = self._with_stored_bills(self._records.saved_rule(rule.id), draft.date)
            # What is not changed keeps the members as they were saved, so a merge can be undone.
            aspects = {*named, *rule.present.differences(typed)}
            kept = before.present.taking(aspects, typed)
            wanted = replace(typed, terms=kept.terms, currency=kept.currency)
            change = RuleChange(before, wanted, until, today, aspects)
            if (after := change.after) == before:
                return ""
            name = now.namer(draft.newcomers)
            surprises = {
                "That cancels what was set": change_words(before, change.undone(), name),
                "That also makes it": change_words(before, change.untyped(), name),
            }
            doubts = [f"{lead}: {'; '.join(what)}." for lead, what in surprises.items() if what]
            if dropped := change.dropped():
                doubts.append(f"That leaves no bill for {dates_in_words(dropped)}.")
            _require_yes(confirmed, _newly_due(before, after, today), doubts)
            effect = effect_of_change(before, after, draft.date, today)
            people = people_changed(before.present, kept, name)
            summary = f"Changed to {rule_title(after)}{people}, {effect}"
            return self._journal.apply(_saving(now, summary, after, draft, today))

    def _with_stored_bills(self, rule: Rule, first: datetime.date) -> Rule:
        """Extend a rule's periods back to `first`, from the bills that it booked.

        A rule from format 2 or from an import has no record of its earlier terms, so each earlier
        bill is taken as the terms of its own day.
        """
        if rule.numbering is None:
            return rule
        unnumbered = min(rule.numbering.date_of(rule.numbering.next_number), rule.revised_from)
        if first >= (since := max(rule.periods[0].since, unnumbered)):
            return rule
        with self._journal.database.reading() as sql:
            bills = {bill.date: bill for bill in bookings.stored_bills(sql, rule.id)}
        earlier = [Period.of(bill) for day, bill in bills.items() if first <= day < since]
        earlier = [each for each in earlier if not within(rule.periods, each.since, each.since)]
        periods = sorted([*earlier, *rule.periods], key=lambda each: each.since)
        return replace(rule, periods=tuple(periods))

    def pause(self, rule: Rule, paused: bool, today: datetime.date | None = None) -> str:
        """Pause or resume a rule. The dates that pass while it is paused are skipped."""
        today = today or datetime.date.today()
        with self._journal.changing() as now:
            _require_unchanged(now, rule)
            if paused == rule.paused:
                raise LedgerError(f"That bill is {'paused already' if paused else 'not paused'}.")
            saved = self._records.saved_rule(rule.id)
            changed = saved.on_pause(today) if paused else saved.resumed(today)
            summary = f"{'Paused' if paused else 'Resumed'} {rule_title(rule)}"
            return self._journal.apply(Action(summary, rules={rule.id: changed}))

    def stop(self, rule: Rule) -> str:
        """End a rule. The bills that it has booked up to today stay."""
        with self._journal.changing() as now:
            _require_unchanged(now, rule)
            stopped = self._records.saved_rule(rule.id).stopped(datetime.date.today())
            summary = f"Stopped {rule_title(rule)}"
            return self._journal.apply(Action(summary, rules={rule.id: stopped}))

    def has_bills_due(self, today: datetime.date | None = None) -> bool:
        """Cheap enough to ask every second."""
        return bool(_bookable(self._journal.standing, today or datetime.date.today()))

    def book_due(
        self, today: datetime.date | None = None, *, confirmed: bool = False, only: str = ""
    ) -> list[str]:
        """Book the bills that are due, and return a history line for each rule that booked.

        A rule with very many bills due is booked only if `confirmed`. `only` limits the booking to
        the rule with that id.
        """
        today = today or datetime.date.today()
        is_due = _bookable(self._journal.standing, today, confirmed)
        if not is_due or self._records.setting("archived"):
            return []
        with self._journal.changing() as now, self._journal.database.reading() as sql:
            # Looked at again under the lock: another program may have booked it just now.
            rules = [rule for rule in _bookable(now, today, confirmed) if only in ("", rule.id)]
            away = member_facts.absences(sql)
            return [self._journal.apply(_booking(now, rule, away, today)) for rule in rules]

    def _period(self, draft: Draft, every: Every, old: Rule | None) -> Period:
        """The period for a draft. Its first bill is worked out here, which checks the terms."""
        if draft.kind is not Kind.EXPENSE:
            raise LedgerError("Only an expense can repeat.", "every")
        bill = self._entries.entry_for(draft, self._entries.rate_leads_to(draft, old))
        day = draft.date
        return Period(draft.terms, bill.currency, every, day, bill.note, bill.category, since=day)


def _bookable(now: Standing, today: datetime.date, confirmed: bool = False) -> list[Rule]:
    most = MAX_BILLS_OF_A_RULE if confirmed else MOST_UNASKED
    return [rule for rule in now.rules if 0 < len(rule.due(today)) <= most]


def _booking(
    now: Standing, rule: Rule, away: member_facts.Absences, today: datetime.date
) -> Action:
    due, spans = rule.due(today), {m: away[m] for m in rule.terms.members if m in away}
    absent = [now.name(m) for m, (left, back) in spans.items() if any(left < d < back for d in due)]
    summary = f"{rule_title(rule)}: {booked(rule, due, absent)}"
    return Action(summary, booked_to={rule.id: today}, automatic=True)


def _newly_due(before: Rule | None, after: Rule, today: datetime.date) -> list[datetime.date]:
    dates = [day for day, _ in itertools.islice(after.occurrences(last=today), MAX_BILLS_OF_A_RULE)]
    if len(dates) == MAX_BILLS_OF_A_RULE:
        raise LedgerError(f"A rule must have fewer than {MAX_BILLS_OF_A_RULE:,} bills.", "date")
    old = {day for day, _ in before.occurrences(last=before.booked_to)} if before else set()
    return [day for day in dates if day not in old]


def _require_yes(confirmed: bool, due: Sequence[datetime.date], doubts: Sequence[str] = ()) -> None:
    if len(due) > MOST_UNASKED and not confirmed:
        many = f"That books {len(due):,} bills, the first on {full_date(due[0])}."
        raise ManyBills(" ".join([many, *doubts]), "date")
    if doubts and not confirmed:
        raise Unusual(" ".join(doubts), "date")


def _saving(now: Standing, summary: str, rule: Rule, draft: Draft, today: datetime.date) -> Action:
    joining = check_names(draft.newcomers, now)
    people = require_people(now, draft.terms.members, joining)
    gone = [people[member].name for member in draft.terms.members if people[member].left]
    if gone and rule.next_date:
        raise LedgerError(f"{gone[0]} has left, and cannot be in a recurring bill.", "sharers")
    marks = {rule.id: max(today, rule.booked_to)} if any(rule.occurrences(last=today)) else {}
    steps = [(None, member) for member in joining]
    return Action(summary, steps, rules={rule.id: rule}, booked_to=marks)


def _require_unchanged(now: Standing, rule: Rule) -> None:
    if rule not in now.rules:
        raise ConflictError("This recurring bill was changed or booked just now. Look again.")
