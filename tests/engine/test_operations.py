"""Random runs of all five operations, beside brute force and the paper's literal algorithm."""

from hypothesis import given, settings
from hypothesis import strategies as st

from . import brute_force
from .helpers import assert_best_choices, assert_clears, graph_of
from .paper import PaperGraph

NODES = 10
OPERATIONS = ["remove_node", "remove_arc", *["insert_arc"] * 6]
_node = st.integers(0, NODES - 1)
_step = st.tuples(st.sampled_from(OPERATIONS), _node, _node, st.integers(1, 9))


class Run:
    """The engine and the paper's algorithm, given the same operations."""

    def __init__(self) -> None:
        self.graph = graph_of([0] * NODES)
        self.paper = PaperGraph(NODES)

    @property
    def debts(self) -> dict[int, int]:
        return {node: debt for node, debt in enumerate(self.paper.debts) if node in self.graph}

    def apply(self, operation: str, u: int, v: int, amount: int) -> None:
        """A step that names a node which has left brings it back, by InsertNode."""
        if u not in self.graph:
            self.graph.insert_node(u)
        elif operation == "remove_node":
            self.remove_node(u)
        elif u == v or v not in self.graph:
            return
        elif operation == "insert_arc":
            self.graph.insert_arc(u, v, amount)
            self.paper.insert_arc(u, v, amount)
        elif operation == "remove_arc":
            self.graph.remove_arc(u, v)
            self.paper.remove_arc(u, v)

    def remove_node(self, u: int) -> None:
        choices = self.graph.removal_choices(u)
        assert_best_choices(choices, self.debts, u)
        if self.debts[u]:
            masks = {sum(1 << node for node in choice.members) for choice in choices}
            assert masks <= set(self.paper.removal_sets(u))
        transfers = self.graph.remove_node(u)
        assert transfers == choices[0].transfers
        assert u not in self.graph
        for sender, receiver, amount in transfers:
            self.paper.insert_arc(receiver, sender, amount)

    def check(self) -> None:
        graph, paper, debts = self.graph, self.paper, self.debts
        assert {node: graph.debt(node) for node in debts} == debts
        assert graph.active_count == paper.active.bit_count()
        count = brute_force.zero_sum_count(paper.debts)
        assert graph.count_zero_sums() == (count, True)
        assert count == len(paper.zero_sums())
        plan = graph.query(0)
        assert_clears(plan.transfers, debts)
        assert plan.optimal
        assert len(plan.transfers) == len(paper.query())
        assert len(plan.transfers) == brute_force.fewest_transfers(paper.debts)


@settings(max_examples=80)
@given(st.lists(_step, min_size=15, max_size=40), st.sampled_from([1, 1, 500, 2**62, 10**30]))
def test_every_step_agrees(steps: list[tuple[str, int, int, int]], unit: int) -> None:
    run = Run()
    for operation, u, v, amount in steps:
        run.apply(operation, u, v, amount * unit)
        run.check()
