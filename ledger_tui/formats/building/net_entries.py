"""Entries from files that give each person's net: balances, card nights and Splitwise's bills."""

import math
from collections.abc import Mapping, Sequence

from ledger_tui.formats.building.builder import Builder, FinePart
from ledger_tui.formats.building.ids import in_id
from ledger_tui.formats.tables.cell_currencies import fine_step, fine_text
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.read_options import ABSORB
from ledger_tui.model.errors import excerpt, listed
from ledger_tui.model.text import fold


def expense_parts(
    cost: int, nets: Sequence[tuple[str, int]], code: str, builder: Builder
) -> list[FinePart]:
    """Whoever gained paid, and the part of the cost that nobody owes was their own share."""
    sign = -1 if cost < 0 else 1
    payers = [pair for pair in nets if pair[1] * sign > 0]
    others = [(who, 0, -net) for who, net in nets if net * sign < 0]
    own_shares = abs(cost) - sum(net * sign for _, net in payers)
    if own_shares < 0:
        builder.source.warn("The cost is less than what people owe for it, so it was raised.")
        own_shares = 0
    if not payers:
        builder.source.warn(
            "Nobody owes anything for this, so the file does not show whose it was. "
            "It is kept with everyone paying for themselves."
        )
        payers = list(nets)
    step = math.gcd(fine_step(builder.currencies.usual(code)), own_shares)
    each, odd = divmod(own_shares // step, len(payers))
    shares = [(who, net, sign * step * (each + (at < odd))) for at, (who, net) in enumerate(payers)]
    return [(who, net + share, share) for who, net, share in shares if share or net] + others


class Nets:
    """What each member gained in one entry, and what they put in if that is known."""

    def __init__(self) -> None:
        self.nets: dict[str, int] = {}
        self.gap = 0
        """How far the nets are from adding up to zero."""
        self._buy_ins: dict[str, int] = {}

    def add(self, member: str, net: int, buy_in: int = 0) -> None:
        self.nets[member] = self.nets.get(member, 0) + net
        self._buy_ins[member] = self._buy_ins.get(member, 0) + buy_in
        self.gap += net

    def add_all(self, other: "Nets") -> None:
        for member, net in other.nets.items():
            self.add(member, net, other._buy_ins[member])

    def meaning(self) -> list[str]:
        """For the entry's id. Taken before `absorb`, it does not depend on that option."""
        return in_id({member: net for member, net in self.nets.items() if net})

    def parts(self) -> list[FinePart]:
        """A cash-out is what was paid, and a buy-in is the share. Neither is ever negative."""
        parts = []
        for member, net in self.nets.items():
            share = max(self._buy_ins[member], -net, 0)
            if share or net:
                parts.append((member, share + net, share))
        return parts

    def absorb(
        self, what: str, code: str, builder: Builder, other_names: Mapping[str, str] = {}
    ) -> None:
        """Bring the nets to zero as the option `absorb` says, or refuse them.

        `what` begins the message, and `other_names` has member ids by folded name.
        """
        if not (gap := self.gap):
            return
        source, wanted = builder.source, builder.source.options.absorb
        problem = f"{what} add up to {f'{fine_text(gap)} {code}'.rstrip()} instead of zero."
        if not wanted:
            raise source.refusal(
                problem,
                SetOption(ABSORB, "If the table is right, and someone is to take the difference"),
            )
        if fold(wanted) == "all":
            takers, whom = list(self.nets), "everyone evenly"
        elif taker := builder.roster.find(wanted) or other_names.get(fold(wanted)):
            takers, whom = [taker], excerpt(wanted)
        else:
            names = listed([member.name for member in builder.roster.members], 20)
            raise source.refusal(
                f"{problem} Nobody in the file is called {excerpt(wanted)}. It names {names}.",
                SetOption(ABSORB, "To choose one of them, or all"),
            )
        step = fine_step(builder.currencies.usual(code))
        while gap % step:
            step //= 10
        each, odd = divmod(abs(gap) // step, len(takers))
        for position, taker in enumerate(takers):
            self.add(taker, (each + (position < odd)) * step * (-1 if gap > 0 else 1))
        source.warn(f"{problem} The difference is booked to {whom}.")
