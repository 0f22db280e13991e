"""Three plans that release 1.1.0 accepted on 1 March.

In EUR, Ben has since paid 10. In CHF and GBP there is a new bill, and GBP has a treasurer.
"""

import pytest

from ledger_tui.group import Group
from tests.ledger import agreed, day, edit, pay, spend, spoken
from tests.storage.test_migrations import fixture

LINES = ["Ben>Ana 20.00", "Cai>Ana 30.00"]


@pytest.fixture
def group():
    with Group.open(fixture("version-2-plans")) as opened:
        yield opened


def test_a_plan_that_was_only_paid_down_goes_on_as_agreed(group):
    plan = group.plans.agreed(group.standing.currency)
    assert (agreed(group), plan.agreed_on) == (LINES, day("2026-03-01"))
    spend(group, "9", "Cai")
    pay(group, "Cai", "Ana", "5")
    assert agreed(group) == [LINES[0], "Cai>Ana 25.00"] and not group.questions.open()
    group.history.undo()
    group.history.undo()
    assert group.plans.agreed(plan.currency) == plan


def test_even_the_first_change_to_what_it_covered_is_asked_about(group):
    (bill,) = (entry for entry in group.records.all_entries() if entry.total == 9100)
    edit(group, bill, amount="100")
    assert agreed(group) == LINES and len(group.questions.open()) == 1


def test_a_plan_that_was_dropped_does_not_return_when_the_balances_fit_it_again(group):
    francs = group.standing.currency_named("CHF")
    for name in ("Ben", "Cai"):
        assert not group.plans.agreed(francs)
        pay(group, name, "Ana", "10", currency="CHF")
    assert not group.plans.agreed(francs)


def test_a_treasurer_stays_with_the_lines_that_were_last_shown(group):
    plan = group.plans.agreed(group.standing.currency_named("GBP"))
    assert spoken(group, plan.lines) == ["Cai>Ben 40.00", "Ben>Ana 80.00"]
