"""The question about an agreed plan whose lines no longer settle what they were agreed for."""

import sqlite3
from collections import Counter
from collections.abc import Iterator

from ledger_tui.group.new_plans import agreed_from, solver_for
from ledger_tui.group.questions.exhibits import Outcomes, answers_to, exhibit, recorded_by
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.plan_progress import nodes_of
from ledger_tui.model.books.question import Exhibit, Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.member import derived_id
from ledger_tui.model.settling.agreement import Agreement
from ledger_tui.model.settling.proposal import PlanOptions
from ledger_tui.model.settling.settlement import balances_cleared_by
from ledger_tui.model.wording.plan_words import plan_title
from ledger_tui.model.wording.question_words import line_details
from ledger_tui.storage import Records
from ledger_tui.storage.tables import doubts, entry_rows, facts, plan_coverage, report_queries


def find(sql: sqlite3.Connection, records: Records, asked: set[str]) -> Iterator[Question]:
    now = records.standing()
    for code, agreement in now.agreements.items():
        # With nothing waiting, the unpaid lines settle everyone, whatever has happened.
        if code in asked or not (agreement.stands and agreement.waiting):
            continue
        gaps, cause = _gaps(sql, now, agreement)
        whole = agreement.plan.currency.whole_units
        by_member = sorted((m, whole(gap).as_integer_ratio()) for m, gap in gaps.items() if gap)
        question = derived_id("plan", agreement.plan.id, by_member)
        if by_member and not doubts.standing_answers(sql, [question]):
            yield _keep_or_replace(sql, records, agreement, question, cause)


def _gaps(sql: sqlite3.Connection, now: Standing, agreement: Agreement) -> tuple[Counter[str], str]:
    """By how much the lines miss what they were agreed for, and why."""
    plan, currency = agreement.plan, agreement.plan.currency
    left_out = plan_coverage.left_out(sql, plan, now.aliases)
    missed = Counter(now.balances(currency))
    missed.subtract(report_queries.nets_of(sql, now, currency, left_out))
    missed.subtract(balances_cleared_by(plan.lines))
    gaps: Counter[str] = Counter()
    for member, gap in missed.items():
        gaps[now.node_of(plan.heads.get(member, member))] += gap
    cause = "An entry that {plan} covered was edited or deleted" * any(gaps.values())

    unpaid = {line.pair for line in agreement.unpaid.lines}
    for entry in entry_rows.of_kind(sql, left_out, Kind.FORGIVEN):
        debt = now.restated(entry).transfer
        if debt and (pair := nodes_of((debt.creditor, debt.debtor), now)) in unpaid:
            gaps.update({pair[0]: debt.amount, pair[1]: -debt.amount})
            cause = cause or "A debt was forgiven between two people who have a line in {plan}"

    for line in agreement.lines:
        if line.pair in agreement.stranded and (rest := line.amount - agreement.paid_on(line)):
            gaps.update({line.sender: -rest, line.receiver: rest})
            cause = cause or "Someone has left without settling by {plan}"
    return gaps, cause.format(plan=plan_title(agreement.unpaid, now))


def _keep_or_replace(
    sql: sqlite3.Connection, records: Records, agreement: Agreement, question: str, cause: str
) -> Question:
    now, old, currency = records.standing(), agreement.unpaid, agreement.plan.currency
    solver = solver_for(records, currency, up_to=agreement.plan.up_to)
    # With no time to search, every copy finds the same plan.
    proposal = solver.propose(PlanOptions(anew=True), 0)
    new = agreed_from(records, proposal) if proposal.plan.lines else None
    outcomes: Outcomes = [
        ("Keep the plan, and leave the difference for the next one", None),
        ("Make a new one" if new else "Drop it", Action("", plans={currency.code: new})),
    ]
    agreed_by = recorded_by(sql, facts.PLAN + currency.code, first=False)
    return Question(
        question,
        f"{cause}. Does the plan stand?",
        "Its unpaid lines stand until someone answers.",
        [
            exhibit("The agreed plan", agreed_by, line_details(old.lines, currency, now)),
            Exhibit("A new plan", line_details(proposal.plan.lines, currency, now)),
        ],
        answers_to(question, plan_title(old, now), outcomes),
    )
