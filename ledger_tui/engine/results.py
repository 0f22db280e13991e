"""The immutable answers that a DebtGraph gives."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Generic, NamedTuple, TypeVar, overload

K = TypeVar("K", bound=Hashable)


class Transfer(NamedTuple, Generic[K]):
    """`sender` pays `amount` to `receiver`."""

    sender: K
    receiver: K
    amount: int


class ZeroSumCount(NamedTuple):
    """|S⁰|. When `exact` is false, `value` is an estimate of it or a lower bound."""

    value: int
    exact: bool

    @property
    def at_least(self) -> bool:
        """Whether `value` is a proven lower bound, rather than a count or an estimate."""
        return False


class ZeroSumBound(ZeroSumCount):
    """A lower bound on |S⁰|. It is a subclass so that every count stays a tuple of two."""

    __slots__ = ()

    @property
    def at_least(self) -> bool:
        return True


class AtomicSets(tuple[tuple[K, ...], ...]):
    """Zero-sum sets that hold no smaller one, the smallest first. Each is a tuple of nodes."""

    more: bool = False
    """There are others, or may be."""


@dataclass(frozen=True)
class Plan(Generic[K]):
    """Transfers that clear every debt. No plan has fewer than `lower_bound` of them."""

    circles: tuple[tuple[Transfer[K], ...], ...]
    lower_bound: int

    @property
    def transfers(self) -> tuple[Transfer[K], ...]:
        """All the transfers, circle by circle."""
        circles = self.circles
        return circles[0] if len(circles) == 1 else tuple(chain.from_iterable(circles))

    @property
    def optimal(self) -> bool:
        """Whether the plan is proven minimal."""
        return sum(map(len, self.circles)) == self.lower_bound


@dataclass(frozen=True)
class Choice(Generic[K]):
    """A circle in which a node can leave. The leaver and their transfers come first."""

    members: tuple[K, ...]
    transfers: tuple[Transfer[K], ...]


@dataclass(frozen=True)
class Choices(Sequence[Choice[K]]):
    """The smallest circles in which a node can leave at no cost to the others."""

    listed: tuple[Choice[K], ...]
    optimal: bool
    """The circles are proven to be the smallest, and to keep the whole plan minimal."""
    more: bool
    """There are, or may be, circles as good as those listed."""
    remaining: int
    """The transfers that the others need once any one of these circles is cleared."""

    def __len__(self) -> int:
        return len(self.listed)

    @overload
    def __getitem__(self, index: int) -> Choice[K]: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Choice[K]]: ...
    def __getitem__(self, index: int | slice) -> Choice[K] | Sequence[Choice[K]]:
        return self.listed[index]
