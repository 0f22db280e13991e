"""The multisets of a group's debts that have a given size and sum, met in the middle.

Equal debts are one *kind* with a count. A multiset is written as a column of kinds in ascending
order, so it splits in exactly one way into a head and a tail of about half its size. All tails are
sorted by their sum, and the heads are looked up among them a chunk at a time, which bounds both
the memory and the time between two looks at the budget.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from math import gcd
from typing import NamedTuple

import numpy as np

from ..arrays import WORD, Ints
from ..budget import Budget
from ..circles import Circle

_CHUNK = 60_000
_MOST_STORED_ENTRIES = 5_000_000
_MOST_TAILS = 700_000
_LARGEST_SIZE = 256
_MOST_SIEVE_BITS = 21
_SCRAMBLER = 0x2545F4914F6CDD1D


class _Halves(NamedTuple):
    """Multisets of one size."""

    kinds: Ints
    sums: Ints
    """Modulo 2^64."""
    repeats: Ints
    """How often the last kind occurs."""


class _Sieve:
    """A hash filter that rejects most heads that no tail can follow, and never any other."""

    def __init__(self, tails: _Halves, budget: Budget) -> None:
        budget.spend(len(tails.sums) // 100)
        self._bits = min(len(tails.sums).bit_length() + 3, _MOST_SIEVE_BITS)
        self._highest_start = np.full(1 << self._bits, -1, np.int32)
        np.maximum.at(self._highest_start, self._slots(tails.sums), tails.kinds[0].astype(np.int32))

    def passes(self, sums: Ints, kinds: Ints) -> Ints:
        """The positions at which a tail may have that sum, and start at that kind or later."""
        return np.flatnonzero(self._highest_start.take(self._slots(sums)) >= kinds)

    def _slots(self, sums: Ints) -> Ints:
        return sums * _SCRAMBLER >> 64 - self._bits & (1 << self._bits) - 1


class Multisets:
    """Kind k is the debt `values[k]`, which `counts[k]` members have."""

    def __init__(self, debts: Sequence[int]) -> None:
        tally = sorted(Counter(debts).items())
        self.values = [debt for debt, _ in tally]
        self.counts = np.array([count for _, count in tally])
        self._member_count = len(debts)
        self._unit = gcd(*self.values)
        self._units = [debt // self._unit for debt in self.values]
        self._words = np.array([debt % WORD for debt in self._units], np.uint64).view(np.int64)
        every = np.arange(len(tally))
        self._tables = {1: _Halves(every[None], self._words, np.ones_like(every))}

    def within_reach(self, size: int, most_heads: int, budget: Budget) -> bool:
        """Whether this size can be listed with no more than `most_heads` look-ups."""
        if size > min(self._member_count, _LARGEST_SIZE):
            return False
        entries = 0
        for half in range(2, (size + 1) // 2 + 1):
            count = int(self._extensions(self._table(half - 1, budget)).sum())
            entries += count * half
            too_big_to_store = count > _MOST_TAILS or entries > _MOST_STORED_ENTRIES
            if count > most_heads or (2 * half <= size and too_big_to_store):
                return False
        return True

    def summing_to(self, target: int, size: int, most: int, budget: Budget) -> Ints | None:
        """A column for each multiset, in a fixed order, or None if there are more than `most`.

        `target` is zero or the opposite of one of the debts.
        """
        found = [np.zeros((size, 0), np.int64)]
        for kinds in self.in_batches(target, size, budget):
            found.append(kinds)
            most -= kinds.shape[1]
            if most < 0:
                return None
        return _in_hash_order(np.hstack(found))

    def in_batches(self, target: int, size: int, budget: Budget) -> Iterator[Ints]:
        """The same multisets, a batch of columns at a time, for a caller that needs few."""
        target //= self._unit
        # A key is a sum with a kind in its low bits: the tails that may follow a head are one run.
        bits = len(self.values).bit_length()
        may_wrap = (max(-self._units[0], self._units[-1]) * size + abs(target)) >> 63 - bits
        target_word = np.uint64(target % WORD).view(np.int64)
        tails = self._table(size // 2, budget)
        keys = tails.sums << bits | tails.kinds[0]
        budget.spend(len(keys) // 30)
        order = keys.argsort()
        keys = keys[order]
        sieve = _Sieve(tails, budget)
        for heads in self._extend(tails, budget) if size % 2 else _chunks(tails, budget):
            if may_wrap:
                usable = np.arange(len(heads.sums))
            else:
                # A head holds the lowest debts, so it has no more than its share of the sum.
                usable = np.flatnonzero(heads.sums <= target * len(heads.kinds) // size)
            missing, last = target_word - heads.sums[usable], heads.kinds[-1, usable]
            hopeful = sieve.passes(missing, last)
            usable, wanted = usable[hopeful], missing[hopeful] << bits | last[hopeful]
            by_key = wanted.argsort()
            usable, wanted = usable[by_key], wanted[by_key]
            first = keys.searchsorted(wanted)
            hits = np.flatnonzero((keys.take(first, mode="clip") ^ wanted) >> bits == 0)
            usable, first = usable[hits], first[hits]
            matches = keys.searchsorted(wanted[hits] | (1 << bits) - 1, "right") - first
            for part in _parts(matches * size, budget):
                head, tail = _spread(first[part], matches[part])
                kinds = np.vstack(
                    (heads.kinds.take(usable[part][head], 1), tails.kinds.take(order[tail], 1))
                )
                kinds = kinds[:, (copy_numbers(kinds) <= self.counts[kinds]).all(0)]
                if may_wrap:
                    kinds = kinds[:, np.array(self._units, object)[kinds].sum(0) == target]
                yield kinds

    def _table(self, size: int, budget: Budget) -> _Halves:
        if size not in self._tables:
            parts = zip(*self._extend(self._table(size - 1, budget), budget), strict=True)
            self._tables[size] = _Halves(*(np.concatenate(part, axis=-1) for part in parts))
        return self._tables[size]

    def _extensions(self, halves: _Halves) -> Ints:
        """How many kinds can follow each multiset."""
        last = halves.kinds[-1]
        return np.asarray(len(self.values) - last - (halves.repeats == self.counts[last]))

    def _extend(self, halves: _Halves, budget: Budget) -> Iterator[_Halves]:
        """The multisets that are one member longer."""
        extensions = self._extensions(halves)
        for part in _parts(extensions, budget):
            stem, added = _spread(len(self.values) - extensions[part], extensions[part])
            stem += part.start
            kinds = np.vstack((halves.kinds.take(stem, 1), added))
            repeats = np.where(added == kinds[-2], halves.repeats[stem] + 1, 1)
            yield _Halves(kinds, halves.sums[stem] + self._words[added], repeats)


def circle_of(values: Sequence[int], counts: Ints) -> Circle:
    """The debts of so many members of each kind."""
    return tuple(values[kind] for kind in np.repeat(np.arange(len(counts)), counts).tolist())


def copy_numbers(kinds: Ints) -> Ints:
    """For each entry: it is the first, second, ... of its kind in its column."""
    copies = np.ones_like(kinds)
    for row in range(1, len(kinds) if kinds.size else 0):
        copies[row] += copies[row - 1] * (kinds[row] == kinds[row - 1])
    return copies


def _chunks(halves: _Halves, budget: Budget) -> Iterator[_Halves]:
    for part in _parts(np.ones_like(halves.sums), budget):
        yield _Halves(*(array[..., part] for array in halves))


def _parts(work: Ints, budget: Budget) -> Iterator[slice]:
    """Cut a job into slices of about equal work, and check the budget before each."""
    total = int(work.sum())
    cuts = work.cumsum().searchsorted(np.arange(_CHUNK, total, _CHUNK)).tolist()
    for start, stop in zip([0, *cuts], [*cuts, len(work)], strict=True):
        budget.spend(70 + total // (len(cuts) + 1) // 25)
        yield slice(start, stop)


def _spread(starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """Write out ranges: for each of their elements, the range that it is in and its value."""
    owners = np.repeat(np.arange(len(lengths)), lengths)
    offsets = starts - (lengths.cumsum() - lengths)
    return owners, np.arange(len(owners)) + offsets[owners]


def _in_hash_order(kinds: Ints) -> Ints:
    """Shuffle the columns by a hash, since processors order a sort's ties differently."""
    hashes = np.zeros(kinds.shape[1], np.int64)
    for row in kinds if kinds.size else ():
        hashes = (hashes + row) * _SCRAMBLER
        hashes ^= hashes >> 29
    return kinds.take(hashes.argsort(), 1)
