"""One card for each person or household in a plan: what they pay or get, how, and why."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.sending.accounts import Account, sums_of


class Dues(NamedTuple):
    """One side of the plan for one currency."""

    currency: Currency
    pays: list[Line]
    gets: list[Line]
    reasons: list[tuple[str, int]]
    """They add up to `net`."""
    net: int


class Card(NamedTuple):
    node: str
    members: list[str]
    """Who it speaks for: the node, and anyone who settles with them."""
    dues: list[Dues]


def cards_of(
    standing: Standing, plans: Sequence[Settlement], accounts: Mapping[str, Mapping[str, Account]]
) -> list[Card]:
    """What is to be paid comes first, among the cards and on each; then the order of names."""
    cards: dict[str, Card] = {}
    for plan in plans:
        lines_of: dict[str, list[Line]] = defaultdict(list)
        for line in plan.lines:
            lines_of[line.sender].append(line)
            lines_of[line.receiver].append(line)
        for node, lines in lines_of.items():
            members = [each.id for each in standing.households.get(node, ())] or [node]
            theirs = [accounts.get(member, {}).get(plan.currency.code) for member in members]
            dues = _dues(node, lines, plan, sums_of(filter(None, theirs)))
            cards.setdefault(node, Card(node, members, [])).dues.append(dues)
    for card in cards.values():
        card.dues.sort(key=lambda dues: not dues.pays)
    return sorted(
        cards.values(),
        key=lambda card: (not card.dues[0].pays, standing.name(card.node).casefold()),
    )


def _dues(node: str, lines: list[Line], plan: Settlement, sums: list[tuple[str, int]]) -> Dues:
    pays = [line for line in lines if line.sender == node]
    gets = [line for line in lines if line.receiver == node]
    net = sum(line.amount for line in gets) - sum(line.amount for line in pays)
    # A plan that is only a preview has a rounding or a conversion that is not in the books.
    if unbooked := net - sum(amount for _, amount in sums):
        why = "Left for the next plan" if plan.left_out else "Rounding or exchange in this plan"
        sums = [*sums, (why, unbooked)]
    return Dues(plan.currency, pays, gets, sums, net)
