"""The plan that a group agreed on, as it is stored and as it travels to every copy."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.member import derived_id
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line

WAITING_KINDS = (Kind.EXPENSE, Kind.LOAN, Kind.GAME)
"""What a plan up to a date leaves out after that date. Payments always count."""

Pair = tuple[str, str]
"""A sender and a receiver."""


@dataclass(frozen=True, slots=True)
class Coverage:
    """Which entries a plan settles: those that the copy which agreed it had at the time.

    It is given as a set of changes instead of a time, so it means the same on every copy.
    """

    seen: Mapping[str, int] | None = None
    """For each strand, the step up to which that copy had every change. See clock.py.

    Storing a plan that has None fills in this and the next two.
    """
    strays: tuple[tuple[str, int], ...] = ()
    """The strand and step of each change that it had received out of order, beyond `seen`."""
    booked_to: Mapping[str, datetime.date] = field(default_factory=dict)
    """How far each rule had booked. Its bills are not changes, so `seen` does not cover them."""
    excluded: tuple[str, ...] = ()
    """The ids of entries that were saved together with the plan, but come after it."""


@dataclass(frozen=True, slots=True)
class AgreedPlan:
    currency: Currency
    lines: tuple[Line, ...]
    treasurer: str = ""
    remarks: tuple[str, ...] = ()
    id: str = ""
    """The same on copies that agree the same lines for the same entries. Empty in format 2."""
    date: datetime.date | None = None
    replaces: datetime.date | None = None
    """The date of the plan whose place it took."""
    up_to: datetime.date | None = None
    lower_bound: int = 0
    coverage: Coverage = field(default_factory=Coverage)
    heads: Mapping[str, str] = field(default_factory=dict)
    """Who paid for whom at the time. A partner's payment still counts if the household parts."""
    gone: tuple[str, ...] = ()
    """Those who had left. They settled all their entries on leaving, so `up_to` leaves none out."""
    closed: tuple[Pair, ...] = ()
    """The lines that someone settled in another way when they left."""

    @property
    def members(self) -> set[str]:
        """Everyone named in the plan."""
        pairs = (*(line.pair for line in self.lines), *self.heads.items(), *self.closed)
        return {self.treasurer, *self.gone, *(each for pair in pairs for each in pair)} - {""}

    def payment_id(self, line: Line) -> str:
        """The id for the payment of a whole line, which is the same on every copy."""
        amount = self.currency.whole_units(line.amount).as_integer_ratio()
        return derived_id("line", self.id, *line.pair, amount)[:16]

    def is_same_as(self, other: "AgreedPlan") -> bool:
        """Whether two copies' plans are alike enough to need no question."""
        ours, theirs = (sorted(line[1:] for line in each.lines) for each in (self, other))
        same_terms = (self.currency, self.treasurer) == (other.currency, other.treasurer)
        return self.id == other.id != "" or (same_terms and ours == theirs)

    def in_currency(self, currency: Currency) -> "AgreedPlan":
        """The same amounts, in a currency that has enough decimals for them."""
        new, old = currency.unit, self.currency.unit
        lines = tuple(line._replace(amount=line.amount * new // old) for line in self.lines)
        return replace(self, currency=currency, lines=lines)

    def among(self, members: Collection[str]) -> "AgreedPlan":
        """Without anyone who has been removed from the group."""
        if not (removed := self.members.difference(members)):
            return self
        return replace(
            self,
            lines=tuple(line for line in self.lines if removed.isdisjoint(line.pair)),
            lower_bound=0,
            heads=dict(filter(removed.isdisjoint, self.heads.items())),
            gone=tuple(member for member in self.gone if member not in removed),
            closed=tuple(filter(removed.isdisjoint, self.closed)),
        )

    def with_members(self, ids: Mapping[str, str]) -> "AgreedPlan":
        """A copy with member ids replaced. A line between two who become one is dropped."""
        if ids.keys().isdisjoint(self.members):
            return self

        def new(member: str) -> str:
            return ids.get(member, member)

        lines = (Line(circle, new(one), new(other), n) for circle, one, other, n in self.lines)
        people = {each for line in self.lines for each in line.pair}
        return replace(
            self,
            lines=tuple(line for line in lines if line.sender != line.receiver),
            treasurer=new(self.treasurer),
            lower_bound=self.lower_bound if len(set(map(new, people))) == len(people) else 0,
            heads={new(member): new(head) for member, head in self.heads.items()},
            gone=tuple(map(new, self.gone)),
            closed=tuple((new(one), new(other)) for one, other in self.closed),
        )
