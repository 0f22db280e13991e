"""Listing the small circles."""

from itertools import combinations
from math import inf
from unittest.mock import patch

from hypothesis import given, settings

from ledger_tui.engine.budget import Budget
from ledger_tui.engine.search.catalogue import ESSENTIAL, Catalogue, Effort

from ..helpers import (
    small_groups,
)
from .helpers import without_pairs


@settings(max_examples=60)
@given(small_groups().map(without_pairs).filter(bool))
def test_a_catalogue_holds_each_circle_once(debts: list[int]) -> None:
    catalogue = Catalogue(debts, Budget(inf))
    with patch("ledger_tui.engine.search.multisets._CHUNK", 40):
        while catalogue.size < 7 and catalogue.grow(ESSENTIAL):
            pass
    sets = (members for size in range(3, 8) for members in combinations(debts, size))
    listed = sorted(map(catalogue.circle, range(len(catalogue))))
    assert listed == sorted({members for members in sets if not sum(members)})


def test_a_size_with_too_many_circles_is_not_listed_in_part():
    catalogue = Catalogue([-9, -7, -5, 1, 2, 3, 4, 11], Budget(inf))
    assert not catalogue.grow(Effort(look_ups=1000, circles=2))
    assert (catalogue.size, len(catalogue)) == (2, 0)
    assert catalogue.grow(Effort(look_ups=1000, circles=3))
    assert (catalogue.size, len(catalogue)) == (3, 3)
