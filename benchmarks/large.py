"""The stored groups of 30 to 1,000 members, each with ten seconds."""

from tests.engine.cases import LARGE_CASES, Case

from .measure import duration, graph_of, load_engine, outcome, print_table, timed
from .peers import debts_transfers, installed

TIME_LIMIT = 10


def run() -> None:
    load_engine()
    with_peer = installed("debts")
    header = ["Group", "Transfers", "Time", "Greedy", "`debts`"]
    rows = (_row(case, with_peer) for case in LARGE_CASES)
    print_table(f"{len(LARGE_CASES)} groups, {TIME_LIMIT} s each", header, rows)


def _row(case: Case, with_peer: bool) -> list[object]:
    debts = [-balance for balance in case["balances"]]
    graph = graph_of(debts)
    seconds, plan = timed(graph.query, TIME_LIMIT)
    peer = debts_transfers(debts) if with_peer else "skipped"
    return [case["name"], outcome(plan), duration(seconds), graph.largest_first_count(), peer]
