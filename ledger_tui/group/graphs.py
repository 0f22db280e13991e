"""One DebtGraph for each currency, kept in step with the group's balances."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import arcs_of, parts_moving
from ledger_tui.model.money import Currency

if TYPE_CHECKING:
    from ledger_tui.engine import DebtGraph


class LiveGraphs:
    def __init__(self, standing: Standing) -> None:
        self._standing = standing
        self._graphs: dict[Currency, DebtGraph[str]] = {}

    def graph(self, currency: Currency) -> DebtGraph[str]:
        if currency not in self._graphs:
            from ledger_tui.engine import DebtGraph  # Recording from the shell needs none.

            # The engine's D is what a node must pay: the opposite of a balance.
            nets = self._standing.nets(currency)
            debts = {node: -nets.get(node, 0) for node in self._standing.nodes}
            self._graphs[currency] = DebtGraph.from_debts(debts)
        return self._graphs[currency]

    def follow(self, new: Standing) -> None:
        """Drive the graphs to `new`, with InsertNode, InsertArc and RemoveNode.

        The arcs come from how the balances moved, so a loan is exactly its own arc, and an undo,
        an import, a household or another copy's work needs no code of its own.
        """
        old, self._standing = self._standing, new
        for currency, graph in list(self._graphs.items()):
            if new.currencies.get(currency.code) != currency:
                del self._graphs[currency]
                continue
            for node in new.nodes:
                if node not in graph:
                    graph.insert_node(node)
            moved = Counter(new.nets(currency))
            moved.subtract(old.nets(currency))
            for debtor, creditor, amount in arcs_of(parts_moving(moved)):
                graph.insert_arc(debtor, creditor, amount)
            for gone in set(old.nodes) - set(new.nodes):
                graph.remove_node(gone)
