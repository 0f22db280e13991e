"""Random groups of the three kinds in tests/engine/cases/large.json, as D for each member."""

from __future__ import annotations

from random import Random

KINDS = ("five", "whole", "cents")


def random_debts(kind: str, members: int, seed: int) -> list[int]:
    """Loans in multiples of five, loans in whole units, or bills split evenly to the cent."""
    random = Random(f"{kind}-{members}-{seed}")
    debts = [0] * members
    for _ in range(3 * members):
        if kind == "cents":
            payer = random.randrange(members)
            sharers = random.sample(range(members), random.randint(2, 6))
            share, odd_cents = divmod(random.randint(500, 20_000), len(sharers))
            owed = [(sharer, share + (i < odd_cents)) for i, sharer in enumerate(sharers)]
        else:
            payer, borrower = random.sample(range(members), 2)
            amount = 500 * random.randint(1, 20) if kind == "five" else 100 * random.randint(1, 200)
            owed = [(borrower, amount)]
        for member, amount in owed:
            debts[member] += amount
            debts[payer] -= amount
    return debts
