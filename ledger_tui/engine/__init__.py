"""The paper's debts' clearing structure: integers and node keys, nothing else.

    graph               the five operations
    sums, zero_sums     the table of subset sums, and S⁰
    query, remove_node  Query and RemoveNode
    atomic              the zero-sum sets that hold no smaller one
    dp                  the most circles in a small group, exactly
    families            the sets that dp works on, as the bits of an int or of an array
    count/              |S⁰| without listing it
    search/             Query and RemoveNode for groups too large for dp
    rounding/           Query when each debt may be rounded

Importing this package is cheap. numpy loads only for a group of more than 14 unsettled members, and
HiGHS only for one too large for `dp`. docs/algorithm.md explains the method.
"""

from importlib import import_module

from .circles import EXACT_LIMIT
from .graph import DebtGraph
from .results import AtomicSets, Choice, Choices, Plan, Transfer, ZeroSumCount

__all__ = [
    "EXACT_LIMIT",
    "AtomicSets",
    "Choice",
    "Choices",
    "DebtGraph",
    "Plan",
    "Transfer",
    "ZeroSumCount",
    "warm_up",
]


def warm_up() -> None:
    """Load what the first count and the first query of a larger group will need."""
    for module in ("count", "array_family"):
        import_module(f"{__name__}.{module}")
