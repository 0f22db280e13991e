"""A member who is leaving. Nothing is recorded until each of their currencies has a choice."""

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Choice


def is_in_plan(standing: Standing, member: str, currency: Currency) -> bool:
    """A treasurer is, even with no balance of their own."""
    node, nets = standing.node_of(member), standing.nets(currency)
    return node in nets or (bool(nets) and node == standing.treasurer(currency))


def unsettled_in(group: Group, member: str, shown: Currency) -> list[Currency]:
    """The currencies whose plans a member or their household is in, the one on show first."""
    standing = group.standing
    owed_in = [each for each in standing.in_use if is_in_plan(standing, member, each)]
    return sorted(owed_in, key=lambda each: each != shown)


class Departure:
    def __init__(self, group: Group, member: str, began_in: Currency) -> None:
        self._group, self._standing, self._member = group, group.standing, member
        self._chosen: dict[Currency, Choice] = {}
        self.began_in = began_in

    def is_for(self, member: str) -> bool:
        """Whether the choices so far are this member's, and still fit the balances."""
        return member == self._member and self._group.standing is self._standing

    def choose(self, currency: Currency, choice: Choice) -> Currency | None:
        """Note a choice, and give the next currency that needs one."""
        self._chosen[currency] = choice
        owed_in = unsettled_in(self._group, self._member, currency)
        return next((each for each in owed_in if each not in self._chosen), None)

    def record(self, *, whole_circle: bool) -> str:
        return self._group.plans.leave(self._member, self._chosen, whole_circle=whole_circle)
