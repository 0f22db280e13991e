"""Every kind of change that a user can make, for the stateful tests to pick from.

Each move takes a group and a seeded `random.Random`. Many are refused, which is part of the test.
"""

import datetime
from dataclasses import replace
from decimal import Decimal

from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import currency_named
from ledger_tui.model.settling.settlement import line_changes
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_game import TypedGame
from tests import ledger

NAMES = ["Ana", "Ben", "Cai", "Dan", "Eve"]
TODAY = datetime.date(2026, 6, 1)


def _one(items, chance):
    if not items:
        raise LedgerError("There is none to pick.")
    return chance.choice(list(items))


def _two(group, chance):
    names = [each.name for each in group.standing.members.values()]
    return chance.sample(names, 2) if names[1:] else NAMES[:2]


def _amount(chance):
    return chance.choice(["1", "2", "3", "0.01", "10", "7.77"])


def _code(chance):
    return chance.choice(["", "", "", "CHF"])


def loan(group, chance):
    ledger.lend(group, *_two(group, chance), _amount(chance), currency=_code(chance))


def old_loan(group, chance):
    ledger.lend(group, *_two(group, chance), _amount(chance), date="2026-05-01")


def typed_payment(group, chance):
    ledger.pay(group, *_two(group, chance), _amount(chance))


def expense(group, chance):
    amount = chance.choice(["", "", "-"]) + _amount(chance)
    ledger.spend(group, amount, ", ".join(_two(group, chance)), currency=_code(chance))


def itemised(group, chance):
    one, other = _two(group, chance)
    items = [f"{one}={_amount(chance)}", f"wine: {one},{other}={_amount(chance)}"]
    typed = TypedEntry(ledger.Kind.EXPENSE, [(one, "")], [], {"amount": "21"}, None, items)
    group.entries.record(typed.draft(group.standing))


def game(group, chance):
    table = [(name, "5", _amount(chance)) for name in _two(group, chance)]
    group.entries.record(TypedGame(table, {}, "all").draft(group.standing))


def edit(group, chance):
    entry = _one(group.records.all_entries(), chance)
    fields = chance.choice([{"amount": _amount(chance)}, {"note": _amount(chance)}])
    ledger.edit(group, entry, **fields)


def delete(group, chance):
    group.entries.delete(_one(group.records.all_entries(), chance))


def restore(group, chance):
    changes = group.records.log.changes(group.standing)
    group.entries.restore(
        _one([each for each in changes if each.summary.startswith("Deleted")], chance)
    )


def join(group, chance):
    group.members.add(chance.sample([*NAMES, "Fay", "Gus"], chance.randint(1, 2)))


def rename(group, chance):
    ledger.change(group, _two(group, chance)[0], name=chance.choice(["Fay", "Gus", "Ana"]))


def set_up(group, chance):
    one, other = _two(group, chance)
    fields = [{"weight": Decimal(2)}, {"settles_with": other}, {"pay_to": (("text", other),)}]
    ledger.change(group, one, **chance.choice(fields))


def settle_alone(group, chance):
    member = ledger.member(group, _two(group, chance)[0])
    group.members.change(member, member, alone=True)


def merge(group, chance):
    if len(group.standing.members) > 4:
        group.members.merge(*(ledger.member(group, name) for name in _two(group, chance)))


def call_even(group, chance):
    ids = [ledger.member(group, name).id for name in _two(group, chance)]
    currency = group.standing.currency
    group.entries.call_even(group.entries.preview_even(*ids, currency), currency)


def leave(group, chance):
    name = _two(group, chance)[0]
    ledger.leave(group, name, -1, whole_circle=chance.random() < 0.5)
    now = group.standing
    if leaver := now.find(name):
        assert not any(now.node_of(leaver.id) in now.nets(each) for each in now.in_use)


def pay(group, chance):
    plan = ledger.shown_plan(group)
    line = _one(plan.lines, chance)
    group.plans.pay(
        plan, [chance.choice([line, line, line.split(chance.randint(1, line.amount))[0]])]
    )


def accept(group, chance):
    now = group.standing
    rates = {"CHF": "1.07"} if chance.random() < 0.5 and now.currency.code != "CHF" else {}
    via = chance.choice([None, None, _two(group, chance)[0]])
    on = chance.choice([None, None, "2026-05-31"])
    proposals = ledger.propose(group, chance.choice([None, "1", "5"]), via, on, **rates)
    group.plans.accept(proposals)
    for proposal in proposals:
        agreed = group.plans.agreed(proposal.plan.currency)
        if group.standing.nets(proposal.plan.currency):
            assert not line_changes(agreed.lines if agreed else (), proposal.plan.lines)


def import_a_file(group, chance):
    file, amount = group.path.with_name("loans.csv"), chance.choice(["4", "5", "0.0005"])
    text = f"borrower,lender,amount,date\nAna,Ben,{amount},2026-01-01\nAna,Fay,1,2026-01-02\n"
    ledger.bring_in(group, file, text, replace=chance.random() < 0.5)


def add_rule(group, chance):
    payer = _two(group, chance)[0]
    ledger.repeat(group, _amount(chance), payer, "2026-05-31", today=TODAY.isoformat())


def change_rule(group, chance):
    rule = _one(group.standing.rules, chance)
    draft = replace(rule.draft(), note=_amount(chance))
    chance.choice(
        [
            lambda: group.rules.stop(rule),
            lambda: group.rules.pause(rule, not rule.paused, TODAY),
            lambda: group.rules.change(rule, draft, Every("month"), today=datetime.date.min),
        ]
    )()


def set_currency(group, chance):
    group.currencies.set_own(currency_named(chance.choice(["EUR", "EUR", "CHF"])))


MOVES = [
    *[loan, expense, edit, pay] * 3,
    *(itemised, game, delete, delete, restore, join, rename, set_up, set_up, settle_alone, merge),
    *(old_loan, old_loan, typed_payment),
    *(call_even, leave, leave, accept, accept, import_a_file, add_rule, change_rule, set_currency),
]
