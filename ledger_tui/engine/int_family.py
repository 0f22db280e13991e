"""A small `Family` of subsets, as the bits of one Python int."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from .budget import Budget
from .circles import subset_sums


def sets_by_sum(debts: Sequence[int]) -> dict[int, int]:
    """For each sum, the bits of the subsets that have it."""
    sets: dict[int, int] = {}
    for subset, total in enumerate(subset_sums(debts)):
        sets[total] = sets.get(total, 0) | 1 << subset
    return sets


class IntFamily:
    """Bit `row << node_count | subset` says whether that row holds that subset."""

    def __init__(self, bits: int, node_count: int, row_count: int) -> None:
        self._bits, self._node_count, self._row_count = bits, node_count, row_count
        self._width = 1 << node_count

    @classmethod
    def with_sums(cls, debts: Sequence[int], targets: Sequence[int]) -> IntFamily:
        """Each subset of the high nodes takes the low subsets that make up the difference."""
        low_count = len(debts) // 2
        lows, highs = sets_by_sum(debts[:low_count]), subset_sums(debts[low_count:])
        bits = 0
        for row, target in enumerate(targets):
            sets = 0
            for high, total in enumerate(highs):
                if target - total in lows:
                    sets |= lows[target - total] << (high << low_count)
            bits |= (sets & ~1) << (row << len(debts))
        return cls(bits, len(debts), len(targets))

    def __bool__(self) -> bool:
        return bool(self._bits)

    def __and__(self, other: IntFamily) -> IntFamily:
        return self._with(self._bits & other._bits)

    def strict_supersets(self, climbing: int = 0, budget: Budget | None = None) -> IntFamily:
        if budget:
            budget.spend(5 * self._node_count)
        above = 0
        lacking = self._in_every_row((1 << self._width // 2) - 1)  # The sets without the node.
        for node in reversed(range(self._node_count)):
            moved = self._bits | above
            if node < climbing:
                moved |= moved << self._width
            above |= (moved & lacking) << (1 << node)
            lacking ^= lacking << (1 << node >> 1)
        return self._with(above)

    def keep_by_climbers(self, climbing: int, spare: int, budget: Budget) -> None:
        budget.spend(5 * self._row_count)
        holding = [1]  # By how many of the climbing nodes they hold.
        for node in range(self._node_count):
            grown = [sets << (1 << node) for sets in holding]
            grown = [0, *grown] if node < climbing else [*grown, 0]
            holding = [old | new for old, new in zip([*holding, 0], grown, strict=True)]
        rows = (sum(holding[up : up + spare + 1]) for up in range(self._row_count))
        self._bits &= sum(sets << up * self._width for up, sets in enumerate(rows))

    def without_supersets_of_first_row(self, budget: Budget) -> IntFamily:
        first = IntFamily(self._row(0), self._node_count, 1)
        above = first.strict_supersets(budget=budget)
        return self._with(self._bits & ~self._in_every_row(above._bits))

    def in_any_row(self) -> IntFamily:
        bits = 0
        for row in range(self._row_count):
            bits |= self._row(row)
        return IntFamily(bits, self._node_count, 1)

    def within(self, outer: int) -> Iterator[int]:
        return (subset for subset in self._sets() if subset != outer and not subset & ~outer)

    def largest(self, repeats: int, limit: int) -> list[int]:
        sets = list(self._sets())
        size = max(map(int.bit_count, sets))
        return [s for s in sets if s.bit_count() == size and not s & repeats & ~(s << 1)][:limit]

    def by_size(self, budget: Budget) -> Iterator[int]:
        budget.spend()
        return iter(sorted(self._sets(), key=lambda subset: (subset.bit_count(), -subset)))

    def _sets(self) -> Iterator[int]:
        digits = bin(self._bits)
        end = len(digits)
        while (end := digits.rfind("1", 0, end)) >= 0:
            yield len(digits) - 1 - end

    def _row(self, row: int) -> int:
        return self._bits >> row * self._width & (1 << self._width) - 1

    def _in_every_row(self, sets: int) -> int:
        return sum(sets << row * self._width for row in range(self._row_count))

    def _with(self, bits: int) -> IntFamily:
        return IntFamily(bits, self._node_count, self._row_count)
