"""How our JSON and CSV name the kind of an entry.

Release 1.0.0 refuses a kind that it does not know. Later kinds are therefore written as "opening",
which also moves balances without being spending, and named in a subkind that it ignores.
"""

from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError, excerpt

_FIRST_KINDS = (Kind.LOAN, Kind.PAYMENT, Kind.FORGIVEN, Kind.EXPENSE, Kind.OPENING)
_KINDS = {kind.value: kind for kind in Kind}


def kind_and_subkind(kind: Kind) -> tuple[str, str]:
    return (kind.value, "") if kind in _FIRST_KINDS else (Kind.OPENING.value, kind.value)


def kind_named(kind: str, subkind: str) -> Kind:
    """A subkind from a later release is passed over, just as release 1.0.0 passes over ours."""
    if kind not in _KINDS:
        raise LedgerError(f"{excerpt(kind)} is not a kind of entry. Use {', '.join(Kind)}.")
    return _KINDS.get(subkind, Kind.OPENING) if kind == Kind.OPENING else _KINDS[kind]
