import importlib
import pkgutil
from collections import defaultdict
from datetime import date

import pytest

import ledger_tui.ui
from ledger_tui.model.money import currency_named
from ledger_tui.ui.app import LedgerApp
from ledger_tui.ui.frame.base_screens import LedgerScreen
from ledger_tui.ui.keys import keys_of
from ledger_tui.ui.widgets.lines import Reader
from tests.ledger import balances, lend, spend
from tests.ui.driver import using


def descendants(kind):
    return [each for child in kind.__subclasses__() for each in (child, *descendants(child))]


def screens():
    for module in pkgutil.walk_packages(ledger_tui.ui.__path__, "ledger_tui.ui."):
        importlib.import_module(module.name)
    return descendants(LedgerScreen)


# The letters that run several actions, and the one thing that those actions all do.
ONE_MEANING = {
    "a": ("all of them", {"pay_all", "leave", "take_all", "put_away"}),
    "c": ("copy", {"copy", "copy_account"}),
    "d": ("remove it", {"delete", "leave", "stop"}),
    "e": ("edit it", {"edit", "edit_member", "change", "settings"}),
    "E": ("export", {"export", "page"}),
    "h": ("what was done before", {"history", "show_earlier"}),
    "H": ("show or hide how to pay", {"how_to_pay", "close"}),
    "j": ("down", {"move", "turn", "scroll_drawing"}),
    "k": ("up", {"move", "turn"}),
    "M": ("say who someone is", {"say_who_i_am", "who"}),
    "p": ("record a payment", {"transfer", "pay"}),
    "q": ("quit", {"app.quit", "back"}),
    "u": ("undo", {"undo", "take_back"}),
    "w": ("why", {"why", "circle", "remarks"}),
    "x": ("new expense", {"expense", "add"}),
    "y": ("yes", {"accept", "take"}),
    "z": ("see the structure", {"structure", "enlarge"}),
}
# Here a letter is typed as an answer: "n" for no, or the initial of a column's role.
ANSWERS = {"skip", "otherwise", "pick"}


def test_no_letter_has_two_meanings():
    actions = defaultdict(set)
    for kind in (*screens(), Reader):
        for key in keys_of(kind):
            for name in key.key.split(","):
                if len(name) == 1 and name.isalpha() and key.action_name not in ANSWERS:
                    actions[name].add(key.action_name)
    shared = {letter: names for letter, names in actions.items() if len(names) > 1}
    assert shared == {letter: names for letter, (_, names) in ONE_MEANING.items()}


@pytest.mark.parametrize("keys", ["r<ctrl+s>", "r12<ctrl+s>"])
async def test_r_opens_a_filled_in_form_that_saves_a_new_entry_for_today(trip, keys):
    old = spend(trip, "90", "Ana", "Ana=2, Ben", split="shares", date="2020-01-01", note="rent")
    async with using(trip) as user:
        await user.type("r")
        await user.sees("Repeat expense", "rent", "60.00")
        assert trip.records.all_entries() == [old]
        await user.type("<escape>" + keys)
    first, new = trip.records.all_entries()
    assert (first, new.date, new.note) == (old, date.today(), "rent")
    assert balances(trip)["Ben"] == ("-34.00" if "12" in keys else "-60.00")


async def test_r_does_not_reuse_a_rate_into_the_groups_former_currency(trip):
    lend(trip, "Ana", "Ben", "10", currency="CHF", rate="1.07")
    trip.currencies.set_own(currency_named("GBP"))
    async with using(trip) as user:
        await user.type("r<ctrl+s>")
    assert (balances(trip), balances(trip, "CHF")["Ana"]) == ({}, "10.00")


def test_every_key_has_an_action_and_none_hides_another():
    for screen in screens():
        always = set()
        for key in keys_of(screen):
            owner, _, action = key.action_name.rpartition(".")
            assert hasattr(LedgerApp if owner else screen, f"action_{action}"), (screen, key)
            assert key.first not in always, (screen, key)
            always |= set() if key.when else {key.first}


async def test_the_keys_on_show_at_80_columns_follow_the_focus(trip):
    lend(trip, "Ana", "Ben", "5")
    async with using(trip) as user:
        for label in ("p Pay", "/ Filter", "o Groups", "^p All", "? Help", "q Quit"):
            assert label in user.lines()[-1]
        await user.sees("m Add", "d Delete")
        await user.type("<tab>")
        await user.sees("d Leave")
        assert "Delete" not in user.text()
        await user.type("/")
        assert user.lines()[-1].split("  ")[:2] == [" Enter Keep the filter", "Esc Clear it"]


@pytest.mark.parametrize("width", [60, 80])
async def test_the_help_cuts_nothing(width):
    async with using(sample="trip", size=(width, 70)) as user:
        for keys in ("?", "<escape>s?", "<escape><escape>o?"):
            await user.type(keys)
            await user.sees("or the arrows move")
            rows = user.text().partition("Keys")[2].partition("or the arrows move")[0]
            assert not [row for row in rows.splitlines() if "…" in row]
