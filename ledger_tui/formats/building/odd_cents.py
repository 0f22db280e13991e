"""Rounding many bills so that nobody's balance drifts from the exact fraction.

Each odd cent goes to whoever has been rounded down most so far. That leaves earlier bills alone
when later ones are added, and nearly always keeps everyone within a cent or so. It can be led
astray when bills are shared by changing sets of people, so `finish` moves odd cents between
members until nobody is two minor units out.
"""

from array import array
from collections import defaultdict, deque
from collections.abc import Mapping, MutableSequence, Sequence
from typing import NamedTuple

from ledger_tui.model.entries.entry import ROUNDING_SCALE
from ledger_tui.model.entries.split import Weights, apportion
from ledger_tui.model.limits import MAX_MEMBERS
from ledger_tui.model.money import Currency

# A little under two units, since every `Part.rounding` is itself cut short by up to one part.
_TOLERANCE = ROUNDING_SCALE * 199 // 100

# The index of a bill, and the members in it who pass an odd cent from the first to the second.
_Handover = tuple[int, str, str]


class Shares(NamedTuple):
    """For each member of a bill, their `Part.share` and `Part.rounding`."""

    members: tuple[str, ...]
    amounts: MutableSequence[int]
    roundings: MutableSequence[int]


class OddCents:
    """Shares out the bills of one currency. `finish` may still change the shares it has given."""

    def __init__(self, currency: Currency) -> None:
        self._currency = currency
        self._bills: list[Shares] = []
        self._drifts: defaultdict[str, int] = defaultdict(int)

    def share(self, amount: int, weights: Weights) -> Shares:
        members, _, amounts, roundings = zip(*apportion(amount, weights, self._drifts), strict=True)
        self._currency.check_size(max(map(abs, amounts)))
        return self._kept(Shares(members, array("q", amounts), array("q", roundings)))

    def share_evenly(self, amount: int, members: tuple[str, ...]) -> Shares:
        """The same as `share` with equal weights, and ten times as fast."""
        count = len(members)
        each, odd = divmod(amount, count)
        amounts = array("q", [each]) * count
        roundings = array("q", [-(odd * ROUNDING_SCALE // count)]) * count
        drifts = list(map(self._drifts.__getitem__, members))
        for position in sorted(range(count), key=drifts.__getitem__)[:odd]:
            amounts[position] += 1
            roundings[position] += ROUNDING_SCALE
        return self._kept(Shares(members, amounts, roundings))

    def _kept(self, shares: Shares) -> Shares:
        if any(shares.roundings):
            drifts = self._drifts
            for member, rounding in zip(shares.members, shares.roundings, strict=True):
                drifts[member] += rounding
            self._bills.append(shares)
        return shares

    def finish(self) -> None:
        astray = [member for member, drift in self._drifts.items() if abs(drift) > _TOLERANCE]
        places = self._rounded_places() if astray else {}
        for member in astray:
            while abs(drift := self._drifts[member]) > _TOLERANCE:
                direction = 1 if drift > 0 else -1
                for index, giver, taker in self._chain(member, direction, places):
                    self._shift(index, giver, -direction)
                    self._shift(index, taker, direction)
        self._bills.clear()

    def _rounded_places(self) -> Mapping[str, Sequence[int]]:
        """Where each member was rounded: the bill's index and their position, as one number."""
        places = {member: array("q") for member in self._drifts}
        for index, (members, _, roundings) in enumerate(self._bills):
            for position, rounding in enumerate(roundings):
                if rounding:
                    places[members[position]].append(index * MAX_MEMBERS + position)
        return places

    def _chain(
        self, start: str, direction: int, places: Mapping[str, Sequence[int]]
    ) -> list[_Handover]:
        """The shortest way to pass a cent from `start` to someone who is out the other way.

        In one bill, a member rounded up can swap with one rounded down. The search cannot fail:
        in each bill, the people it reaches include either none who were rounded up or all who
        were rounded down, so their drifts sum to at most zero, while that of `start` is above.
        """
        reached: dict[str, _Handover | None] = {start: None}
        searched: set[int] = set()
        queue = deque([start])
        while True:
            giver = queue.popleft()
            # The latest first: the older a bill, the likelier that it was imported before.
            for place in reversed(places[giver]):
                index, position = divmod(place, MAX_MEMBERS)
                members, _, roundings = self._bills[index]
                if roundings[position] * direction <= 0 or index in searched:
                    continue
                searched.add(index)
                for taker, rounding in zip(members, roundings, strict=True):
                    if rounding * direction < 0 and taker not in reached:
                        reached[taker] = (index, giver, taker)
                        if self._drifts[taker] * direction < 0:
                            return _steps_to(taker, reached)
                        queue.append(taker)

    def _shift(self, index: int, member: str, units: int) -> None:
        members, amounts, roundings = self._bills[index]
        position = members.index(member)
        amounts[position] += units
        roundings[position] += units * ROUNDING_SCALE
        self._drifts[member] += units * ROUNDING_SCALE


def _steps_to(member: str, reached: dict[str, _Handover | None]) -> list[_Handover]:
    steps = []
    while step := reached[member]:
        steps.append(step)
        member = step[1]
    return steps
