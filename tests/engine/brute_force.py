"""The answers by their definitions, sharing no code with the engine."""

from collections.abc import Mapping
from functools import cache
from itertools import combinations


def zero_sum_count(debts: list[int]) -> int:
    ways = {0: 1}
    for debt in filter(None, debts):
        for total, count in list(ways.items()):
            ways[total + debt] = ways.get(total + debt, 0) + count
    return ways[0] - 1


def atomic_sets(debts: list[int]) -> list[tuple[int, ...]]:
    """By size, and then in the order of the members."""
    unsettled = [node for node, debt in enumerate(debts) if debt]
    found: list[tuple[int, ...]] = []
    for size in range(1, len(unsettled) + 1):
        for nodes in combinations(unsettled, size):
            if not sum(debts[node] for node in nodes) and not any({*s} <= {*nodes} for s in found):
                found.append(nodes)
    return found


def fewest_transfers(debts: list[int]) -> int:
    return _fewest(tuple(sorted(filter(None, debts))))


@cache
def _fewest(debts: tuple[int, ...]) -> int:
    """Try every circle for the first member."""
    if not debts:
        return 0
    best = len(debts) - 1
    for size in range(1, len(debts) - 2):
        for partners in set(combinations(debts[1:], size)):
            if sum(partners) == -debts[0]:
                rest = list(debts[1:])
                for partner in partners:
                    rest.remove(partner)
                best = min(best, size + _fewest(tuple(rest)))
    return best


def leaving_circles(debts: Mapping[int, int], leaver: int) -> set[frozenset[int]]:
    """The smallest zero-sum sets around `leaver` that cost the group no transfer."""
    fewest = fewest_transfers(list(debts.values()))
    others = [node for node, debt in debts.items() if debt and node != leaver]
    for size in range(len(others) + 1):
        circles = {
            frozenset((leaver, *partners))
            for partners in combinations(others, size)
            if sum(debts[node] for node in partners) == -debts[leaver]
            and size + fewest_transfers([debts[n] for n in others if n not in partners]) == fewest
        }
        if circles:
            return circles
    raise AssertionError("the whole group is always a circle")
