"""The paper's `sums` table, kept as factors and updated in place.

V* is dealt into four blocks, each with a table of its own subset sums. The sum of any subset of
V* is the sum of one entry from each, so 40 nodes take four tables of 2^10 entries where the paper
takes one of 2^40. Two blocks multiply out to a half table, and two halves are joined to count S⁰.

Entries are kept modulo 2^64, so an edit is the same few array operations at any magnitude. Whoever
reads them must check that no true sum is that large.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable

import numpy as np
from numpy.typing import NDArray

WORD = 2**64
Table = NDArray[np.uint64]


class _Block:
    """Bit i of an index into `sums` says whether the subset holds `nodes[i]`."""

    def __init__(self, nodes: list[Hashable], sums: Table) -> None:
        self.nodes = nodes
        self.sums = sums

    def _by_membership(self, node: Hashable) -> Table:
        return self.sums.reshape(-1, 2, 1 << self.nodes.index(node))

    def enter(self, node: Hashable, debt: int) -> None:
        self.nodes.append(node)
        self.sums = np.concatenate((self.sums, self.sums + np.uint64(debt % WORD)))

    def add(self, node: Hashable, amount: int) -> None:
        self._by_membership(node)[:, 1] += np.uint64(amount % WORD)

    def leave(self, node: Hashable) -> int:
        """Drop the subsets that hold `node`, and return its debt modulo 2^64."""
        table = self._by_membership(node)
        self.sums = table[:, 0].flatten()
        self.nodes.remove(node)
        return int(table[0, 1, 0])


class SubsetSums:
    """The sums of all subsets of V*."""

    def __init__(self, debts: Iterable[tuple[Hashable, int]]) -> None:
        self._blocks = [_Block([], np.zeros(1, np.uint64)) for _ in range(4)]
        for node, debt in debts:
            self.update(node, 0, debt)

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

    def halves(self) -> tuple[Table, Table]:
        """Fresh tables `low` and `high`: each subset's sum is one entry of each, added."""
        a, b, c, d = (block.sums for block in sorted(self._blocks, key=_size))
        return np.add.outer(a, d).ravel(), np.add.outer(b, c).ravel()


def _size(block: _Block) -> int:
    return len(block.nodes)
