"""A large `Family` of subsets, as a numpy array with 64 subsets in each word."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .budget import Budget
from .circles import subset_sums
from .int_family import sets_by_sum

# For each of the six nodes that index within a word: the bits of the subsets that lack it.
_LACKING = [np.uint64(sum(1 << bit for bit in range(64) if not bit >> i & 1)) for i in range(6)]
_SHIFTS = [np.uint64(1 << i) for i in range(6)]
# For each size up to six, the bits of a word that stand for subsets of that size; then none.
_OF_SIZE = np.array(
    [sum(1 << bit for bit in range(64) if bit.bit_count() == size) for size in range(8)], np.uint64
)


class ArrayFamily:
    """Bit `subset & 63` of `words[row, subset >> 6]` says whether that row holds that subset."""

    def __init__(self, words: NDArray[np.uint64], node_count: int) -> None:
        self._words, self._node_count = words, node_count

    @classmethod
    def with_sums(cls, debts: Sequence[int], targets: Sequence[int]) -> ArrayFamily:
        """Each subset of the high nodes takes the low subsets that make up the difference."""
        low_count = min(len(debts), max(6, len(debts) // 2))
        width = max(8, (1 << low_count) // 8)
        lows = sets_by_sum(debts[:low_count])
        packed = {total: bits.to_bytes(width, "little") for total, bits in lows.items()}
        empty, highs = bytes(width), subset_sums(debts[low_count:])
        pieces = [packed.get(target - high, empty) for target in targets for high in highs]
        words = np.frombuffer(bytearray().join(pieces), "<u8").reshape(len(targets), -1)
        words[:, 0] &= ~np.uint64(1)
        return cls(words, len(debts))

    def __bool__(self) -> bool:
        return bool(self._words.any())

    def __and__(self, other: ArrayFamily) -> ArrayFamily:
        return self._with(self._words & other._words)

    def strict_supersets(self, climbing: int = 0, budget: Budget | None = None) -> ArrayFamily:
        above = np.zeros_like(self._words)
        moved = np.empty_like(self._words)
        for node in range(self._node_count):
            if budget:
                budget.spend(5 + moved.size // 400)
            np.bitwise_or(self._words, above, out=moved)
            if node < climbing:
                moved[1:] |= moved[:-1]
            if node < 6:
                moved &= _LACKING[node]
                moved <<= _SHIFTS[node]
                above |= moved
                continue
            shape = (-1, 2, 1 << (node - 6))
            holding, lacking = above.reshape(shape)[:, 1], moved.reshape(shape)[:, 0]
            # numpy is slow over short rows, so those are walked by column.
            np.bitwise_or(holding, lacking, out=holding, order="F" if node < 9 else "C")
        return self._with(above)

    def keep_by_climbers(self, climbing: int, spare: int, budget: Budget) -> None:
        climbers = np.zeros(1, np.uint8)
        for node in range(max(6, self._node_count)):
            climbers = np.concatenate((climbers, climbers + (node < climbing)))
        for up, row in enumerate(self._words):
            budget.spend(5 + len(row) // 100)
            allowed = np.packbits((climbers >= up) & (climbers <= up + spare), bitorder="little")
            row &= allowed.view("<u8")

    def without_supersets_of_first_row(self, budget: Budget) -> ArrayFamily:
        above = self._with(self._words[:1]).strict_supersets(budget=budget)._words
        return self._with(self._words & np.invert(above, out=above))

    def in_any_row(self) -> ArrayFamily:
        return self._with(np.bitwise_or.reduce(self._words, keepdims=True))

    def within(self, outer: int) -> Iterator[int]:
        row = self._words[0]
        words = np.flatnonzero(row != 0)
        for word in map(int, words[words & ~(outer >> 6) == 0]):
            bits = int(row[word])
            while bits:
                subset = word << 6 | (bits & -bits).bit_length() - 1
                if subset != outer and not subset & ~outer:
                    yield subset
                bits &= bits - 1

    def largest(self, repeats: int, limit: int) -> list[int]:
        row = self._words[0]
        words = np.flatnonzero(row != 0)
        bits = np.flatnonzero(np.unpackbits(row[words].view(np.uint8), bitorder="little"))
        sets = words[bits >> 6] << 6 | bits & 63
        sizes = np.bitwise_count(sets)
        sets = sets[sizes == sizes.max()]
        return list(map(int, sets[sets & repeats & ~(sets << 1) == 0][:limit]))

    def by_size(self, budget: Budget) -> Iterator[int]:
        rows, at = np.nonzero(self._words != 0)
        words, high_sizes = self._words[rows, at], rows + np.bitwise_count(at)
        every_size = np.arange(self._node_count + 1)
        for size in range(high_sizes.min(), high_sizes.max() + 7):
            budget.spend()
            sized = words & _OF_SIZE[np.clip(size - every_size, -1, 7)].take(high_sizes)
            for index in np.flatnonzero(sized)[::-1]:
                high = int(rows[index]) << self._node_count | int(at[index]) << 6
                bits = int(sized[index])
                while bits:
                    low = bits.bit_length() - 1
                    yield high | low
                    bits ^= 1 << low

    def _with(self, words: NDArray[np.uint64]) -> ArrayFamily:
        return ArrayFamily(words, self._node_count)
