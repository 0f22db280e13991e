"""Settling: agreeing a plan, paying its lines, and leaving."""

from __future__ import annotations

import datetime
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ledger_tui.group.edits.entry_edits import BALANCES_MOVED, entry_action, with_line_id
from ledger_tui.group.journal import Journal
from ledger_tui.group.new_plans import agreed_from, agreed_lines, solver_for
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.plan_progress import agreement_of, nodes_of
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind, other_side_of, parts_moving, transfer_parts
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.member import Member, derived_id
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan, Coverage
from ledger_tui.model.settling.agreement import Agreement
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import (
    Line,
    Settlement,
    WayOut,
    balances_cleared_by,
    line_changes,
)
from ledger_tui.model.text import counted
from ledger_tui.model.wording.plan_words import acceptance, rate_words, unit_words
from ledger_tui.model.wording.rule_words import rule_title
from ledger_tui.model.wording.sentences import listing

if TYPE_CHECKING:
    from ledger_tui.group.solver import Solver

_PLAN_CHANGED = "The agreed plan was changed elsewhere just now. Look again."
# The circle is chosen already, and the group's file is locked while the rest is worked out.
_SECONDS_FOR_THE_REST = 2.0


class PlanEdits:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._records = journal, journal.records

    def solver(self, currency: Currency, *, up_to: datetime.date | None = None) -> Solver:
        with self._journal.looking():
            graph = self._journal.graphs.graph(currency).snapshot()
            return solver_for(self._records, currency, graph, up_to=up_to)

    def agreed(self, currency: Currency) -> Settlement | None:
        """The unpaid lines of the agreed plan, if one stands."""
        with self._journal.looking():
            return agreed_lines(self._records, currency)

    def accept(self, proposals: Sequence[Proposal]) -> str:
        """Book each proposal's conversions and differences, and agree its plan: one undo step.

        It takes the place of any agreed plan. Empty if that would change nothing.
        """
        with self._journal.changing() as now:
            for proposal in proposals:
                self._require_current(proposal, now)
            proposals = [each for each in proposals if _is_news(each, now)]
            if not proposals:
                return ""
            entries = [entry for proposal in proposals for entry in self._adjustments(proposal)]
            plans: dict[str, AgreedPlan | None] = {}
            for each in proposals:
                plans |= {conversion.currency.code: None for conversion in each.conversions}
                agreed = agreed_from(self._records, each) if each.plan.lines else None
                plans[each.plan.currency.code] = agreed
            plans = {code: plan for code, plan in plans.items() if plan or code in now.agreements}
            summary = acceptance(proposals, now)
            return self._journal.apply(Action(summary, added=entries, plans=plans))

    def agree(self, plans: Sequence[Settlement]) -> str:
        """Agree any of these plans that is not agreed yet, because people now rely on it."""
        with self._journal.looking() as now:
            for plan in plans:
                require_current(plan, now)
        new = [plan for plan in plans if plan.lines and not now.agreed(plan.currency)]
        proposals = [Proposal(plan, now.nets(plan.currency)) for plan in new]
        return self.accept(proposals) if proposals else ""

    def _require_current(self, proposal: Proposal, now: Standing) -> None:
        then = self._records.standing_up_to(proposal.up_to) if proposal.up_to else now
        converted = all(then.balances(c.currency) == c.before for c in proposal.conversions)
        if then.nets(proposal.plan.currency) != proposal.nets or not converted:
            raise ConflictError(BALANCES_MOVED)
        agreement = now.agreed(proposal.plan.currency)
        if line_changes(agreement.unpaid.lines if agreement else (), proposal.replaced):
            raise ConflictError(_PLAN_CHANGED)

    def _adjustments(self, proposal: Proposal) -> list[Entry]:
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
        """The id for the next conversion or rounding, which is the same on every copy.

        If two copies both convert or round, only one then counts, even if their amounts differ.
        """
        prefix, group_id = "a" * (kind is Kind.CONVERSION), self._records.setting("id")
        ids = (prefix + derived_id(group_id, kind, currency.code, n) for n in itertools.count())
        return next(each for each in ids if not self._records.known_among([each]))

    def pay(self, plan: Settlement, lines: Sequence[Line]) -> str:
        """Record lines of a plan as paid, each for its `amount`. That also agrees the plan."""
        with self._journal.changing() as now:
            require_current(plan, now)
            currency, plans = plan.currency, {}
            if agreement := now.agreed(currency):
                payments = self._payments(currency, lines, plan.lines, agreement)
            else:
                proposal = Proposal(plan, now.nets(currency))
                plans[currency.code], payments = self._agreed_and_paid(proposal, lines, now)
            action = Action(f"Settled up with {counted(len(payments), 'payment')}", added=payments)
            if len(payments) == 1:
                action = entry_action(now, "", payments[0], ())
            return self._journal.apply(replace(action, plans=plans))

    def _agreed_and_paid(
        self, proposal: Proposal, lines: Sequence[Line], now: Standing
    ) -> tuple[AgreedPlan, list[Entry]]:
        plan = agreed_from(self._records, proposal)
        payments = self._payments(plan.currency, lines, plan.lines, agreement_of(plan, now, ()))
        coverage = Coverage(excluded=tuple(payment.id for payment in payments))
        return replace(plan, coverage=coverage), payments

    def _payments(
        self,
        currency: Currency,
        lines: Sequence[Line],
        whole: Sequence[Line],
        agreement: Agreement | None,
    ) -> list[Entry]:
        today, in_full = datetime.date.today(), set(whole)
        made = [
            Entry(Kind.PAYMENT, today, currency, transfer_parts(*n[1:]), in_full=n in in_full)
            for n in lines
        ]
        for payment in made:
            payment.check()
        return [with_line_id(payment, agreement, self._records) for payment in made]

    def leave(
        self,
        member: str,
        circles: Mapping[Currency, WayOut],
        *,
        whole_circle: bool = False,
        rules: Sequence[Rule] = (),
    ) -> str:
        """Record the leaver's payments in each chosen circle. The others pay theirs later.

        `rules` are saved in the same step.
        """
        with self._journal.changing() as now:
            leaver = _check_leaving(now, member, circles)
            node, payments = now.node_of(member), []
            plans: dict[str, AgreedPlan | None] = {}
            for currency in now.in_use:
                choice = circles.get(currency, WayOut((node,), ()))
                lines, agreement = choice.due_on_leaving(node, whole_circle), now.agreed(currency)
                if lines and now.is_plan_replaced(currency, choice):
                    new = self.solver(currency).plan_with(choice.lines, _SECONDS_FOR_THE_REST)
                    plans[currency.code], paid = self._agreed_and_paid(new, lines, now)
                else:
                    paid = self._payments(currency, lines, lines, agreement)
                    if agreement and (lines or not _has_company(member, now)):
                        plans |= _closing(agreement, node, lines, now)
                payments += paid
            action = replace(self._leaving(now, leaver, payments), plans=plans)
            if any(now.is_plan_replaced(*each) for each in circles.items()):
                action = replace(action, summary=f"{action.summary}; the others have a new plan")
            if rules:
                summary = f"{action.summary}; the others share {listing([*map(rule_title, rules)])}"
                action = replace(action, summary=summary, rules={rule.id: rule for rule in rules})
            return self._journal.apply(action)

    def _leaving(self, now: Standing, member: Member, payments: Sequence[Entry]) -> Action:
        if member.left and not payments:
            raise LedgerError(f"{member.name} has left already.")
        in_a_rule = any(member.id in rule.members for rule in now.rules)
        has_ties = in_a_rule or len(now.ids_of(member.id)) > 1 or member.id in now.households
        # Another copy may have charged them meanwhile, and must learn when they left.
        has_copies = self._records.setting("folder") or self._records.log.has_several_authors()
        if not (payments or has_ties or has_copies or self._records.has_entries(member.id)):
            return Action(f"Removed {member.name}", [(member, None)])
        summary = f"{member.name} left"
        if payments:
            summary += f", with {counted(len(payments), 'payment')}"
        return Action(summary, [(member, replace(member, left=True))], added=payments)


def is_current(plan: Settlement, now: Standing) -> bool:
    """Whether a plan is still the one that people should pay."""
    if agreement := now.agreed(plan.currency):
        return not line_changes(agreement.unpaid.lines, plan.lines)
    return plan.clears(now.nets(plan.currency))


def require_current(plan: Settlement, now: Standing) -> None:
    if not is_current(plan, now):
        raise ConflictError(_PLAN_CHANGED if now.agreed(plan.currency) else BALANCES_MOVED)


def _is_news(proposal: Proposal, now: Standing) -> bool:
    plan, old = proposal.plan, now.agreed(proposal.plan.currency)
    if not (now.nets(plan.currency) or proposal.conversions):
        return False  # A plan up to a date may have lines, but later entries have settled them.
    if proposal.books_anything or line_changes(proposal.replaced, plan.lines):
        return True
    return bool(old and plan.treasurer != now.treasurer(plan.currency))


def _has_company(member: str, now: Standing) -> bool:
    """Whether another member of their household stays in the group."""
    household = now.households.get(now.node_of(member), ())
    return any(not each.left and each.id != member for each in household)


def _closing(
    agreement: Agreement, node: str, paid: Sequence[Line], now: Standing
) -> dict[str, AgreedPlan]:
    """Close the leaver's lines that were not paid in full because later bills reduced the debt."""
    amounts, plan = {line.pair: line.amount for line in paid}, agreement.plan
    theirs = (line for line in agreement.unpaid.lines if line.involves(node))
    short = {line.pair for line in theirs if amounts.get(line.pair, 0) < line.amount}
    closed = tuple(line.pair for line in plan.lines if nodes_of(line.pair, now) in short)
    return {plan.currency.code: replace(plan, closed=plan.closed + closed)} if closed else {}


def is_in_plan(now: Standing, member: str, currency: Currency) -> bool:
    """Whether a member's household pays or is paid. A treasurer is, even with no balance."""
    node, nets = now.node_of(member), now.nets(currency)
    return node in nets or (bool(nets) and node == now.treasurer(currency))


def _check_leaving(now: Standing, member: str, circles: Mapping[Currency, WayOut]) -> Member:
    if member not in now.members:
        raise ConflictError(BALANCES_MOVED)
    node = now.node_of(member)
    for currency, choice in circles.items():
        nets, cleared = now.nets(currency), balances_cleared_by(choice.lines)
        agreement = now.agreed(currency)
        if choice.keeps_plan and not now.treasurer(currency):
            way = agreement.way_out(node, now.gone) if agreement else None
            if way is None or not {n[1:] for n in choice.lines} <= {n[1:] for n in way.lines}:
                raise ConflictError(_PLAN_CHANGED)
            cleared = {node: cleared[node]} if node in cleared else {}
        if any(nets.get(each) != cleared.get(each) for each in (node, *cleared)):
            raise ConflictError(BALANCES_MOVED)
    if any(is_in_plan(now, member, each) for each in now.in_use if each not in circles):
        raise ConflictError(f"{now.name(member)} still has a balance to settle. Look again.")
    return now.members[member]
