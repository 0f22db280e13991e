"""A flat's everyday questions, asked in the app."""

import datetime

import pytest
import time_machine

from ledger_tui.ui.screens.main import filtering
from tests.ledger import balances, leave, lend, member, run_process, shares, spend
from tests.ui.driver import using
from tests.ui.forms.test_forms import newest


@pytest.fixture
def flat(trip):
    with time_machine.travel(datetime.datetime(2026, 12, 23, 12)):
        spend(trip, "50", "Ana", note="shop", category="food", date="2026-03-05")
        spend(trip, "25", "Ben", note="lamp", category="home", date="2026-03-09")
        lend(trip, "Cai", "Ana", "100", note="deposit", date="2026-06-02")
        spend(trip, "900", "Ben", note="beer", currency="CZK", date="2026-07-01")
        yield trip


@pytest.mark.parametrize("most_at_once", [5_000, 0], ids=["at once", "in a thread"])
async def test_one_filter_drives_every_answer(flat, monkeypatch, most_at_once):
    monkeypatch.setattr(filtering, "_MOST_AT_ONCE", most_at_once)
    async with using(flat) as user:
        await user.type("/food march|")
        await user.sees("March 2026: 50.00 EUR spent", "As of 31 Mar 2026", "is owed 35.00")
        await user.sees("Today's plan")
        await user.type("S")
        await user.sees("filter: food march", "50.00 EUR spent, March 2026")
        await user.type("<escape><tab>|")
        await user.sees("Statement: Ana", "shop")
        assert "lamp" not in user.text()
        await user.type("<escape><escape>")
        await user.sees("Members (5)", "owes 65.00")
        assert "spent" not in user.text()


async def test_a_key_typed_ahead_of_a_slow_filter_acts_on_what_it_finds(flat, monkeypatch):
    monkeypatch.setattr(filtering, "_MOST_AT_ONCE", 0)
    monkeypatch.setattr(filtering.FilterSearch, "_search", lambda *_: None)
    async with using(flat) as user:
        await user.type("/lamp|d")
    assert [each.note for each in flat.records.all_entries()] == ["shop", "deposit", "beer"]


async def test_the_summary_has_every_currency_and_each_share_of_a_category(flat):
    async with using(flat, size=(80, 60)) as user:
        await user.type("S")
        await user.sees("75.00 EUR and 900.00 CZK spent", "food 50.00", "Eve 10.00", "in CZK")


async def test_a_season_of_games_has_a_summary(trip):
    run_process("game", "trip", "Ana=20:35", "Ben=20:5")
    async with using(trip) as user:
        await user.type("S")
        await user.sees("Ana up 15.00", "Ben down 15.00")
        assert "Nothing was spent" not in user.text()


async def test_once_it_knows_me_it_leads_with_my_balance_and_bills_are_mine(flat):
    async with using(flat) as user:
        await user.sees("Which member are you?")
        await user.type("Mb|")
        await user.sees("You are owed 10.00 EUR and 720.00 CZK")
        await user.type("/..6 march|")
        await user.sees("On 6 Mar 2026 you owed 10.00 EUR")
        await user.type("<escape>x10|milk|")
        await user.sees("Ben paid 10.00 EUR for 5 (milk)")
        await user.type("x200|gas<tab>c|")
        await user.sees("Cai paid 200.00", "You owe 22.00 EUR and are owed 720.00 CZK")
        await user.type("M<backspace>|")
        assert "You " not in user.text() and "Which member" not in user.text()


async def test_the_question_takes_no_key_and_is_not_asked_again(trip):
    async with using(trip) as user:
        await user.type("la|b|5||")
    assert balances(trip) == {"Ana": "5.00", "Ben": "-5.00"}
    async with using(trip) as user:
        await user.sees("Ana lent Ben")
        assert "Which member" not in user.text()


async def test_someone_who_has_left_is_no_longer_the_payer(trip):
    trip.set_me(member(trip, "Eve"))
    spend(trip, "5", "Eve", "Eve")
    leave(trip, "Eve")
    async with using(trip) as user:
        await user.type("x8|a|tea|")
        await user.sees("Ana paid 8.00")


async def test_a_space_ends_the_price_of_an_item(trip):
    async with using(trip) as user:
        await user.type("x1145|a|<tab>i|a 45 500 ml wine|b 20 + 30 steak|d e 1050 2 pizzas||")
    items = [(each.label, each.price) for each in newest(trip).terms.items]
    assert items == [("500 ml wine", 4500), ("steak", 5000), ("2 pizzas", 105000)]


async def test_items_far_from_the_bill_need_a_second_enter(trip):
    async with using(trip) as user:
        await user.type("x100|a|<tab>i|a 450|b 50||")
        await user.sees("The items add up to 500.00 EUR, but the bill is 100.00 EUR.")
        assert not trip.records.all_entries()
        await user.type("|")
        await user.sees("Saved")
        await user.type("e<tab><tab>tea|")
    assert trip.records.all_entries()[0].note == "tea"


async def test_letters_in_the_for_list_name_people_as_in_an_item(trip):
    expected = {
        "d e": "Dan Eve",
        "dan, eve ": "Dan Eve",
        "d": "Dan",
        "d!": "Ana Ben Cai Eve",
        "all": "Ana Ben Cai Dan Eve",
        "<down> ": "Ana Cai Dan Eve",
        "*b c ": "Ben Cai",
    }
    async with using(trip) as user:
        for keys, names in expected.items():
            await user.type(f"x60|a|<tab><tab>{keys}<ctrl+s>")
            assert {name for name, n in shares(trip, newest(trip)).items() if n != "0.00"} == set(
                names.split()
            )
        await user.type("x60|a|<tab><tab>d2<ctrl+s>")
    assert shares(trip, newest(trip)) == dict.fromkeys(("Ana", "Ben", "Cai", "Eve"), "10.00") | {
        "Dan": "20.00"
    }


async def test_a_key_of_another_alphabet_gets_a_hint(trip):
    async with using(trip) as user:
        await user.type("ч")
        await user.sees("Latin layout")


async def test_the_first_date_of_a_rule_looks_ahead(flat):
    async with using(flat) as user:
        await user.type("x9|a|rent<tab><tab><tab>1 mar<tab><tab><tab><tab>monthly")
        await user.sees("Mon 1 Mar 2027")
        await user.type("|")
    assert flat.records.standing().rules[0].next_date == datetime.date(2027, 3, 1)


async def test_a_slow_filter_waits_for_a_pause_in_the_typing(flat, monkeypatch):
    asked, select = [], type(flat.records).select

    def noting(records, matching):
        asked.append(matching)
        return select(records, matching)

    monkeypatch.setattr(filtering, "_MOST_AT_ONCE", 0)
    monkeypatch.setattr(filtering, "_PAUSE_SECONDS", 600)
    monkeypatch.setattr(type(flat.records), "select", noting)
    async with using(flat) as user:
        await user.sees("settle it")
        await user.type("/lam")
        await user.sees("Adding it up")
        monkeypatch.setattr(filtering, "_PAUSE_SECONDS", 0)
        await user.type("p")
        await user.sees("Borrowings (1 of 4)")
    assert asked == ["lamp"]
