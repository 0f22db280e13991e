import dataclasses
import sqlite3
from contextlib import closing

from tests.ledger import balances, paper_example
from tests.ui.driver import using


async def test_every_action_survives_a_file_that_another_program_holds(trip, monkeypatch):
    monkeypatch.setattr("ledger_tui.ui.session._PATIENCE_SECONDS", 0.001)
    paper_example(trip)
    before = balances(trip)
    async with using(trip) as user:
        await user.sees("settle it")
        with closing(sqlite3.connect(trip.path, isolation_level=None)) as other:
            other.execute("BEGIN EXCLUSIVE")
            await user.type("d")
            await user.sees("nother program")
            await user.type("r<ctrl+s>uU/a<escape>lAna|Ben|1||<escape>")
            await user.type("h|<escape><escape><tab>|<escape>x<escape>")
            await user.type("s||pawc+ <tab>|||<tab>")
            await user.sees("could not be read")
            assert user.text().count("is busy") <= 1
        monkeypatch.setattr("ledger_tui.ui.frame.base_screens._RETRY_SECONDS", 0)
        await user.type("j")
        await user.sees("Ana pays Eve 10.00")
    assert balances(trip) == before


async def test_a_new_standing_is_drawn_even_if_it_equals_the_last(trip):
    paper_example(trip)
    async with using(trip) as user:
        await user.sees("settle it")
        group, listed = user.app.session.group, user.app.screen.entries.items
        await user.type("j")
        assert user.app.screen.entries.items is listed
        group._journal.standing = dataclasses.replace(group.standing)
        await user.type("j")
        assert user.app.screen.entries.items is not listed
