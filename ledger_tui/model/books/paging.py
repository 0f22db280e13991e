"""A long list that holds only the pages being looked at."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Generic, TypeVar

T = TypeVar("T")

_PAGE_SIZE = 32
_PAGES_KEPT = 16


class Paged(Generic[T]):
    def __init__(self, length: int, fetch: Callable[[int, int], Sequence[T]]) -> None:
        """`fetch(start, count)` reads a run of items."""
        self._length = length
        self._page = lru_cache(_PAGES_KEPT)(lambda page: fetch(page * _PAGE_SIZE, _PAGE_SIZE))

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: int, /) -> T:
        """The item; IndexError also if another program has just shortened the list."""
        if not 0 <= index < self._length:
            raise IndexError(index)
        page, place = divmod(index, _PAGE_SIZE)
        return self._page(page)[place]

    def without(self, indexes: Sequence[int]) -> "Paged[T]":
        """The other items. `indexes` are in rising order."""

        def fetch(start: int, count: int) -> list[T]:
            items = []
            with suppress(IndexError):
                for row in range(start, start + count):
                    index = row
                    for skipped in indexes:
                        index += skipped <= index
                    items.append(self[index])
            return items

        return Paged(self._length - len(indexes), fetch) if indexes else self

    def __iter__(self) -> Iterator[T]:
        return (self[index] for index in range(self._length))
