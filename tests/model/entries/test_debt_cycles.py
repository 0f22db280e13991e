from collections import Counter
from graphlib import TopologicalSorter

from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.entries.debt_cycles import without_cycles
from ledger_tui.model.entries.entry import Debt, netted

PEOPLE = "abcdefg"
someone = st.sampled_from(PEOPLE)


def nets(debts):
    found = Counter()
    for debtor, creditor, amount in debts:
        found.update({debtor: -amount, creditor: amount})
    return found


def test_a_ring_loses_its_smallest_debt():
    ring = [Debt("a", "b", 30), Debt("b", "c", 25), Debt("c", "a", 40), Debt("d", "a", 5)]
    assert without_cycles(ring, PEOPLE) == [("a", "b", 5), ("c", "a", 15), ("d", "a", 5)]


@given(st.lists(st.tuples(someone, someone, st.integers(1, 6)), min_size=12, max_size=40))
def test_the_nets_stay_no_debt_grows_and_no_ring_is_left(loans):
    debts = netted(loans)
    left = without_cycles(debts, PEOPLE)
    assert nets(left) == nets(debts)
    before = {debt[:2]: debt.amount for debt in debts}
    assert all(0 < debt.amount <= before[debt[:2]] for debt in left)
    TopologicalSorter({p: [d.creditor for d in left if d.debtor == p] for p in PEOPLE}).prepare()
    assert without_cycles(debts[::-1], PEOPLE) == left
