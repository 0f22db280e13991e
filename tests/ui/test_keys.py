import importlib
import pkgutil

import ledger_tui.ui
from ledger_tui.ui.app import LedgerApp
from ledger_tui.ui.frame.base_screens import LedgerScreen
from ledger_tui.ui.keys import keys_of
from tests.ledger import lend
from tests.ui.driver import using


def descendants(kind):
    return [each for child in kind.__subclasses__() for each in (child, *descendants(child))]


def test_every_key_has_an_action_and_none_hides_another():
    for module in pkgutil.walk_packages(ledger_tui.ui.__path__, "ledger_tui.ui."):
        importlib.import_module(module.name)
    for screen in descendants(LedgerScreen):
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


async def test_the_help_cuts_nothing_at_80_columns():
    async with using(sample="trip", size=(80, 36)) as user:
        for keys in ("?", "<escape>s?", "<escape><escape>o?"):
            await user.type(keys)
            await user.sees("or the arrows move")
            rows = user.text().partition("Keys")[2].partition("or the arrows move")[0]
            assert not [row for row in rows.splitlines() if "…" in row]
