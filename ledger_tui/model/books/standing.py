"""Where a group stands at one moment: its members, currencies and balances."""

import difflib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from ledger_tui.model.entries.entry import Debt, Entry, netted
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency, currency_named
from ledger_tui.model.settling.agreement import Agreement
from ledger_tui.model.settling.settlement import WayOut
from ledger_tui.model.text import fold


@dataclass(frozen=True)
class Standing:
    revision: int
    """Grows with every change, undo and redo."""
    currency: Currency
    members: Mapping[str, Member]
    """By id, in the order of joining, with those who left."""
    currencies: Mapping[str, Currency]
    entry_counts: Mapping[str, int]
    balances_by_code: Mapping[str, Mapping[str, int]]
    """For each currency code, the balances that are not zero."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """For the id of someone who was merged, the id of who they became."""
    rules: Sequence[Rule] = ()
    agreements: Mapping[str, Agreement] = field(default_factory=dict)
    """By currency code, including plans that are over. `agreed` returns only one that stands."""
    change_id: str = ""
    """The newest change's id, which tells apart two copies at the same revision."""

    @property
    def entry_count(self) -> int:
        return sum(self.entry_counts.values())

    @cached_property
    def in_use(self) -> list[Currency]:
        """The currencies that have entries, the group's own first; with no entries, just that."""
        codes = [code for code, count in self.entry_counts.items() if count]
        codes.sort(key=lambda code: (code != self.currency.code, code))
        return [self.currencies[code] for code in codes] or [self.currency]

    @cached_property
    def current(self) -> list[Member]:
        return [member for member in self.members.values() if not member.left]

    @cached_property
    def listed(self) -> list[Member]:
        """The current members, and anyone who has left but still has a balance."""
        return [m for m in self.members.values() if not m.left or self.is_unsettled(m.id)]

    @cached_property
    def by_name(self) -> dict[str, Member]:
        """Members by folded name. A merged member's name finds the member they were merged into."""
        everyone = self.members.values()
        merged = {fold(name): member for member in everyone for name in member.other_names}
        return merged | {fold(member.name): member for member in everyone}

    @cached_property
    def households(self) -> dict[str, list[Member]]:
        """Those who settle as one, under the id of the one who pays. That member comes first.

        If the chosen head has left, the first member who has not stands in for them.
        """
        chosen: dict[str, list[Member]] = {}
        for member in self.members.values():
            if head := member.settles_with:
                chosen.setdefault(head, [self.members[head]]).append(member)
        ordered = (sorted(each, key=lambda member: member.left) for each in chosen.values())
        return {household[0].id: household for household in ordered}

    @cached_property
    def _heads(self) -> dict[str, str]:
        return {each.id: head for head, members in self.households.items() for each in members[1:]}

    @cached_property
    def nodes(self) -> list[str]:
        """The nodes of the borrowing graph: the listed members, with one for each household."""
        return list(dict.fromkeys(self.node_of(member.id) for member in self.listed))

    @cached_property
    def gone(self) -> tuple[str, ...]:
        """The members who have left, except those whose household still has someone here."""
        return tuple(member for member in self.members if self.members[self.node_of(member)].left)

    def settles_with(self, member: str) -> str:
        """Who now pays and is paid for this member. Empty if they do so themselves."""
        return self._heads.get(member, "")

    def node_of(self, member: str) -> str:
        """Who pays and is paid for this member: their household's head, or themselves."""
        return self._heads.get(member, member)

    def partners(self, head: str) -> list[Member]:
        """The listed members for whom this one pays."""
        others = self.households.get(head, ())[1:]
        return [each for each in others if not each.left or self.is_unsettled(each.id)]

    def node_name(self, member: str) -> str:
        """`Ana`, or `Ana (with Ben)` for the head of a household."""
        others = ", ".join(each.name for each in self.partners(member))
        return f"{self.name(member)} (with {others})" if others else self.name(member)

    def nets(self, currency: Currency) -> Mapping[str, int]:
        """What a plan must clear: the balances with each household's added up. None is zero."""
        return self.by_node(self.balances(currency))

    def by_node(self, balances: Mapping[str, int]) -> Mapping[str, int]:
        if not self.households:
            return balances
        nets: Counter[str] = Counter()
        for member, balance in balances.items():
            nets[self.node_of(member)] += balance
        return {node: net for node, net in nets.items() if net}

    def name(self, member: str) -> str:
        # A list may read a row a moment before the app notices the member who came with it.
        return self.members[member].name if member in self.members else "…"

    def namer(self, newcomers: Iterable[Member]) -> Callable[[str], str]:
        """`name`, which also knows some people who are about to join."""
        names = {member.id: member.name for member in newcomers}
        return lambda member: names.get(member) or self.name(self.aliases.get(member, member))

    def debts_by_node(self, debts: Sequence[Debt]) -> Sequence[Debt]:
        """Direct debts with each household as one."""
        if not self.households:
            return debts
        return netted((self.node_of(one), self.node_of(other), n) for one, other, n in debts)

    def ids_of(self, member: str) -> list[str]:
        """Every id under which stored entries name this member."""
        return [member, *(alias for alias, now in self.aliases.items() if now == member)]

    def restated(self, entry: Entry) -> Entry:
        """A stored entry, rewritten with the group's present member ids and decimals."""
        currency = self.currencies.get(entry.currency.code, entry.currency)
        if currency.decimals > entry.currency.decimals:
            entry = entry.in_currency(currency)
        return entry.with_members(self.aliases)

    def agreed(self, currency: Currency) -> Agreement | None:
        agreement = self.agreements.get(currency.code)
        return agreement if agreement and agreement.stands else None

    def is_plan_replaced(self, currency: Currency, way: WayOut) -> bool:
        """Whether leaving in this way gives the others a new plan in place of an agreed one."""
        return bool(self.agreed(currency) and way.lines and not way.keeps_plan)

    def treasurer(self, currency: Currency) -> str:
        """The node through which the agreed plan goes, if it has one."""
        agreement = self.agreed(currency)
        return self.node_of(agreement.plan.treasurer) if agreement else ""

    def absent_from(self, rule: Rule) -> list[str]:
        """The names of those in a rule who have left. Its bills wait while there are any."""
        members = [self.members.get(member) for member in rule.terms.members]
        return [m.name if m else "someone" for m in members if m is None or m.left]

    def rules_naming(self, member: str) -> list[Rule]:
        """The rules that name this member and have not ended."""
        return [rule for rule in self.rules if rule.next_date and member in rule.members_to_come]

    def balances(self, currency: Currency) -> Mapping[str, int]:
        return self.balances_by_code.get(currency.code, {})

    def balance(self, member: str, currency: Currency) -> int:
        return self.balances(currency).get(member, 0)

    def balances_without(self, debt: Debt, currency: Currency) -> dict[str, int]:
        """Where the two sides of a debt would stand if it were forgiven."""
        return {
            debt.debtor: self.balance(debt.debtor, currency) + debt.amount,
            debt.creditor: self.balance(debt.creditor, currency) - debt.amount,
        }

    def others_unsettled(self, currency: Currency) -> list[Currency]:
        return [each for each in self.in_use if each != currency and self.nets(each)]

    def is_unsettled(self, member: str) -> bool:
        return any(member in by_member for by_member in self.balances_by_code.values())

    def find(self, name: str) -> Member | None:
        return self.by_name.get(fold(name))

    def member_named(self, name: str, field: str = "name") -> Member:
        if member := self.find(name):
            return member
        close = difflib.get_close_matches(fold(name), self.by_name, n=1)
        guess = f" Did you mean {self.by_name[close[0]].name}?" if close else ""
        raise LedgerError(f"{excerpt(name)} is not a member.{guess}", field)

    def currency_named(self, code: str) -> Currency:
        """The currency as this group counts it. No code means the group's own."""
        code = code.strip().upper()
        if not code:
            return self.currency
        currency = self.currencies.get(code) or currency_named(code)
        return self.currencies.get(currency.code, currency)
