"""What is said about members."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ledger_tui.model.member import PAY_TO_FIELDS, Member
from ledger_tui.model.money import Currency


def member_changes(old: Member, new: Member, name: Callable[[str], str]) -> str:
    """`Renamed Jon to John; John settles with Ana`. An account's number is left out."""
    said = [f"Renamed {old.name} to {new.name}"] if new.name != old.name else []
    if new.weight != old.weight:
        said.append(f"{new.name}'s usual share is {new.weight:f}")
    if new.settles_with != old.settles_with:
        how = f"with {name(new.settles_with)}" if new.settles_with else "alone"
        said.append(f"{new.name} settles {how}")
    before, after = dict(old.pay_to), dict(new.pay_to)
    for kind in PAY_TO_FIELDS:
        if before.get(kind) != after.get(kind):
            said.append(f"{'Set' if kind in after else 'Removed'} how to pay {new.name} ({kind})")
    return "; ".join(said)


class FormerBalance(NamedTuple):
    """Where a change leaves someone who has left."""

    name: str
    balance: int
    currency: Currency


def former_member_warning(balances: Sequence[FormerBalance], *, done: bool) -> str:
    """`Ana has left, and would owe 5.00 EUR.`"""
    verbs = ("now owes", "is now owed") if done else ("would owe", "would be owed")
    said = [
        f"{name} has left, and {verbs[balance > 0]} {currency.label(abs(balance))}."
        for name, balance, currency in balances[:3]
    ]
    return " ".join([*said, "And there are others."] if balances[3:] else said)
