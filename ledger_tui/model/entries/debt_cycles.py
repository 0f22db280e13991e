"""Cancelling debts that go round in a ring: Ana owes Ben, who owes Cai, who owes Ana."""

from collections.abc import Iterable

from ledger_tui.model.entries.entry import Debt


def without_cycles(debts: Iterable[Debt], members: Iterable[str]) -> list[Debt]:
    """The debts, one for each pair, with every ring reduced until one of its debts is gone.

    Nobody's net changes, and no debt grows or is new. If everyone is settled, none is left.
    Where rings overlap, the order of `members` decides which goes first.
    """
    place = {member: at for at, member in enumerate(members)}
    owed: dict[str, dict[str, int]] = {member: {} for member in place}
    for debtor, creditor, amount in sorted(debts, key=lambda debt: -place[debt.creditor]):
        owed[debtor][creditor] = amount
    untried = {debtor: list(theirs) for debtor, theirs in owed.items()}
    for start in owed:
        # A walk from debtor to creditor. It maps each member on it to their step.
        path, step_of = [start], {start: 0}
        while path:
            debtor = path[-1]
            if not untried[debtor]:
                del step_of[path.pop()]
                continue
            creditor = untried[debtor][-1]
            if not owed[debtor][creditor] or not untried[creditor]:
                untried[debtor].pop()  # It is cancelled, or leads to no ring.
            elif creditor not in step_of:
                step_of[creditor] = len(path)
                path.append(creditor)
            else:
                ring = path[step_of[creditor] :]
                last = _cancel(ring, owed)
                while path[-1] != last:
                    del step_of[path.pop()]
    return [Debt(one, other, n) for one in owed for other, n in reversed(owed[one].items()) if n]


def _cancel(ring: list[str], owed: dict[str, dict[str, int]]) -> str:
    """Take the smallest debt off all round the ring. Returns the first debtor whom that frees."""
    pairs = list(zip(ring, [*ring[1:], ring[0]], strict=True))
    least = min(owed[debtor][creditor] for debtor, creditor in pairs)
    for debtor, creditor in pairs:
        owed[debtor][creditor] -= least
    return next(debtor for debtor, creditor in pairs if not owed[debtor][creditor])
