import threading

from ledger_tui.group.edits.undo_edits import UndoEdits
from tests.ledger import balances, lend
from tests.ui.driver import using


async def test_undoing_a_large_change_blocks_no_key(trip, monkeypatch):
    lend(trip, "Ana", "Ben", "5")
    gate, undo = threading.Event(), UndoEdits.undo
    monkeypatch.setattr("ledger_tui.ui.frame.undoer._MOST_AT_ONCE", -1)
    monkeypatch.setattr(UndoEdits, "undo", lambda *args: gate.wait(20) and undo(*args))
    async with using(trip) as user:
        await user.type("huu<escape>")
        await user.sees("Still busy. Undoing: Ana lent Ben", "Borrowings (1)")
        gate.set()
        await user.sees("Undid: Ana lent Ben", "Borrowings (0)")
        await user.type("U")
        await user.sees("Redid: Ana lent Ben", "Borrowings (1)")
    assert balances(trip)["Ana"] == "5.00"
