"""The paper's algorithm as it is printed, to compare the engine with.

It keeps one sum for every subset of V*, lists S⁰, applies both heuristics and builds `dp`. A subset
is a bit mask in which node i is bit i. The only change is that ClearPairs marks chosen pairs only.
"""

from collections.abc import Iterator


def _subsets(mask: int) -> Iterator[int]:
    """In ascending order, so that each comes after its own subsets."""
    subset = 0
    while True:
        yield subset
        if subset == mask:
            return
        subset = (subset - mask) & mask


def _clear_pairs(zero_sums: list[int]) -> tuple[list[int], list[int]]:
    pairs, in_pair = [], 0
    for subset in zero_sums:
        if subset.bit_count() == 2 and not subset & in_pair:
            pairs.append(subset)
            in_pair |= subset
    return pairs, [subset for subset in zero_sums if not subset & in_pair]


def _clear_non_atomic(zero_sums: list[int]) -> list[int]:
    atomic: list[int] = []
    for subset in zero_sums:
        if not any(inner & subset == inner for inner in atomic):
            atomic.append(subset)
    return atomic


def _dp(subset: int, zero_sums: list[int], known: dict[int, list[int]]) -> list[int]:
    """A partition of `subset` into the most zero-sum sets."""
    if subset not in known:
        best: list[int] = []
        for inner in zero_sums:
            if inner & subset == inner:
                rest = _dp(subset ^ inner, zero_sums, known)
                if len(rest) >= len(best):
                    best = [inner, *rest]
        known[subset] = best
    return known[subset]


class PaperGraph:
    """Nodes are small integers. InsertNode has nothing to do."""

    def __init__(self, node_limit: int) -> None:
        self.debts = [0] * node_limit
        self.active = 0
        self._sums = [0] * (1 << node_limit)

    def insert_arc(self, u: int, v: int, amount: int) -> None:
        debts, sums, both = self.debts, self._sums, 1 << u | 1 << v
        debts[u] += amount
        debts[v] -= amount
        self.active = self.active & ~both | bool(debts[u]) << u | bool(debts[v]) << v
        others = self.active & ~both
        for node, change in ((u, amount), (v, -amount)):
            if debts[node]:
                self._update_sums(node, others, change)
        if debts[u] and debts[v] and (debts[u] == amount or debts[v] == -amount):
            for subset in _subsets(others):
                sums[subset | both] = sums[subset] + debts[u] + debts[v]

    def _update_sums(self, node: int, others: int, change: int) -> None:
        sums, bit, entered = self._sums, 1 << node, self.debts[node] == change
        for subset in _subsets(others):
            sums[subset | bit] = sums[subset if entered else subset | bit] + change

    def remove_arc(self, u: int, v: int) -> None:
        if self.debts[u] < 0 < self.debts[v]:
            self.insert_arc(u, v, min(-self.debts[u], self.debts[v]))
        elif self.debts[v] < 0 < self.debts[u]:
            self.insert_arc(v, u, min(self.debts[u], -self.debts[v]))

    def zero_sums(self) -> list[int]:
        """S⁰."""
        sums = self._sums
        return [subset for subset in _subsets(self.active) if subset and not sums[subset]]

    def query(self) -> list[tuple[int, int, int]]:
        """The arcs of a minimal transaction graph."""
        pairs, rest = _clear_pairs(self.zero_sums())
        partition = pairs + _dp(self.active - sum(pairs), _clear_non_atomic(rest), {})
        return [arc for subset in partition for arc in self._clear(subset)]

    def _clear(self, subset: int) -> Iterator[tuple[int, int, int]]:
        left = {node: debt for node, debt in enumerate(self.debts) if subset >> node & 1}
        debtors = [node for node in left if left[node] > 0]
        creditors = [node for node in left if left[node] < 0]
        while debtors:
            u, v = debtors[-1], creditors[-1]
            amount = min(left[u], -left[v])
            yield u, v, amount
            for node, side, change in ((u, debtors, -amount), (v, creditors, amount)):
                left[node] += change
                if not left[node]:
                    side.pop()

    def removal_sets(self, u: int) -> list[int]:
        """The smallest sets P that hold `u` and have dp[V*] = dp[V* - P] + 1."""
        atomic = _clear_non_atomic(self.zero_sums())
        known: dict[int, list[int]] = {}
        most = len(_dp(self.active, atomic, known))
        allowed = [p for p in atomic if p >> u & 1 and len(known[self.active ^ p]) + 1 == most]
        smallest = min(map(int.bit_count, allowed))
        return [p for p in allowed if p.bit_count() == smallest]
