"""Families of subsets, with one bit for each subset.

A small family is one Python int, so an ordinary group never waits for numpy to load. A large one
is a numpy array. The algorithms use either through `Family`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Protocol, Self

from .budget import Budget
from .circles import PLAIN_LIMIT
from .int_family import IntFamily


class Family(Protocol):
    """Subsets of some nodes, as bit masks, in one or more rows."""

    def __bool__(self) -> bool: ...

    def __and__(self, other: Self) -> Self: ...

    def strict_supersets(self, climbing: int = 0, budget: Budget | None = None) -> Self:
        """The sets that strictly contain a set of their row.

        Adding one of the first `climbing` nodes may also move a set up a row. Rounding counts in
        this way how many members of a set were rounded up.
        """

    def keep_by_climbers(self, climbing: int, spare: int, budget: Budget) -> None:
        """Row u keeps the sets that hold from u to u + `spare` of the first `climbing` nodes."""

    def without_supersets_of_first_row(self, budget: Budget) -> Self:
        """Every row loses the sets that strictly contain a set of the first row."""

    def in_any_row(self) -> Self:
        """The rows merged into one."""

    def within(self, outer: int) -> Iterator[int]:
        """The strict subsets of `outer` in a family of one row, in ascending order."""

    def largest(self, repeats: int, limit: int) -> list[int]:
        """The first sets of the largest size in a family of one row, in ascending order.

        A set may hold a node of the mask `repeats` only together with the node before it.
        """

    def by_size(self, budget: Budget) -> Iterator[int]:
        """The sets of two rows, smallest first and then descending. The row is one more node."""


def sets_with_sums(debts: Sequence[int], targets: Sequence[int]) -> Family:
    """A row for each target: the non-empty subsets with that sum. `debts` lack one member."""
    if len(debts) < PLAIN_LIMIT:
        return IntFamily.with_sums(debts, targets)
    from .array_family import ArrayFamily

    return ArrayFamily.with_sums(debts, targets)
