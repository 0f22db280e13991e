"""A short way to write and read a small ledger in a test."""

import datetime
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal

from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.settling.proposal import PlanOptions
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_names import people_from
from ledger_tui.workflows import exporting, settling

COMMAND = [sys.executable, "-m", "ledger_tui"]


def draft(group, kind, by, among, amount, split="even", **fields):
    payers, sharers = (people_from(text, group.standing) for text in (by, among))
    typed = TypedEntry(Kind(kind), payers, sharers, {"amount": amount, **fields}, Split(split))
    return typed.draft(group.standing)


def lend(group, lender, borrower, amount, **fields):
    return group.entries.record(draft(group, "loan", lender, borrower, amount, **fields))


def pay(group, sender, receiver, amount, **fields):
    return group.entries.record(draft(group, "payment", sender, receiver, amount, **fields))


def spend(group, amount, by, among="", **fields):
    return group.entries.record(draft(group, "expense", by, among, amount, **fields))


def edit(group, entry, **fields):
    typed = TypedEntry.of(entry, group.standing)
    changed = replace(typed, fields={**typed.fields, **fields})
    return group.entries.edit(entry, changed.draft(group.standing))


def paper_example(group):
    for loan in ("Ben Ana 10", "Cai Ben 5", "Ana Cai 5", "Dan Ana 5", "Eve Dan 10"):
        lend(group, *loan.split())


def balances(group, code=""):
    """The balances that are not zero, as the file now has them."""
    group.refresh()
    standing = group.standing
    currency = standing.currency_named(code)
    return {standing.name(m): currency.plain(v) for m, v in standing.balances(currency).items()}


def shares(group, entry):
    name, plain = group.standing.name, entry.currency.plain
    return {name(part.member): plain(part.share) for part in entry.parts if part.share}


def member(group, name):
    return group.standing.member_named(name)


def shown_plan(group, **options):
    """The plan that people should pay."""
    currency = group.standing.currency
    live = group.plans.solver(currency).plan(**options)
    return settling.plan_to_pay(group.plans.agreed(currency), live)


def agreed(group):
    """The unpaid agreed lines, or None."""
    plan = group.plans.agreed(group.standing.currency)
    return plan and sorted(spoken(group, plan.lines))


def spoken(group, lines):
    name, plain = group.standing.name, group.standing.currency.plain
    return [f"{name(line.sender)}>{name(line.receiver)} {plain(line.amount)}" for line in lines]


def run_process(*arguments, **options):
    return subprocess.run([*COMMAND, *arguments], capture_output=True, encoding="utf-8", **options)


def many_loans(path, count):
    rows = (f"P{row % 7},Q{row % 5},{row + 1}.50,row {row}\n" for row in range(count))
    path.write_text("borrower,lender,amount,note\n" + "".join(rows))
    return path


def propose(group, unit=None, via=None, on=None, **rates):
    """A proposal for each currency, as `settle --round --via --on --rate` makes them."""
    now = group.standing
    options = PlanOptions(
        unit and Decimal(unit),
        {now.currency_named(code): Decimal(rate) for code, rate in rates.items()},
        via and member(group, via).id,
    )
    currencies = options.currencies(now.currency, now.in_use)
    return [group.plans.solver(each, up_to=on and day(on)).propose(options) for each in currencies]


def change(group, who, **fields):
    if "settles_with" in fields:
        fields["settles_with"] = member(group, fields["settles_with"]).id
    return group.members.change(member(group, who), replace(member(group, who), **fields))


def repeat(group, amount, by, start, every="month", today="2026-12-21", among="", **options):
    """Set up a recurring bill, as on the day `today`."""
    bill = draft(group, "expense", by, among, amount, date=start, note="rent")
    return group.rules.add(bill, Every(every), today=day(today), **options)


def day(text):
    return datetime.date.fromisoformat(text)


def leave(group, name, choice=0, **options):
    leaver, chosen = member(group, name).id, {}
    for currency in group.standing.in_use:
        solver = group.plans.solver(currency)
        chosen[currency] = solver.choices(leaver, solver.plan()).choices[choice]
    return group.plans.leave(leaver, chosen, **options)


def bring_in(group, path, text=None, **options):
    if text is not None:
        path.write_text(text)
    return group.imports.carry_out(group.imports.preview_file(path, **options))


def export(group, file_format, path, **options):
    exporting.save_text(path, exporting.file_of(group, file_format).pieces, **options)


def answer(group, beginning):
    """Give the first answer that begins so, to whichever open question has one."""
    offered = [(q, a) for q in group.questions.open() for a in q.answers]
    found = [(q, a) for q, a in offered if a.text.startswith(beginning)]
    assert found, [a.text for _, a in offered]
    return group.questions.answer(*found[0])


def contents(group):
    """All that two copies must agree on."""
    book = group.as_book()
    conflicts = [
        (each.key, [side.value for side in each.sides]) for each in group.records.conflicts()
    ]
    asked = [(q.id, q.about, [a.text for a in q.answers]) for q in group.questions.open()]
    return book.currency, book.members, book.entries, book.rules, book.plans, conflicts, asked
