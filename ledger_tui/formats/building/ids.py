"""The ids of a file's rows and people, by which a group knows what it has imported before.

Groups on disk hold these ids. A change here, or to what a reader passes to `RowIds.next`, makes
every file that was imported look new.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from hashlib import blake2b

from ledger_tui.model.text import fold_for_id


@lru_cache(maxsize=4096)
def member_id_for(name: str) -> str:
    """The same name gets the same member id in every file, and so outlasts a rename."""
    return blake2b(fold_for_id(name).encode(), digest_size=8).hexdigest()


def in_id(amounts: Mapping[str, object]) -> list[str]:
    """Members' amounts as they stand in an id, whatever their order in the file."""
    return sorted([f"{member}:{amount}" for member, amount in amounts.items()])


def weights_in_id(weights: Iterable[tuple[str, Decimal]]) -> list[str]:
    """The same for their weights, where a weight of 1 goes unsaid."""
    return sorted([member if weight == 1 else f"{member}:{weight}" for member, weight in weights])


class RowIds:
    def __init__(self) -> None:
        self._occurrences: dict[bytes, int] = {}

    def next(self, *meaning: object) -> str:
        """The id of a row that means this, counting the rows before it that meant the same."""
        # NUL cannot occur in cleaned text, and `str` of these values is the same in every Python.
        digest = blake2b("\0".join(map(str, meaning)).encode(), digest_size=16).digest()
        count = self._occurrences[digest] = self._occurrences.get(digest, 0) + 1
        return blake2b(b"%b%d" % (digest, count), digest_size=16).hexdigest()
