"""The paper's `sums` table, kept as factors and updated in place.

V* is dealt into six blocks, each with a table of its own subset sums. The sum of any subset of V*
is the sum of one entry from each, so 40 nodes take six tables of at most 2^7 entries where the
paper takes one of 2^40. Three blocks multiply out to a half table, and two halves are joined to
count S⁰.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable

_BLOCKS = 6
Factors = list[list[int]]
"""Tables that stand for every sum of one entry from each."""


class _Block:
    """Bit i of an index into `sums` says whether the subset holds `nodes[i]`."""

    def __init__(self, nodes: list[Hashable], sums: list[int]) -> None:
        self.nodes = nodes
        self.sums = sums

    def enter(self, node: Hashable, debt: int) -> None:
        self.nodes.append(node)
        self.sums += [total + debt for total in self.sums]

    def add(self, node: Hashable, amount: int) -> None:
        bit, sums = 1 << self.nodes.index(node), self.sums
        subset = bit
        for _ in range(len(sums) // 2):
            sums[subset] += amount
            subset = subset + 1 | bit

    def leave(self, node: Hashable) -> int:
        """Drop the subsets that hold `node`, and return its debt."""
        bit = 1 << self.nodes.index(node)
        debt = self.sums[bit]
        self.sums = [total for subset, total in enumerate(self.sums) if not subset & bit]
        self.nodes.remove(node)
        return debt


class SubsetSums:
    """The sums of all subsets of V*."""

    def __init__(self, debts: Iterable[tuple[Hashable, int]]) -> None:
        self._blocks = [_Block([], [0]) for _ in range(_BLOCKS)]
        for place, (node, debt) in enumerate(debts):
            self._blocks[place % _BLOCKS].enter(node, debt)

    def copy(self) -> SubsetSums:
        copy = SubsetSums(())
        copy._blocks = [_Block(block.nodes.copy(), block.sums.copy()) for block in self._blocks]
        return copy

    def update(self, node: Hashable, before: int, after: int) -> None:
        """UpdateSums: D(node) went from `before` to `after`."""
        if not before:
            min(self._blocks, key=_size).enter(node, after)
            return
        home = next(block for block in self._blocks if node in block.nodes)
        if after:
            home.add(node, after - before)
            return
        home.leave(node)
        # Blocks of equal size give the smallest half tables.
        fullest = max(self._blocks, key=_size)
        if _size(fullest) > _size(home) + 1:
            moved = fullest.nodes[-1]
            home.enter(moved, fullest.leave(moved))

    def halves(self) -> tuple[Factors, Factors]:
        """The tables of two halves of V* that differ in size by one node at most."""
        tables = sorted([block.sums for block in self._blocks], key=len)
        return tables[::2], tables[1::2]

    def count_zeros(self) -> int:
        """How many subsets sum to zero, the empty one among them. Quick only for a small V*."""
        low, high = ([x + y + z for x in a for y in b for z in c] for a, b, c in self.halves())
        ways = Counter(low)
        return sum([ways[-total] for total in high if -total in ways])


def _size(block: _Block) -> int:
    return len(block.nodes)
