"""Settling: remembering and accepting a plan, paying its lines, and leaving."""

from __future__ import annotations

import datetime
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ledger_tui.group.edits.entry_edits import (
    BALANCES_MOVED,
    entry_action,
)
from ledger_tui.group.journal import Journal
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind, other_side_of, parts_moving, transfer_parts
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.member import Member, derived_id
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import (
    AcceptedPlan,
    Choice,
    Line,
    Settlement,
    balances_cleared_by,
)
from ledger_tui.model.text import counted
from ledger_tui.model.wording.plan_words import acceptance, dated_ahead, rate_words, unit_words
from ledger_tui.model.wording.rule_words import rule_title
from ledger_tui.model.wording.sentences import listing
from ledger_tui.storage.tables import change_log, shown_plans

if TYPE_CHECKING:
    from ledger_tui.group.solver import Solver


class PlanEdits:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._records = journal, journal.records

    def solver(self, currency: Currency, *, with_debts: bool = True) -> Solver:
        """`with_debts` makes its plans prefer people who have dealt with each other."""
        from ledger_tui.group.solver import Solver  # The engine is slow to import.

        with self._journal.looking() as now:
            debts = now.debts_by_node(self._records.debts(currency)) if with_debts else []
            remembered = self._records.shown_plan(currency)
            ahead = dated_ahead(*self._records.dated_after(datetime.date.today(), currency))
        return Solver(
            now, currency, self._journal.graphs.graph(currency).snapshot(), remembered, debts, ahead
        )

    def remember(self, plan: Settlement) -> None:
        """Keep a plan that was shown, unless it is kept already or the balances have moved on."""
        if self._needs_storing(plan):
            with self._journal.changing():
                self._store_if_needed(plan)

    def _store_if_needed(self, plan: Settlement) -> None:
        if self._needs_storing(plan):
            self._put_shown(plan)

    def _put_shown(self, plan: Settlement) -> None:
        with self._journal.database.writing() as sql:
            shown_plans.put(sql, plan, change_log.newest(sql)[0])

    def _needs_storing(self, plan: Settlement) -> bool:
        nets = self._journal.standing.nets(plan.currency)
        if plan.treasurer or not plan.lines or not plan.clears(nets):
            return False
        stored = self._records.shown_plan(plan.currency)
        shown = replace(plan, remarks=(), warnings=())
        # An unproven plan is stored again even if it follows from the last, as it may be held.
        return stored != shown and (stored.carried_to(nets) != shown or not plan.optimal)

    def accept(self, proposals: Sequence[Proposal]) -> str:
        """Book each proposal's conversions and differences, and keep its plan: one undo step."""
        with self._journal.changing() as now:
            for proposal in proposals:
                converted = all(now.balances(c.currency) == c.before for c in proposal.conversions)
                if now.nets(proposal.plan.currency) != proposal.nets or not converted:
                    raise ConflictError(BALANCES_MOVED)
            entries = [entry for proposal in proposals for entry in self._bookings(proposal)]
            plans: dict[str, AcceptedPlan | None] = {}
            for each in proposals:
                plans |= {conversion.currency.code: None for conversion in each.conversions}
                if each.plan.lines:
                    plans[each.plan.currency.code] = AcceptedPlan.of(each.plan)
            if not entries and all(now.accepted.get(code) == plan for code, plan in plans.items()):
                return ""
            summary = self._journal.apply(
                Action(acceptance(proposals, now), added=entries, plans=plans)
            )
            for proposal in proposals:
                if not proposal.plan.treasurer:
                    self._put_shown(proposal.plan)
        return summary

    def _bookings(self, proposal: Proposal) -> list[Entry]:
        currency, today = proposal.plan.currency, datetime.date.today()
        entries = []
        for foreign, rate, before, after in proposal.conversions:
            first = self._series_id(Kind.CONVERSION, foreign)
            note = rate_words(foreign, rate, currency)
            out = parts_moving({member: -balance for member, balance in before.items()})
            entries.append(Entry(Kind.CONVERSION, today, foreign, out, note, id=first, basis=rate))
            into, second = parts_moving(after), other_side_of(first)
            entries.append(
                Entry(Kind.CONVERSION, today, currency, into, note, id=second, basis=rate)
            )
        parts, note = parts_moving(proposal.differences), unit_words(proposal)
        rounding = self._series_id(Kind.ROUNDING, currency)
        unit = currency.whole_units(proposal.unit)
        entries.append(Entry(Kind.ROUNDING, today, currency, parts, note, id=rounding, basis=unit))
        for entry in (entries := [entry for entry in entries if entry.parts]):
            entry.check()
        return entries

    def _series_id(self, kind: Kind, currency: Currency) -> str:
        """Two copies that both convert or round must not both count, whatever their amounts."""
        prefix, group_id = "a" * (kind is Kind.CONVERSION), self._records.setting("id")
        ids = (prefix + derived_id(group_id, kind, currency.code, n) for n in itertools.count())
        return next(each for each in ids if not self._records.is_known(each))

    def drop_treasurer(self, currency: Currency) -> str:
        """Go back from an accepted treasurer's plan to the shortest one."""
        with self._journal.changing() as now:
            if not (treasurer := now.treasurer(currency)):
                return ""
            summary = f"Gave up the plan through {now.name(treasurer)}"
            return self._journal.apply(Action(summary, plans={currency.code: None}))

    def pay(self, plan: Settlement, lines: Sequence[Line]) -> str:
        """Record lines of a plan as paid, each for its `amount`."""
        with self._journal.changing() as now:
            if not plan.clears(now.nets(plan.currency)):
                raise ConflictError(BALANCES_MOVED)
            self._store_if_needed(plan)
            payments = self._payments(plan.currency, lines, whole=plan.lines)
            if len(payments) == 1:
                return self._journal.apply(entry_action(now, "", payments[0], ()))
            summary = f"Settled up with {counted(len(payments), 'payment')}"
            return self._journal.apply(Action(summary, added=payments))

    def _payments(
        self, currency: Currency, lines: Sequence[Line], whole: Sequence[Line]
    ) -> list[Entry]:
        today, in_full = datetime.date.today(), set(whole)
        made = [
            Entry(Kind.PAYMENT, today, currency, transfer_parts(*n[1:]), in_full=n in in_full)
            for n in lines
        ]
        for payment in made:
            payment.check()
        return made

    def leave(
        self,
        member: str,
        circles: Mapping[Currency, Choice],
        *,
        whole_circle: bool = False,
        rules: Sequence[Rule] = (),
    ) -> str:
        """Record the leaver's payments in each chosen circle. Its other lines join the plan.

        `rules` are saved in the same step.
        """
        with self._journal.changing() as now:
            leaver = _check_leaving(now, member, circles)
            payments, plans = [], []
            for currency, choice in circles.items():
                lines = choice.due_on_leaving(now.node_of(member), whole_circle)
                payments += self._payments(currency, lines, whole=lines)
                if choice.lines and not now.treasurer(currency):
                    shown = self._records.shown_plan(currency)
                    kept = shown.kept(now.accepted.get(currency.code), now.nets(currency))
                    plans.append(kept.with_circle(choice.lines))
            action = self._leaving(now, leaver, payments)
            # An accepted plan is every copy's, so they must all learn of the chosen circle.
            accepted = {p.currency.code: p for p in plans if p.currency.code in now.accepted}
            action = replace(action, plans={c: AcceptedPlan.of(p) for c, p in accepted.items()})
            if rules:
                summary = f"{action.summary}; the others share {listing([*map(rule_title, rules)])}"
                action = replace(action, summary=summary, rules={rule.id: rule for rule in rules})
            summary = self._journal.apply(action)
            for plan in plans:
                self._put_shown(plan)
        return summary

    def _leaving(self, now: Standing, member: Member, payments: Sequence[Entry]) -> Action:
        if member.left and not payments:
            raise LedgerError(f"{member.name} has left already.")
        in_a_rule = any(member.id in rule.members for rule in now.rules)
        has_ties = in_a_rule or len(now.ids_of(member.id)) > 1 or member.id in now.households
        if not (payments or has_ties or self._records.has_entries(member.id)):
            return Action(f"Removed {member.name}", [(member, None)])
        summary = f"{member.name} left"
        if payments:
            summary += f", with {counted(len(payments), 'payment')}"
        return Action(summary, [(member, replace(member, left=True))], added=payments)


def is_in_plan(now: Standing, member: str, currency: Currency) -> bool:
    """Whether a member's household pays or is paid. A treasurer is, even with no balance."""
    node, nets = now.node_of(member), now.nets(currency)
    return node in nets or (bool(nets) and node == now.treasurer(currency))


def _check_leaving(now: Standing, member: str, circles: Mapping[Currency, Choice]) -> Member:
    if member not in now.members:
        raise ConflictError(BALANCES_MOVED)
    node = now.node_of(member)
    for currency, choice in circles.items():
        nets, cleared = now.nets(currency), balances_cleared_by(choice.lines)
        if any(nets.get(each) != cleared.get(each) for each in (node, *cleared)):
            raise ConflictError(BALANCES_MOVED)
    if any(is_in_plan(now, member, each) for each in now.in_use if each not in circles):
        raise ConflictError(f"{now.name(member)} still has a balance to settle. Look again.")
    return now.members[member]
