"""One DebtGraph for each currency, kept in step with the group's balances."""

import datetime

from ledger_tui.engine import DebtGraph
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind, Part
from ledger_tui.model.money import Currency


class Structures:
    def __init__(self, standing: Standing) -> None:
        self._standing = standing
        self._graphs: dict[Currency, DebtGraph[str]] = {}

    def graph(self, currency: Currency) -> DebtGraph[str]:
        if currency not in self._graphs:
            self._graphs[currency] = graph_of(self._standing, currency)
        return self._graphs[currency]

    def follow(self, new: Standing) -> None:
        """Drive the graphs to `new`, with InsertNode, InsertArc and RemoveNode.

        The arcs come from how the balances moved, so a loan is exactly its own arc, and an undo,
        an import or another window's work needs no code of its own.
        """
        old, self._standing = self._standing, new
        were_listed = {member.id for member in old.listed}
        are_listed = {member.id for member in new.listed}
        for currency, graph in list(self._graphs.items()):
            if new.currencies.get(currency.code) != currency:
                del self._graphs[currency]
                continue
            for member in new.listed:
                if member.id not in were_listed:
                    graph.insert_node(member.id)
            for debtor, creditor, amount in _movement(old, new, currency).debts():
                graph.insert_arc(debtor, creditor, amount)
            for gone in were_listed - are_listed:
                graph.remove_node(gone)


def graph_of(standing: Standing, currency: Currency) -> DebtGraph[str]:
    # The engine's D is what a member must pay: the opposite of a balance.
    balances = standing.balances(currency)
    return DebtGraph.from_debts({m.id: -balances.get(m.id, 0) for m in standing.listed})


def _movement(old: Standing, new: Standing, currency: Currency) -> Entry:
    before, after = old.balances(currency), new.balances(currency)
    parts = tuple(
        Part(member, after.get(member, 0), before.get(member, 0))
        for member in {**before, **after}
        if before.get(member) != after.get(member)
    )
    return Entry(Kind.OPENING, datetime.date.min, currency, parts)
