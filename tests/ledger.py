"""A short way to write and read a small ledger in a test."""

import subprocess
import sys
from dataclasses import replace

from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.typed.entry import TypedEntry
from ledger_tui.model.typed.names import people_from

COMMAND = [sys.executable, "-m", "ledger_tui"]


def draft(group, kind, by, among, amount, split="even", **fields):
    payers, sharers = (people_from(text, group.standing) for text in (by, among))
    typed = TypedEntry(Kind(kind), payers, sharers, {"amount": amount, **fields}, Split(split))
    return typed.draft(group.standing)


def lend(group, lender, borrower, amount, **fields):
    return group.record(draft(group, "loan", lender, borrower, amount, **fields))


def pay(group, sender, receiver, amount, **fields):
    return group.record(draft(group, "payment", sender, receiver, amount, **fields))


def spend(group, amount, by, among="", **fields):
    return group.record(draft(group, "expense", by, among, amount, **fields))


def edit(group, entry, **fields):
    typed = TypedEntry.of(entry, group.standing)
    changed = replace(typed, fields={**typed.fields, **fields})
    return group.edit(entry, changed.draft(group.standing))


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
    plan = group.solver(group.standing.currency).plan(**options)
    group.remember(plan)
    return plan


def spoken(group, lines):
    name, plain = group.standing.name, group.standing.currency.plain
    return [f"{name(line.sender)}>{name(line.receiver)} {plain(line.amount)}" for line in lines]


def run_process(*arguments, **options):
    return subprocess.run([*COMMAND, *arguments], capture_output=True, text=True, **options)


def many_loans(path, count):
    rows = (f"P{row % 7},Q{row % 5},{row + 1}.50,row {row}\n" for row in range(count))
    path.write_text("borrower,lender,amount,note\n" + "".join(rows))
    return path
