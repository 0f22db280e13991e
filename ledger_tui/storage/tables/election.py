"""Choosing which version of a key to show, when several copies have changed it.

The choice depends only on the set of versions, and not on the order in which they arrived. That is
why copies are equal once they have synced.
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
    """Its change's time and id. The latest is shown, and the others are kept as rivals."""
    imported: bool = False
    yields: bool = False


def elect(
    versions: Sequence[Candidate], agree: Callable[[Candidate, Candidate], bool]
) -> dict[int, Role]:
    """By change number, the role of each version that no other replaces."""
    replaced = {change for version in versions for change in version.replaces}
    heads = [version for version in versions if version.change not in replaced]
    roles = {head.change: Role.ECHO for head in heads}
    heads = [head for head in heads if not head.yields] or heads
    firsts = [version for version in versions if not version.replaces]
    if len(firsts) > 1:
        # Several copies created this key. If one undoes that, the others' versions remain.
        heads = [head for head in heads if not head.withdrawn] or heads
        if any(head.replaces for head in heads):
            # If one edits or deletes its version, that applies to the others' equal ones too.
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
    """Whether it is a payment, conversion or rounding.

    One copy may delete such an entry as premature, while another rightly records it later.
    """
    return isinstance(value, Entry) and (value.kind is Kind.PAYMENT or value.kind.is_adjustment)


def _gist(value: Value) -> object:
    """What two records of one event have in common. Members are left out, as they can be merged."""
    if isinstance(value, Entry):
        return value.kind, value.currency.code, value.currency.whole_units(value.total)
    return value


def entries_agree(one: Entry, other: Entry, aliases: Mapping[str, str], both_first: bool) -> bool:
    """Whether two versions of an entry are alike enough to need no question.

    They may differ in odd cents, which depend on the order of the names. With `both_first`, two
    copies each created the entry, so the date, note and category may differ too.
    """
    if one.currency.code != other.currency.code:
        return False
    currency = max(one.currency, other.currency, key=lambda each: each.decimals)
    one, other = (each.in_currency(currency).with_members(aliases) for each in (one, other))
    if not both_first and one.particulars != other.particulars:
        return False
    if one.kind is Kind.PAYMENT and abs(one.date - other.date) > _SAME_PAYMENT_WITHIN:
        return False
    gaps = Counter({part.member: part.net for part in one.parts})
    gaps.subtract({part.member: part.net for part in other.parts})
    is_exact = not both_first and Split.EXACT in (one.as_typed().split, other.as_typed().split)
    allowed = 0 if is_exact else 1
    return _gist(one) == _gist(other) and all(abs(gap) <= allowed for gap in gaps.values())
