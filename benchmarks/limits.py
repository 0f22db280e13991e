"""How long a caller waits: for an edit, a count, a leaver's choices, a deadline and a cancel."""

from itertools import pairwise
from statistics import median
from time import perf_counter

from ledger_tui.engine import ZeroSumCount

from .groups import KINDS, random_debts
from .measure import duration, graph_of, load_engine, print_table, timed

LEAVING = {"five": (24, 100, 1000), "whole": (24, 40, 100), "cents": (24, 30, 40, 50)}
LEAVERS = 10
SHORT_LIMIT = 1.0


def run() -> None:
    load_engine()
    header = ["Members", "InsertArc", "Counting S⁰", "Counted, estimated, bounded"]
    header += ["Query with no time", f"Query with {SHORT_LIMIT:g} s", "Longest wait for a cancel"]
    title = f"The slowest of {len(KINDS)} kinds of group"
    print_table(title, header, map(_waiting_row, (24, 40, 100, 1000, 5000)))
    rows = (_leaving_row(kind, members) for kind in LEAVING for members in LEAVING[kind])
    header = ["Kind", "Members", "Proven", "Median", "Slowest"]
    print_table(f"RemoveNode choices for {LEAVERS} members, given the plan", header, rows)


def _waiting_row(members: int) -> list[object]:
    measured = [_waits(random_debts(kind, members, 0)) for kind in KINDS]
    edit, count, *queries = map(duration, map(max, *(times for times, _ in measured)))
    exact = sum(zero_sums.exact for _, zero_sums in measured)
    bounded = sum(zero_sums.at_least for _, zero_sums in measured)
    return [members, edit, count, f"{exact}, {len(KINDS) - exact - bounded}, {bounded}", *queries]


def _waits(debts: list[int]) -> tuple[list[float], ZeroSumCount]:
    graph = graph_of(debts).snapshot()
    counting, count = timed(graph.count_zero_sums)
    at_once, _ = timed(graph.query, 0)
    polls = [perf_counter()]

    def cancelled() -> bool:
        polls.append(perf_counter())
        return False

    graph.query(SHORT_LIMIT, cancelled=cancelled)
    polls.append(perf_counter())
    longest_wait = max(later - earlier for earlier, later in pairwise(polls))
    editing, _ = timed(graph.insert_arc, 0, 1, 500)
    return [editing, counting, at_once, polls[-1] - polls[0], longest_wait], count


def _leaving_row(kind: str, members: int) -> list[object]:
    graph = graph_of(random_debts(kind, members, 0))
    plan = graph.query()
    answers = [timed(lambda u: graph.removal_choices(u, plan=plan), u) for u in range(LEAVERS)]
    times = [seconds for seconds, _ in answers]
    proven = sum(choices.optimal for _, choices in answers)
    return [kind, members, proven, duration(median(times)), duration(max(times))]
