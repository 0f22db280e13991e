"""Rounding many bills so that nobody's balance drifts from the exact fraction.

Each odd cent goes to whoever has been rounded down most so far. That leaves earlier bills alone
when later ones are added, and nearly always keeps everyone within a cent or so. It can be led
astray when bills are shared by changing sets of people, so `finish` moves odd cents between
members until nobody is two minor units out.
"""

from collections import deque

from ledger_tui.model.entries.entry import ROUNDING_SCALE, Part
from ledger_tui.model.entries.split import Weights, apportion

# A little under two units, since every `Part.rounding` is itself cut short by up to one part.
_TOLERANCE = ROUNDING_SCALE * 199 // 100

# The index of a bill, and the members in it who pass an odd cent from the first to the second.
_Step = tuple[int, str, str]


class OddCents:
    """The shares of the bills of one currency."""

    def __init__(self) -> None:
        self._bills: list[list[Part]] = []
        self._rounded: dict[str, int] = {}

    def share(self, amount: int, weights: Weights) -> list[Part]:
        """The shares of the next bill. `finish` may still change this list."""
        parts = apportion(amount, weights, self._rounded)
        for member, _, _, rounding in parts:
            self._rounded[member] = self._rounded.get(member, 0) + rounding
        self._bills.append(parts)
        return parts

    def finish(self) -> None:
        astray = [member for member, drift in self._rounded.items() if abs(drift) > _TOLERANCE]
        if not astray:
            return
        bills_of: dict[str, list[tuple[int, int]]] = {member: [] for member in self._rounded}
        for index, parts in enumerate(self._bills):
            for position, part in enumerate(parts):
                if part.rounding:
                    bills_of[part.member].append((index, position))
        for member in astray:
            while abs(drift := self._rounded[member]) > _TOLERANCE:
                direction = 1 if drift > 0 else -1
                for index, giver, taker in self._chain(member, direction, bills_of):
                    self._shift(index, giver, -direction)
                    self._shift(index, taker, direction)

    def _chain(
        self, start: str, direction: int, bills_of: dict[str, list[tuple[int, int]]]
    ) -> list[_Step]:
        """The shortest way to pass a cent from `start` to someone who is out the other way.

        In one bill, a member rounded up can swap with one rounded down. The search cannot fail:
        in each bill, the people it reaches include either none who were rounded up or all who
        were rounded down, so their drifts sum to at most zero, while that of `start` is above.
        """
        reached: dict[str, _Step | None] = {start: None}
        searched: set[int] = set()
        queue = deque([start])
        while True:
            giver = queue.popleft()
            # The latest first: the older a bill, the likelier that it was imported before.
            for index, position in reversed(bills_of[giver]):
                parts = self._bills[index]
                if parts[position].rounding * direction <= 0 or index in searched:
                    continue
                searched.add(index)
                for taker, _, _, rounding in parts:
                    if rounding * direction < 0 and taker not in reached:
                        reached[taker] = (index, giver, taker)
                        if self._rounded[taker] * direction < 0:
                            return _steps_to(taker, reached)
                        queue.append(taker)

    def _shift(self, index: int, member: str, units: int) -> None:
        parts, change = self._bills[index], units * ROUNDING_SCALE
        position = next(place for place, part in enumerate(parts) if part.member == member)
        _, paid, share, rounding = parts[position]
        parts[position] = Part(member, paid, share + units, rounding + change)
        self._rounded[member] += change


def _steps_to(member: str, reached: dict[str, _Step | None]) -> list[_Step]:
    steps = []
    while step := reached[member]:
        steps.append(step)
        member = step[1]
    return steps
