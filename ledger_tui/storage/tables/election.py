"""Which version of a key is shown, when copies have changed it without seeing each other.

The answer depends on the set of versions alone, never on the order in which they arrived. That is
why copies that have met are equal.
"""

import datetime
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

from ledger_tui.model.entries.entry import Entry, Kind, Split

# Two people who mark the same line paid further apart than this may mean two payments.
_SAME_PAYMENT_WITHIN = datetime.timedelta(days=14)

Value = Entry | str | None
"""An entry, any other key's JSON, or None for a key that is deleted."""


class Role(StrEnum):
    SHOWN = "shown"
    RIVAL = "rival"
    """Nothing replaces it, and it differs from the one shown: someone has to choose."""
    ECHO = "echo"
    """Nothing replaces it, but it only repeats what another version did."""
    REPLACED = "replaced"


class Candidate(NamedTuple):
    change: int
    replaces: tuple[int, ...]
    withdrawn: bool
    value: Value
    rank: tuple[str, str]
    """Its change's time and id. A wrong clock can pick the one shown, but loses no rival."""
    imported: bool = False
    yields: bool = False


def elect(
    versions: Sequence[Candidate], agree: Callable[[Candidate, Candidate], bool]
) -> dict[int, Role]:
    """The role of each version that nothing replaces, by its change."""
    replaced = {change for version in versions for change in version.replaces}
    heads = [version for version in versions if version.change not in replaced]
    roles = {head.change: Role.ECHO for head in heads}
    heads = [head for head in heads if not head.yields] or heads
    firsts = [version for version in versions if not version.replaces]
    if len(firsts) > 1:
        # Several copies made the same thing. One that takes its own back leaves the others'.
        heads = [head for head in heads if not head.withdrawn] or heads
        if any(head.replaces for head in heads):
            # And one that edits or deletes its own has done so to all that were like it.
            earlier = [first.value for first in firsts if first.change in replaced]
            overtaken = [_gist(value) for value in earlier if not _settles(value)]
            heads = [head for head in heads if head.replaces or _gist(head.value) not in overtaken]
    heads.sort(key=lambda head: (head.value is not None, head.rank), reverse=True)
    distinct = heads[:1]
    for head in heads[1:]:
        if not any(agree(head, other) for other in distinct):
            distinct.append(head)
    return roles | {head.change: Role.RIVAL for head in distinct} | {heads[0].change: Role.SHOWN}


def _settles(value: Value) -> bool:
    """Such an entry may have been deleted as premature, and rightly made later on another copy."""
    return isinstance(value, Entry) and (value.kind is Kind.PAYMENT or value.kind.is_adjustment)


def _gist(value: Value) -> object:
    """What two copies' bookings of one event share. It names no member, as merges come and go."""
    if isinstance(value, Entry):
        return value.kind, value.currency.code, value.currency.whole_units(value.total)
    return value


def entries_agree(one: Entry, other: Entry, aliases: Mapping[str, str], both_first: bool) -> bool:
    """Whether nobody needs to choose between two versions of an entry.

    They may differ in odd cents, which follow the order of the names. Two first versions are one
    event, booked twice, and may differ in their words too.
    """
    if one.currency.code != other.currency.code:
        return False
    currency = max(one.currency, other.currency, key=lambda each: each.decimals)
    one, other = (each.in_currency(currency).with_members(aliases) for each in (one, other))
    words = [(each.kind, each.date, each.note, each.category) for each in (one, other)]
    if not both_first and words[0] != words[1]:
        return False
    if one.kind is Kind.PAYMENT and abs(one.date - other.date) > _SAME_PAYMENT_WITHIN:
        return False
    gaps = Counter({part.member: part.net for part in one.parts})
    gaps.subtract({part.member: part.net for part in other.parts})
    is_exact = not both_first and Split.EXACT in (one.as_typed().split, other.as_typed().split)
    return _gist(one) == _gist(other) and all(abs(gap) <= 1 - is_exact for gap in gaps.values())
