"""Seeded random groups, each a list of the members' debts D in minor units."""

from collections.abc import Callable, Iterable
from random import Random

Bill = tuple[int, Iterable[int], int]
"""The payer, those who share it evenly, and the amount."""


def _split(members: int, bills: Iterable[Bill]) -> list[int]:
    debts = [0] * members
    for payer, sharers, amount in bills:
        sharers = list(sharers)
        share, odd_cents = divmod(amount, len(sharers))
        debts[payer] -= amount
        for position, sharer in enumerate(sharers):
            debts[sharer] += share + (position < odd_cents)
    return debts


def _loans(random: Random, members: int, unit: int, most: int) -> list[int]:
    ends = (random.sample(range(members), 2) for _ in range(3 * members))
    return _split(members, ((a, [b], unit * random.randint(1, most)) for a, b in ends))


def _balanced(debts: list[int]) -> list[int]:
    return [*debts, -sum(debts)]


def five(random: Random, members: int) -> list[int]:
    """Loans of 5 to 100, in multiples of five."""
    return _loans(random, members, 500, 20)


def whole(random: Random, members: int) -> list[int]:
    """Loans of 1 to 200, in whole units."""
    return _loans(random, members, 100, 200)


def cents(random: Random, members: int) -> list[int]:
    """Bills of 5.00 to 200.00, each split evenly among 2 to 6."""
    everyone = range(members)
    parties = (random.sample(everyone, random.randint(2, 6)) for _ in range(3 * members))
    bills = ((random.choice(everyone), party, random.randint(500, 20_000)) for party in parties)
    return _split(members, bills)


def trip(random: Random, members: int) -> list[int]:
    """A third of the members pay the bills; half the bills are for everyone, half for most."""
    everyone = range(members)
    payers = random.sample(everyone, members // 3)
    sizes = (random.choice([members, random.randint(members // 2, members)]) for _ in everyone)
    parties = (sorted(random.sample(everyone, size)) for size in sizes)
    bills = ((random.choice(payers), party, random.randint(2_000, 60_000)) for party in parties)
    return _split(members, bills)


def club(random: Random, members: int) -> list[int]:
    """Every bill is for everyone, so those who paid none owe the same to within a few cents."""
    everyone = range(members)
    payers = random.choices(everyone, k=members // 2)
    return _split(members, ((payer, everyone, 100 * random.randint(10, 400)) for payer in payers))


def hosts(random: Random, members: int) -> list[int]:
    """Five members pay a dozen bills, each for everyone."""
    bills = [
        (random.randrange(5), range(members), random.randint(1_000, 90_000)) for _ in range(12)
    ]
    return _split(members, bills)


def tickets(random: Random, members: int) -> list[int]:
    """One member in five buys tickets at three prices for the others."""
    buyers = range(max(2, members // 5))
    guests = random.choices(range(members), k=2 * members)
    prices = (1_250, 1_800, 4_500)
    return _split(members, ((random.choice(buyers), [g], random.choice(prices)) for g in guests))


def odd(random: Random, members: int) -> list[int]:
    """Unrelated balances of up to 5,000.00 either way."""
    return _balanced([random.randint(-500_000, 500_000) for _ in range(members - 1)])


def huge(random: Random, members: int) -> list[int]:
    """Unrelated balances of up to 14 digits, among which hardly any set sums to zero."""
    return _balanced([random.randint(-(10**14), 10**14) for _ in range(members - 1)])


KINDS: dict[str, Callable[[Random, int], list[int]]] = {
    kind.__name__: kind for kind in (five, whole, cents, trip, club, hosts, tickets, odd, huge)
}


def random_debts(kind: str, members: int, seed: int) -> list[int]:
    return KINDS[kind](Random(f"{kind}-{members}-{seed}"), members)
