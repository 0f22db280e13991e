"""Other solvers from PyPI, each given debts D and answering with its number of transfers."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec
from types import SimpleNamespace


def installed(peer: str) -> bool:
    """Says so when the peer is missing."""
    found = find_spec(peer) is not None
    if not found:
        print(f"Skipped: `{peer}` is not installed. `pip install -e '.[bench]'` adds it.\n")
    return found


def owe_transfers(debts: Sequence[int]) -> int:
    """The balances come from memory, so that the time is the solver's and not SQLite's."""
    balances = {str(member): -debt for member, debt in enumerate(debts)}
    database = SimpleNamespace(get_net_balances=lambda: balances)
    return len(import_module("owe").Owe(database).get_summary())


def debts_transfers(debts: Sequence[int]) -> int:
    # It recurses once for each transfer.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), len(debts) + 1000))
    balances = [(member, -debt) for member, debt in enumerate(debts) if debt]
    return len(import_module("debts").settle(balances))
