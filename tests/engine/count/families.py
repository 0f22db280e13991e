"""Groups on which a smooth estimate of |S⁰| goes wrong, and one on which it does not."""

from ..helpers import balanced


def unrelated(random, members, scale):
    return balanced([random.randint(-scale, scale) for _ in range(members - 1)])


def shared_remainder(random, members, scale):
    modulus = random.choice([2, 10, members // 2, members, 2 * members])
    reach = max(2, scale // modulus)
    return balanced([1 + modulus * random.randint(-reach, reach) for _ in range(members - 1)])


def near_multiples(random, members, scale):
    unit = scale // 5 + 1
    return balanced(
        [unit * random.randint(-5, 5) + random.randint(0, 2) for _ in range(members - 1)]
    )


def _paid_by(payers, shares, random):
    cuts = sorted(random.sample(range(1, sum(shares)), payers - 1))
    return [*shares, *(a - b for a, b in zip([0, *cuts], [*cuts, sum(shares)], strict=True))]


def few_creditors(random, members, scale):
    payers = random.randint(2, 6)
    return _paid_by(payers, [random.randint(1, scale) for _ in range(members - payers)], random)


def equal_shares(random, members, scale):
    """A few paid for everyone, and one in ten had a little extra."""
    payers, extra = random.randint(2, members // 4), random.choice([0, scale // 70])
    shares = [
        scale + random.randint(0, 4) + extra * (random.random() < 0.1)
        for _ in range(members - payers)
    ]
    return _paid_by(payers, shares, random)


def few_debtors(random, members, scale):
    return [-debt for debt in equal_shares(random, members, scale)]


def huge_balances(random, members, scale):
    huge = [random.choice((-1, 1)) * random.randint(1, members) * scale for _ in range(3)]
    small = [random.randint(-scale, scale) for _ in range(members - 4)]
    return balanced([*huge[: random.randint(1, 3)], *small])


def two_scales(random, members, scale):
    large = [debt * (scale // 10 + 1) for debt in unrelated(random, members // 2, 30)]
    return large + unrelated(random, members // 2, random.choice([3, scale // 100 + 3]))


def many_scales(random, members, scale):
    sizes = (int((5 * scale) ** random.random()) for _ in range(members - 1))
    return balanced([random.choice((-1, 1)) * size for size in sizes])


FAMILIES = [
    unrelated,
    shared_remainder,
    near_multiples,
    few_creditors,
    equal_shares,
    few_debtors,
    huge_balances,
    two_scales,
    many_scales,
]
