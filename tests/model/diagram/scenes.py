"""Scenes to draw: from a few loans to a debt for every pair, with ordinary and awkward names."""

from collections import Counter
from itertools import combinations
from random import Random

from hypothesis import strategies as st

from ledger_tui.engine import DebtGraph
from ledger_tui.model.diagram.scene import Arrow, Scene, circles_of
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import numbered

EUR = Currency("EUR", 2)
ORDINARY = [f"{start}{end}" for start in ("Ana", "Benedict", "Cai", "Dee") for end in "aeiouy"]
AWKWARD = [
    *("田中太郎田中太郎田中太郎", "[/]", "[bold]x", "◀─ 5.00 ─▶", "12.50", "(rest)", "e\u0301" * 9),
    *("👨‍👩‍👧 family", "❤️", "x" * 200, "x" * 100 + "y" + "x" * 99, "\x1b[31mred", "<b>&"),
]


def scene_with(debts, names):
    owes, pairs = Counter(), {frozenset(debt[:2]) for debt in debts}
    for payer, payee, amount in debts:
        owes.update({payer: amount, payee: -amount})
    plan = DebtGraph.from_debts(owes).query(dealt=lambda *pair: frozenset(pair) in pairs)
    return Scene.of(lambda id: names[int(id)], EUR, circles_of(numbered(plan.circles)), debts)


def random_scene(seed, people, density, most, names=ORDINARY, unit=1):
    random = Random(seed)
    pairs = [*combinations(map(str, range(people)), 2)]
    chosen = random.sample(pairs, max(round(len(pairs) * density), 1))
    debts = [Arrow(*random.sample(pair, 2), unit * random.randint(1, most)) for pair in chosen]
    return scene_with(debts, random.sample(names, len(names)))


@st.composite
def scenes(draw):
    most, unit = draw(st.sampled_from([(4, 500), (9000, 1), (10**12, 1)]))
    return random_scene(
        draw(st.integers(0, 2**32)),
        draw(st.integers(2, 13)),
        draw(st.sampled_from([0.15, 0.3, 0.5, 1])),
        most,
        draw(st.sampled_from([ORDINARY, AWKWARD])),
        unit,
    )
