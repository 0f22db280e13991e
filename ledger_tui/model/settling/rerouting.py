"""Changing who pays whom within a circle, so that it has more of the pairs that people know.

A circle's lines form a tree. One more line closes a ring, and moving money round that ring empties
another line, so the circle settles the same balances in no more transfers.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ledger_tui.model.settling.agreed_plan import Pair


def towards(
    wanted: Sequence[Pair], circle: Iterable[tuple[str, str, int]]
) -> list[tuple[str, str, int]]:
    """Bring in each wanted pair that pushes out no other wanted pair."""
    lines = {(sender, receiver): amount for sender, receiver, amount in circle}
    senders, receivers = {pair[0] for pair in lines}, {pair[1] for pair in lines}
    possible = dict.fromkeys(p for p in wanted if p[0] in senders and p[1] in receivers)
    is_better = True
    while is_better:
        is_better = False
        for pair in possible:
            if pair in lines or not (path := _path(lines, *pair)):
                continue
            shrinking, growing = path[::2], path[1::2]
            moved = min(lines[each] for each in shrinking)
            if any(lines[each] == moved and each in possible for each in shrinking):
                continue
            lines |= {each: lines[each] - moved for each in shrinking}
            lines |= {each: lines[each] + moved for each in growing}
            lines = {each: amount for each, amount in lines.items() if amount} | {pair: moved}
            is_better = True
    return [(sender, receiver, amount) for (sender, receiver), amount in lines.items()]


def _path(lines: Mapping[Pair, int], start: str, end: str) -> list[Pair]:
    """The lines that lead from one person to another, whichever way each is paid."""
    touching = defaultdict(list)
    for pair in lines:
        touching[pair[0]].append((pair[1], pair))
        touching[pair[1]].append((pair[0], pair))
    paths: dict[str, list[Pair]] = {start: []}
    ahead = [start]
    while ahead and end not in paths:
        node = ahead.pop()
        for other, pair in touching[node]:
            if other not in paths:
                paths[other] = [*paths[node], pair]
                ahead.append(other)
    return paths.get(end, [])
