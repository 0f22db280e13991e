"""Work on lists of debts."""

import pytest

from ledger_tui.engine.circles import most_circles


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("debts", "most"), [([-4, -5, *[1] * 9], 2), ([*[-4] * 5, *[5] * 4], 3)])
def test_the_first_bound_is_the_smaller_side_or_a_third_of_the_members(debts, most, sign):
    assert most_circles([sign * debt for debt in debts]) == most


def test_the_first_bound_rounds_down():
    assert most_circles([*[-5] * 6, *[6] * 5]) == 3
