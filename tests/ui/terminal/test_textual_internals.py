"""What these private names do is tested with pastes and with the main screen's crash report."""

import re
from pathlib import Path

from textual.app import App

import ledger_tui

PRIVATE_USE = re.compile(r"textual[\w.]*\._|\b(?:app|screen|super\(\))\._[a-z]")


def test_textual_still_has_the_names_that_keep_the_ledger_out_of_crash_reports():
    assert callable(App._handle_exception)
    assert App()._exit_renderables == []


def test_no_other_file_uses_a_private_name_of_textual():
    files = Path(ledger_tui.__file__).parent.rglob("*.py")
    users = [file.name for file in files if PRIVATE_USE.search(file.read_text("utf-8"))]
    assert users == ["textual_internals.py"]
