from dataclasses import replace
from decimal import Decimal

import pytest

from tests.ledger import member, shares, spend
from tests.ui.driver import using
from tests.ui.forms.test_forms import newest


async def test_a_new_bill_follows_the_weights_and_says_so(trip):
    for name, weight in (("Ana", 2), ("Eve", 0)):
        trip.members.change(member(trip, name), replace(member(trip, name), weight=Decimal(weight)))
    async with using(trip) as user:
        await user.type("x50|b|")
        await user.sees("Ana 2× 20.00", "usual shares")
        await user.type("|")
    assert shares(trip, newest(trip)) == {"Ana": "20.00"} | dict.fromkeys(
        ("Ben", "Cai", "Dan"), "10.00"
    )


@pytest.mark.parametrize(
    ("keys", "sharers"),
    [("d!", "Ana Ben Cai"), ("d*", "Ana Ben Cai Dan"), ("*d", "Dan"), ("d e", "Dan Eve")],
)
async def test_a_member_of_no_weight_shares_only_when_named(trip, keys, sharers):
    trip.members.change(member(trip, "Eve"), replace(member(trip, "Eve"), weight=Decimal(0)))
    async with using(trip) as user:
        await user.type(f"x60|a|<tab><tab>{keys}<ctrl+s>")
    assert sorted(shares(trip, newest(trip))) == sharers.split()


async def test_a_known_note_brings_its_category_but_its_split_only_on_a_key(trip):
    spend(trip, "30", "Ana", "Ana=2, Ben=1", split="shares", note="Power bill", category="home")
    async with using(trip) as user:
        await user.type("x60|a|power bill")
        await user.sees(
            "Category home as last time", "Last time for Ana 2× and Ben 1×", "Eve 12.00"
        )
        await user.type("<ctrl+r>|")
        assert shares(trip, newest(trip)) == {"Ana": "40.00", "Ben": "20.00"}
        assert newest(trip).category == "home"
        await user.type("x5|a|power bills<backspace><backspace>|")  # Enter completes no note.
        assert (newest(trip).note, newest(trip).category) == ("power bil", "")
        await user.type("x5|a|<tab><tab><tab><tab>car<up><up><up><up>power bill|")
        assert (newest(trip).note, newest(trip).category) == ("power bill", "car")
