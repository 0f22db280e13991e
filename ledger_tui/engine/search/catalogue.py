"""Every circle of a group up to some size, as arrays that the searches can filter at once.

In the terms of set packing, these are the columns. A size is listed whole or not at all, so a
circle that is not in the catalogue is certain to be larger than `size`. The bounds rely on that.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Ints
from ..budget import Budget
from ..circles import Circle
from ..zero_sums import PRIME
from .multisets import Multisets, copy_numbers

_MOST_ENTRIES = 1_200_000


class Effort(NamedTuple):
    """What listing one more size may cost."""

    look_ups: int
    circles: int


OPTIONAL = Effort(look_ups=500_000, circles=30_000)
"""For a size that would only sharpen a search."""
ESSENTIAL = Effort(look_ups=15_000_000, circles=250_000)
"""For a size without which it cannot go on."""


class Catalogue:
    """All circles of up to `size` members among debts that hold no pair, the smallest first.

    Circle j is column j of `kinds`. Shorter circles are padded with a spare kind, the last in
    `counts`, which nobody has and which always fits. `copies` numbers the entries of one kind in
    a column 1, 2, 3, …, and is zero for padding.
    """

    def __init__(self, debts: Sequence[int], budget: Budget) -> None:
        self._multisets = Multisets(debts)
        self._budget = budget
        self._overflowed = 0
        self.values = self._multisets.values
        self.counts = np.append(self._multisets.counts, 0)
        self.size = 2
        self.sizes: Ints = np.zeros(0, np.int64)
        self.kinds: Ints = np.zeros((self.size, 0), np.int64)
        self.copies: Ints = self.kinds

    def __len__(self) -> int:
        return len(self.sizes)

    def grow(self, effort: Effort) -> bool:
        """List the next size, if that is within the effort."""
        size = self.size + 1
        room = min(effort.circles, _MOST_ENTRIES // size) - len(self)
        if room <= self._overflowed:
            return False
        if not self._multisets.within_reach(size, effort.look_ups, self._budget):
            return False
        found = self._multisets.summing_to(0, size, room, self._budget)
        if found is None:
            self._overflowed = room
            return False
        spare = np.full(len(self), len(self.values))
        self.kinds = np.hstack((np.vstack((self.kinds, spare)), found))
        self.copies = np.hstack((np.vstack((self.copies, spare * 0)), copy_numbers(found)))
        self.sizes = np.append(self.sizes, np.full(found.shape[1], size))
        self.size = size
        return True

    def circle(self, index: int) -> Circle:
        """The debts of one circle."""
        return tuple(self.values[kind] for kind in self.kinds[: self.sizes[index], index].tolist())

    def fingerprints(self, indices: Ints) -> Ints:
        """For each of these circles, a number that it has in any catalogue."""
        self._budget.spend(len(indices) // 10)
        scrambled = np.array([*(pow(debt, 17, PRIME) for debt in self.values), 0])
        return np.asarray(scrambled[self.kinds.take(indices, 1)].sum(0))

    def fits(self, indices: Ints, counts: Ints) -> NDArray[np.bool]:
        """Which of these circles can be formed from `counts`."""
        enough = self.copies.take(indices, 1) <= counts[self.kinds.take(indices, 1)]
        return np.asarray(enough.all(0))

    def less(self, counts: Ints, index: int) -> Ints:
        """What one circle leaves of `counts`."""
        return counts - np.bincount(self.kinds[: self.sizes[index], index], minlength=len(counts))
