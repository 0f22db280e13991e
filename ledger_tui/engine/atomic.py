"""ClearNonAtomic: the zero-sum sets that hold no smaller one, the smallest first.

A set is a tuple of positions in the list of debts. Each method yields them in order of size and
ends only when there are no others, or raises Stopped where it cannot tell.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations

from .budget import Budget, Stopped
from .circles import EXACT_LIMIT, amounts_by_side, members_of
from .families import sets_with_sums

Positions = tuple[int, ...]

_MOST_LOOK_UPS = 15_000_000


def find_atomic(debts: Sequence[int], limit: int, budget: Budget) -> tuple[list[Positions], bool]:
    """Up to `limit` atomic sets of non-zero `debts`, and whether there are or may be others."""
    found: list[Positions] = []
    with suppress(Stopped):
        for positions in _atomic(debts, budget):
            if len(found) == limit:
                break
            found.append(positions)
        else:
            return found, False
    return found, True


def _atomic(debts: Sequence[int], budget: Budget) -> Iterator[Positions]:
    if not debts:
        return
    if len(amounts_by_side(debts)[0]) == 1:  # A lone debtor or creditor needs all the others.
        yield tuple(range(len(debts)))
    elif len(debts) <= EXACT_LIMIT:
        yield from _by_layers(debts, budget)
    else:
        from .zero_sums import SHORT_LIST, list_zero_sums

        listed = list_zero_sums(debts, SHORT_LIST, budget)
        yield from _by_listing(listed, len(debts), budget) if listed else _by_size(debts, budget)


def _by_layers(debts: Sequence[int], budget: Budget) -> Iterator[Positions]:
    """One bit for each subset. The first member is the top bit, so that ties come in order.

    A zero-sum set that splits has a part without the first member, so only such parts are needed
    to strike it out. That halves the work.
    """
    zero_sum = sets_with_sums(debts[:0:-1], [0, -debts[0]])
    backwards = range(len(debts) - 1, -1, -1)
    for mask in zero_sum.without_supersets_of_first_row(budget).by_size(budget):
        yield members_of(mask, backwards)[::-1]


def _by_listing(without_last: Sequence[int], count: int, budget: Budget) -> Iterator[Positions]:
    """From all of a short S⁰. The sets with the last member are the complements of the others."""
    masks = [*without_last[1:], *((1 << count) - 1 ^ mask for mask in without_last)]
    atomic: list[int] = []
    for mask in sorted(masks, key=int.bit_count):
        budget.spend()
        if all(smaller & ~mask for smaller in atomic):
            atomic.append(mask)
            yield members_of(mask, range(count))


def _by_size(debts: Sequence[int], budget: Budget) -> Iterator[Positions]:
    """All zero-sum multisets of two debts, then of three, and so on while that is affordable."""
    import numpy as np

    from .search.multisets import Multisets

    multisets = Multisets(debts)
    holders: dict[int, list[int]] = {}
    for position, debt in enumerate(debts):
        holders.setdefault(debt, []).append(position)
    smaller: list[Counter[int]] = []
    for size in range(2, len(debts) + 1):
        if not smaller and 2 * size > len(debts):  # Of two parts, one would have been found.
            yield tuple(range(len(debts)))
            return
        if not multisets.within_reach(size, _MOST_LOOK_UPS, budget):
            raise Stopped
        found = []
        for kinds in multisets.in_batches(0, size, budget):
            for known in smaller:
                budget.spend()
                enough = [(kinds == kind).sum(0) >= count for kind, count in known.items()]
                kinds = kinds[:, ~np.all(enough, axis=0)]
            for column in kinds.T[np.lexsort(kinds)]:
                found.append(Counter(column.tolist()))
                needs = [(holders[multisets.values[kind]], n) for kind, n in found[-1].items()]
                for positions in _ways_to_fill(needs):
                    budget.spend()
                    yield tuple(sorted(positions))
        smaller += found


def _ways_to_fill(needs: Sequence[tuple[list[int], int]]) -> Iterator[Positions]:
    """So many from each list. `itertools.product` would first write out every combination."""
    if not needs:
        yield ()
        return
    for chosen in combinations(*needs[0]):
        for rest in _ways_to_fill(needs[1:]):
            yield chosen + rest
