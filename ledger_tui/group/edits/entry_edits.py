"""Recording, editing and deleting entries."""

import datetime
import itertools
from collections.abc import Sequence
from dataclasses import replace

from ledger_tui.group.edits.member_edits import check_names
from ledger_tui.group.journal import Journal
from ledger_tui.model.books.change import Action, Change
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft, entry_from
from ledger_tui.model.entries.entry import Debt, Entry, Kind, Split, transfer_parts
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.member import Member, derived_id, new_id
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold
from ledger_tui.model.wording.sentences import describe, unpaid_foreign_debt

BALANCES_MOVED = "The balances were changed elsewhere just now. Look again."


def other_side_of(conversion_id: str) -> str:
    """A conversion is two entries, one in each currency, whose ids differ in the first letter."""
    return ("b" if conversion_id[0] == "a" else "a") + conversion_id[1:]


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
        """The group's currency. A rate that is left as it was keeps the one that it was for."""
        typed, earlier = draft.terms, old and old.terms
        kept = earlier and typed.rate and typed.rate == earlier.rate
        if old and earlier and kept and typed.currency.code == earlier.currency.code:
            return old.currency
        return self._journal.standing.currency

    def record(self, draft: Draft) -> Entry:
        with self._journal.changing() as now:
            entry = self.preview(draft)
            if self._pays_a_line(now, entry):
                entry = self.as_line_paid(entry)
            self._journal.apply(entry_action(now, "", entry, draft.newcomers))
        return entry

    def edit(self, old: Entry, draft: Draft) -> Entry:
        with self._journal.changing() as now:
            self._require_unchanged(old)
            refuse_if_booked_by_a_plan(old, "edited")
            entry = self.preview(draft, old)
            if entry != old:
                self._journal.apply(entry_action(now, "Edited", entry, draft.newcomers, old))
        return entry

    def delete(self, entry: Entry) -> str:
        with self._journal.changing() as now:
            self._require_unchanged(entry)
            other = entry.kind is Kind.CONVERSION and self._records.entry(other_side_of(entry.id))
            removed = [entry, other] if other else [entry]
            # The accepted plan rested on its conversions and its rounding.
            ended = dict.fromkeys(e.currency.code for e in removed if e.kind.is_adjustment)
            summary = f"Deleted: {describe(entry, now.name)}"
            return self._journal.apply(Action(summary, removed=removed, plans=ended))

    def duplicate(self, entry: Entry) -> Entry:
        """The same entry again, today. Odd cents are dealt anew, as for any new bill."""
        refuse_if_booked_by_a_plan(entry, "repeated")
        with self._journal.changing() as now:
            if (terms := entry.as_typed()).split is Split.EXACT:
                parts = tuple(part._replace(rounding=0) for part in entry.parts)
                copy = replace(entry, id=new_id(), date=datetime.date.today(), parts=parts)
            else:
                draft = Draft(entry.kind, terms, note=entry.note, category=entry.category)
                copy = self.entry_for(draft, self.rate_leads_to(draft, entry))
            self._journal.apply(entry_action(now, "", copy, ()))
        return copy

    def restore(self, deletion: Change) -> str:
        with self._journal.changing() as now:
            entry = self._records.deleted_by(deletion)
            if entry is None:
                raise LedgerError("Only a deletion whose entry is still gone can be restored.")
            return self._journal.apply(entry_action(now, "Restored", entry, ()))

    def notices(self, entry: Entry) -> list[str]:
        """What someone who has just saved this entry may not have meant."""
        now = self._journal.standing
        found = [unpaid_foreign_debt(entry, now)]
        if any(fold(each.note) == fold(entry.note) for each in self._records.look_alikes(entry)):
            found.append("An identical entry of that day was there already. Both count.")
        return [notice for notice in found if notice]

    def _require_unchanged(self, entry: Entry) -> None:
        if (found := self._records.entry(entry.id)) != entry:
            what = "changed" if found else "deleted"
            raise ConflictError(f"This entry was {what} elsewhere just now. Nothing was saved.")

    # Events that two copies may both record

    def shared_id(self, *meaning: object, prefix: str = "") -> str:
        """The first unused id of a numbered series. Another copy picks the same one.

        Another group does not, or importing its export would skip the entry as known.
        """
        group_id = self._records.setting("id")
        ids = (prefix + derived_id(group_id, *meaning, number) for number in itertools.count())
        return next(each for each in ids if not self._records.is_known(each))

    def as_line_paid(self, payment: Entry) -> Entry:
        """A payment with the id that another copy would give to the same line of the plan."""
        meaning = ("paid", payment.currency.code, *(payment.transfer or ()))
        return replace(payment, id=self.shared_id(*meaning))

    def _pays_a_line(self, now: Standing, entry: Entry) -> bool:
        """Whether a typed payment is a whole line of the plan, or settles one of its two sides."""
        if entry.kind is not Kind.PAYMENT or not entry.transfer:
            return False
        receiver, sender, amount = entry.transfer
        nets = now.nets(entry.currency)
        if amount in (nets.get(receiver), -nets.get(sender, 0)):
            return True
        accepted = now.accepted.get(entry.currency.code)
        shown = self._records.shown_plan(entry.currency).carried_to(nets)
        lines = (*shown.lines, *(accepted.lines if accepted else ()))
        return any(line[1:] == (sender, receiver, amount) for line in lines)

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

    def call_even(self, previewed: Debt, currency: Currency) -> str:
        with self._journal.changing() as now:
            if self.preview_even(previewed.debtor, previewed.creditor, currency) != previewed:
                raise ConflictError(BALANCES_MOVED)
            entry = Entry(
                Kind.FORGIVEN, datetime.date.today(), currency, transfer_parts(*previewed)
            )
            return self._journal.apply(entry_action(now, "", entry, ()))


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
    """Everyone in the group, with those who are joining. All who are named must be among them."""
    people = {**now.members, **{member.id: member for member in joining}}
    if any(member not in people for member in named):
        raise ConflictError("Someone in this entry was removed elsewhere. Nothing was saved.")
    return people


def refuse_if_booked_by_a_plan(entry: Entry, verb: str) -> None:
    if entry.kind.is_adjustment:
        raise LedgerError(f"A {entry.kind} cannot be {verb}. Delete it, and accept a new plan.")
