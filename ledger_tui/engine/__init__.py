"""The debts' clearing structure and its solver: integers and node keys, nothing else.

Importing this package is cheap. numpy loads with the first count or query, and HiGHS only when
a group is too large for the exact tables. docs/algorithm.md explains the method.
"""

from importlib import import_module

from .circles import EXACT_LIMIT
from .graph import DebtGraph
from .results import Choice, Choices, Plan, Transfer, ZeroSumCount

__all__ = [
    "EXACT_LIMIT",
    "Choice",
    "Choices",
    "DebtGraph",
    "Plan",
    "Transfer",
    "ZeroSumCount",
    "warm_up",
]


def warm_up() -> None:
    """Load what the first count and the first query of an ordinary group will need."""
    for module in ("sums", "counting", "layers"):
        import_module(f"{__name__}.{module}")
