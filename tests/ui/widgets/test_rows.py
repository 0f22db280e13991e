from ledger_tui.model.errors import LedgerError
from tests.ledger import paper_example
from tests.ui.driver import using


async def test_a_list_waits_for_a_locked_file_once_and_not_for_each_row(trip, monkeypatch):
    tries = []

    class Locked(list):
        def __getitem__(self, index):
            tries.append(index)
            raise LedgerError("busy")

    monkeypatch.setattr("ledger_tui.ui.widgets.rows._RETRY_SECONDS", 600)
    paper_example(trip)
    async with using(trip) as user:
        await user.sees("settle it")
        user.app.screen.entries.show(Locked(range(50)), lambda _: ())
        await user.type("j")
    assert len(tries) == 1
