"""Recording, editing and deleting entries."""

import datetime
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ledger_tui.group.edits.member_edits import check_names
from ledger_tui.group.journal import Journal
from ledger_tui.group.questions.pair_questions import answers_by_deleting
from ledger_tui.model.books.change import Action, Change
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft, entry_from
from ledger_tui.model.entries.entry import Debt, Entry, Kind, other_side_of, transfer_parts
from ledger_tui.model.entries.likeness import may_repeat
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreement import Agreement
from ledger_tui.model.settling.settlement import Line
from ledger_tui.model.wording.sentences import describe
from ledger_tui.storage import Records

BALANCES_MOVED = "The balances were changed elsewhere just now. Look again."


class EntryEdits:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._records = journal, journal.records

    def preview(self, draft: Draft, old: Entry | None = None) -> Entry:
        """The entry that saving this draft would make, odd cents and all."""
        return self.entry_for(draft, self.rate_leads_to(draft, old), old)

    def entry_for(self, draft: Draft, own: Currency, old: Entry | None = None) -> Entry:
        rounded = self._records.roundings(draft.booked_in(own)) if draft.terms.weights[1:] else {}
        return entry_from(draft, own, rounded, old)

    def rate_leads_to(self, draft: Draft, old: Entry | Rule | None) -> Currency:
        """The currency that a draft's rate converts into.

        That is the group's, unless an edit leaves the rate as it was: then it is the old entry's.
        """
        typed, earlier = draft.terms, old and old.terms
        kept = earlier and typed.rate and typed.rate == earlier.rate
        if old and earlier and kept and typed.currency.code == earlier.currency.code:
            return old.currency
        return self._journal.standing.currency

    def record(self, draft: Draft) -> Entry:
        with self._journal.changing() as now:
            entry = self.preview(draft)
            entry = replace(entry, in_full=_is_in_full(now, entry))
            entry = with_line_id(entry, now.agreed(entry.currency), self._records)
            action = entry_action(now, "", entry, draft.newcomers)
            self._journal.apply(replace(action, doubted=self._doubts_about(entry, now)))
        return entry

    def edit(self, old: Entry, draft: Draft) -> Entry:
        with self._journal.changing() as now:
            self._require_unchanged(old)
            refuse_if_booked_by_a_plan(old, "edited")
            entry = self.preview(draft, old)
            if entry.parts != old.parts:
                entry = replace(entry, in_full=_is_in_full(now, entry, old))
            if entry != old:
                action = entry_action(now, "Edited", entry, draft.newcomers, old)
                doubted = self._doubts_about(entry, now, old) if entry.total != old.total else []
                self._journal.apply(replace(action, doubted=doubted))
        return entry

    def delete(self, entry: Entry) -> str:
        with self._journal.changing() as now:
            self._require_unchanged(entry)
            other = entry.kind is Kind.CONVERSION and self._records.entry(other_side_of(entry.id))
            removed = [entry, other] if other else [entry]
            # The agreed plan rested on its conversions and its rounding.
            ended = dict.fromkeys(e.currency.code for e in removed if e.kind.is_adjustment)
            summary = f"Deleted: {describe(entry, now.name)}"
            if ended and any(now.agreed(each.currency) for each in removed):
                summary += ", which ends the agreed plan"
            # Deleting one of two records of an event answers the question about them.
            with self._journal.database.reading() as sql:
                answered = answers_by_deleting(sql, self._records, entry.id)
            action = Action(summary, removed=removed, plans=ended, answered=answered)
            return self._journal.apply(action)

    def restore(self, deletion: Change) -> str:
        with self._journal.changing() as now:
            entry = self._records.deleted_by(deletion)
            if entry is None:
                raise LedgerError("Only a deletion whose entry is still gone can be restored.")
            return self._journal.apply(entry_action(now, "Restored", entry, ()))

    def _doubts_about(
        self, entry: Entry, now: Standing, old: Entry | None = None
    ) -> list[tuple[str, str]]:
        """Another copy's record that this entry may repeat.

        The record may have arrived without the user seeing it.
        """
        debt, nets = entry.transfer, _nets_without(now, entry.currency, old)
        overpays = bool(debt and debt.amount > -nets[_node(now, debt.creditor)])
        if (agreement := now.agreements.get(entry.currency.code)) and not old:
            line = _line_paid_by(entry, agreement, now)
            overpays |= bool(line and entry.total > line.amount - agreement.paid_on(line))
        opened_at = self._journal.opened_at  # An edit treats every record as newly arrived.
        return [
            (entry.id, known.id)
            for number, known in self._records.lately_received(entry)
            if known.id != entry.id
            and may_repeat(
                entry, known, just_arrived=bool(old) or number > opened_at, overpays=overpays
            )
        ][:1]

    def _require_unchanged(self, entry: Entry) -> None:
        if (found := self._records.entry(entry.id)) != entry:
            what = "changed" if found else "deleted"
            raise ConflictError(f"This entry was {what} elsewhere just now. Nothing was saved.")

    # Calling it even

    def preview_even(self, one: str, other: str, currency: Currency) -> Debt:
        """What RemoveArc would cancel between two members."""
        from ledger_tui.engine import DebtGraph

        if one == other:
            raise LedgerError("It takes two different people.", "sharers")
        debts = {
            member: -balance
            for member, balance in self._journal.standing.balances(currency).items()
        }
        arc = DebtGraph.from_debts({one: 0, other: 0} | debts).remove_arc(one, other)
        if arc is None:
            reason = "Nothing to call even: one must owe, and the other be owed."
            raise LedgerError(reason, "sharers")
        return Debt(arc.receiver, arc.sender, arc.amount)

    def call_even(self, previewed: Debt, currency: Currency, entry_id: str = "") -> str:
        with self._journal.changing() as now:
            if self.preview_even(previewed.debtor, previewed.creditor, currency) != previewed:
                raise ConflictError(BALANCES_MOVED)
            entry = Entry(
                Kind.FORGIVEN, datetime.date.today(), currency, transfer_parts(*previewed)
            )
            entry = replace(entry, id=entry_id or entry.id, in_full=True)
            return self._journal.apply(entry_action(now, "", entry, ()))


def _node(now: Standing, member: str) -> str:
    return now.node_of(member) if member in now.members else member


def _nets_without(now: Standing, currency: Currency, old: Entry | None) -> Counter[str]:
    nets = Counter(now.nets(currency))
    if old and old.currency == currency:
        nets.subtract(now.by_node({part.member: part.net for part in old.parts}))
    return nets


def _is_in_full(now: Standing, entry: Entry, old: Entry | None = None) -> bool:
    """Whether a payment settles a line of the plan, or its sender's or receiver's balance."""
    if entry.kind is not Kind.PAYMENT or not entry.transfer:
        return False
    receiver, sender = (_node(now, each) for each in entry.transfer[:2])
    nets, agreement = _nets_without(now, entry.currency, old), now.agreed(entry.currency)
    due = [nets[receiver], -nets[sender]]
    if agreement and (line := _line_paid_by(entry, agreement, now)):
        due.append(line.amount - agreement.before([entry.id]).paid_on(line))
    return any(0 < each <= entry.total for each in due)


def _line_paid_by(entry: Entry, agreement: Agreement, now: Standing) -> Line | None:
    if entry.kind is not Kind.PAYMENT or not (debt := entry.transfer):
        return None
    pair = now.node_of(debt.creditor), now.node_of(debt.debtor)
    return next((line for line in agreement.lines if line.pair == pair), None)


def with_line_id(entry: Entry, agreement: Agreement | None, records: Records) -> Entry:
    """Give the payment of a whole agreed line an id that is the same on every copy.

    Two copies' records of it then count once. For the same reason, paying the line again after a
    deletion or an undo reuses the id.
    """
    line = _line_paid_by(entry, agreement, records.standing()) if agreement else None
    if not (agreement and line) or agreement.paid_on(line) or entry.total != line.amount:
        return entry
    line_id = agreement.plan.payment_id(line)
    return entry if records.entry(line_id) else replace(entry, id=line_id)


def entry_action(
    now: Standing, verb: str, entry: Entry, newcomers: Sequence[Member], old: Entry | None = None
) -> Action:
    joining = check_names(newcomers, now)
    people = require_people(now, [part.member for part in entry.parts], joining)
    summary = describe(entry, lambda member: people[member].name)
    if old and (before := describe(old, now.name)) != summary:
        summary += f", was: {before}"
    steps = [(None, member) for member in joining]
    return Action(f"{verb}: {summary}" if verb else summary, steps, added=[entry])


def require_people(
    now: Standing, named: Sequence[str], joining: Sequence[Member]
) -> dict[str, Member]:
    """Everyone in the group, with those who are joining. Refuses any other named member."""
    people = {**now.members, **{member.id: member for member in joining}}
    if any(member not in people for member in named):
        raise ConflictError("Someone in this entry was removed elsewhere. Nothing was saved.")
    return people


def refuse_if_booked_by_a_plan(entry: Entry, verb: str) -> None:
    if entry.kind.is_adjustment:
        raise LedgerError(f"A {entry.kind} cannot be {verb}. Delete it, and accept a new plan.")
