"""Recurring bills: making and changing the rules, and booking what has fallen due."""

import datetime
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ledger_tui.group.edits.entry_edits import EntryEdits, require_people
from ledger_tui.group.edits.member_edits import check_names
from ledger_tui.group.journal import Journal
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft, entry_from
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.entries.rule import MOST_UNASKED, Every, Rule
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.rule_words import booked, rule_title, why_waiting


class ManyBills(LedgerError):
    """A question. Asked again with `confirmed`, it goes ahead."""

    def __init__(self, rule: Rule, count: int) -> None:
        first = full_date(rule.next_date or rule.start)
        super().__init__(f"That books {count:,} bills, the first on {first}.", "date")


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
        with self._journal.changing() as now:
            bill = self._checked(draft, until, None)
            rule = Rule(
                draft.terms, bill.currency, every, draft.date, until, bill.note, bill.category
            )
            bills = self._bills(rule, _due(rule, today, confirmed))
            summary = f"Set up {rule_title(rule)}; {booked(rule, bills)}"
            return self._journal.apply(
                replace(_rule_action(now, summary, rule, draft), added=bills)
            )

    def change(
        self,
        rule: Rule,
        draft: Draft,
        every: Every,
        until: datetime.date | None = None,
        *,
        confirmed: bool = False,
        today: datetime.date | None = None,
    ) -> str:
        """New terms from the rule's next bill, which falls on the draft's date."""
        with self._journal.changing() as now:
            _require_unchanged(now, rule)
            bill = self._checked(draft, until, rule)
            draft = replace(draft, note=bill.note, category=bill.category)
            changed = rule.changed(draft, bill.currency, every, until)
            if changed == rule:
                return ""
            _due(changed, today, confirmed)
            summary = f"Changed to {rule_title(changed)}, from {full_date(draft.date)}"
            self._journal.apply(_rule_action(now, summary, changed, draft))
            news = "" if changed.paused else self._book(changed, today)
        return f"{summary}. {news}" if news else summary

    def pause(self, rule: Rule, paused: bool, today: datetime.date | None = None) -> str:
        """Pause a rule, or take it up again. The dates that pass meanwhile are skipped."""
        with self._journal.changing() as now:
            _require_unchanged(now, rule)
            if paused == rule.paused:
                raise LedgerError(f"That bill is {'paused already' if paused else 'not paused'}.")
            yesterday = (today or datetime.date.today()) - datetime.timedelta(days=1)
            number = rule.next_number if paused else rule.due(yesterday).stop
            changed = replace(rule, paused=paused, next_number=number)
            summary = f"{'Paused' if paused else 'Resumed'} {rule_title(rule)}"
            return self._journal.apply(Action(summary, rules={rule.id: changed}))

    def stop(self, rule: Rule) -> str:
        """End a rule. The bills that it booked stay."""
        with self._journal.changing() as now:
            _require_unchanged(now, rule)
            return self._journal.apply(Action(f"Stopped {rule_title(rule)}", rules={rule.id: None}))

    def has_bills_due(self, today: datetime.date | None = None) -> bool:
        """Cheap enough to ask every second."""
        return bool(self._bookable(self._journal.standing, today or datetime.date.today()))

    def book_due(
        self, today: datetime.date | None = None, *, confirmed: bool = False, only: str = ""
    ) -> list[str]:
        """Book what has fallen due, and say what was booked.

        `confirmed` also books a rule that has too many dates behind it to be booked unasked.
        `only` is the id of the one rule to book.
        """
        today = today or datetime.date.today()
        if self._records.setting("archived") or not self._bookable(
            self._journal.standing, today, confirmed
        ):
            return []
        with self._journal.changing() as now:
            # Looked at again under the lock: another program may have booked it just now.
            rules = [r for r in self._bookable(now, today, confirmed) if only in ("", r.id)]
            return [summary for rule in rules if (summary := self._book(rule, today))]

    def waiting(self) -> list[str]:
        """Why each rule that is due books nothing."""
        now, today = self._journal.standing, datetime.date.today()
        due = [rule for rule in now.rules if not rule.paused and rule.due(today)]
        reasons = [(rule, why_waiting(rule, now, today)) for rule in due]
        return [f"{rule_title(rule)} waits: {why}." for rule, why in reasons if why]

    def _bookable(self, now: Standing, today: datetime.date, confirmed: bool = False) -> list[Rule]:
        return [
            rule
            for rule in now.rules
            if not rule.paused
            and (due := rule.due(today))
            and not now.absent_from(rule)
            and (confirmed or len(due) <= MOST_UNASKED)
        ]

    def _book(self, rule: Rule, today: datetime.date | None) -> str:
        # A booking outlasts the undo of a merge, so it names the members as the rule did.
        as_saved = replace(rule, terms=self._records.saved_terms(rule.id))
        bills = self._bills(as_saved, rule.due(today or datetime.date.today()))
        if not bills:
            return ""
        summary = f"{rule_title(rule)}: {booked(rule, bills)}"
        return self._journal.apply(Action(summary, added=bills, automatic=True))

    def _bills(self, rule: Rule, numbers: Sequence[int]) -> list[Entry]:
        bills, rounded = [], Counter(self._records.roundings(rule.currency))
        for alias, member in self._journal.standing.aliases.items():
            rounded[alias] = rounded[member]
        for number in numbers:
            if not self._records.is_known(rule.entry_id(number)):
                bill = entry_from(rule.draft(rule.date_of(number)), rule.currency, rounded)
                rounded.update({part.member: part.rounding for part in bill.parts})
                bills.append(replace(bill, id=rule.entry_id(number)))
        return bills

    def _checked(self, draft: Draft, until: datetime.date | None, old: Rule | None) -> Entry:
        """A rule's first bill, which shows that its terms are sound."""
        if draft.kind is not Kind.EXPENSE:
            raise LedgerError("Only an expense can repeat.", "every")
        if until and until < draft.date and old is None:
            raise LedgerError(f"It would end before its first date, {draft.date}.", "until")
        return self._entries.entry_for(draft, self._entries.rate_leads_to(draft, old))


def _due(rule: Rule, today: datetime.date | None, confirmed: bool) -> range:
    due = rule.due(today or datetime.date.today())
    if len(due) > MOST_UNASKED and not confirmed:
        raise ManyBills(rule, len(due))
    return due


def _rule_action(now: Standing, summary: str, rule: Rule, draft: Draft) -> Action:
    joining = check_names(draft.newcomers, now)
    people = require_people(now, rule.terms.members, joining)
    if gone := [people[member].name for member in rule.terms.members if people[member].left]:
        raise LedgerError(f"{gone[0]} has left, and cannot be in a recurring bill.", "sharers")
    return Action(summary, [(None, member) for member in joining], rules={rule.id: rule})


def _require_unchanged(now: Standing, rule: Rule) -> None:
    if rule not in now.rules:
        raise ConflictError("This recurring bill was changed or booked just now. Look again.")
