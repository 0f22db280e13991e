"""The sample groups show what the list of samples says that they show."""

from decimal import Decimal

import pytest

from ledger_tui.group import Group
from ledger_tui.group.samples import copy_sample
from ledger_tui.model.settling.proposal import PlanOptions


@pytest.mark.parametrize("key", ["trip", "cards"])
def test_rounding_to_whole_units_saves_a_transfer(key, tmp_path):
    with Group.open(copy_sample(key, tmp_path)) as group:
        solver = group.plans.solver(group.standing.currency)
        rounded = solver.propose(PlanOptions(Decimal(1))).plan
        assert len(rounded.lines) < len(solver.plan().lines)


def test_the_flats_bills_repeat_but_not_for_ever(tmp_path):
    with Group.open(copy_sample("flat", tmp_path)) as group:
        rules = group.standing.rules
        assert {rule.note for rule in rules if rule.until} == {"Rent", "Broadband"}
