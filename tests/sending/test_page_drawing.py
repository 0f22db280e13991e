import re
from itertools import combinations
from random import Random

from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.books.book import Book
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.sending.page_drawing import WIDTH, drawings_of
from ledger_tui.sending.web_page import page
from tests.model.support import person, standing_of
from tests.sending.support import EUR


def plan_of(*lines):
    return Settlement(EUR, tuple(Line(*line) for line in lines), 0)


@given(st.integers(3, 20), st.sampled_from([999, 10**6, 10**14 - 1]), st.integers(0, 2**32))
def test_each_transfer_is_one_arrow_between_its_two_people(count, most, seed):
    random, names = Random(seed), [f"P{n}" for n in range(count)]
    ends = [random.sample([names[n], random.choice(names[:n])], 2) for n in range(1, count)]
    plan = plan_of(*((1, *pair, random.randint(1, most)) for pair in ends))
    (drawing,) = drawings_of(plan, standing_of(*map(person, names)))

    def touched(x, y):
        (bar,) = (b for b in drawing.bars if x in (b.x, b.x + b.width) and 0 < y - b.y < b.height)
        return bar.name

    drawn = [(touched(r.start, r.y), touched(r.head, r.y), r.amount) for r in drawing.rungs]
    assert sorted(drawn) == sorted((n.sender, n.receiver, EUR.format(n.amount)) for n in plan.lines)
    for bar in drawing.bars:
        assert bar.x + bar.width <= WIDTH and bar.y + bar.height <= drawing.height
        for rung in drawing.rungs:
            is_between = min(rung.start, rung.head) <= bar.x < max(rung.start, rung.head)
            assert not (is_between and bar.y < rung.y < bar.y + bar.height + 16)
    for one, other in combinations(drawing.bars, 2):
        assert one.x != other.x or one.y + one.height < other.y or other.y + other.height < one.y


def test_the_page_draws_each_circle_and_keeps_names_as_text():
    people = [person(name) for name in ("<i>&", "Ben", "Cai", "Dan")]
    plan = plan_of((1, "<i>&", "Ben", 500), (2, "Cai", "Dan", 1250))
    html = "".join(page(Book("Trip", EUR, people, []), standing_of(*people), [plan]))
    texts = [re.findall(r"<text[^>]*>(.*?)</text>", svg) for svg in html.split("<svg")[1:]]
    assert texts == [["&lt;i&gt;&amp;", "Ben", "5.00"], ["Cai", "Dan", "12.50"]]


def test_a_single_transfer_and_a_very_long_plan_are_only_listed():
    names = [f"P{n}" for n in range(42)]
    standing, lines = standing_of(*map(person, names)), [(1, n, "P0", 5) for n in names[1:]]
    drawn = [len(drawings_of(plan_of(*lines[:count]), standing)) for count in (1, 2, 40, 41)]
    assert drawn == [0, 1, 1, 0]
