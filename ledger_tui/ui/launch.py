"""Starting and ending the app's process."""

import contextlib
import os
import sys
from pathlib import Path

from ledger_tui.model.errors import LedgerError


def launch(path: Path | None = None, offer: Path | None = None, sample: str | None = None) -> None:
    """Open the group at `path`, offer a file for import, or open a sample; else the last group."""
    # Milliseconds to wait for more after Esc. Textual's 100 can be felt, and swallows the next key.
    # Textual reads it on being imported, which only the app should wait for.
    os.environ.setdefault("ESCDELAY", "40")
    from ledger_tui.ui.app import LedgerApp
    from ledger_tui.ui.terminal.signals import end_on_signals
    from ledger_tui.ui.terminal.textual_internals import guard_pastes

    app = LedgerApp(offer)
    guard_pastes()
    end_on_signals(lambda code: app.exit(return_code=code), app.session.remove_scratch)
    try:
        if sample:
            app.session.open_sample(sample)
        elif path:
            app.session.open(path)
        if not (sys.stdin.isatty() and sys.stdout.isatty()):
            raise LedgerError("The app needs a terminal. `ledger-tui --help` lists the commands.")
        # A search in another thread hands the interpreter back to a key press this soon.
        sys.setswitchinterval(0.001)
        app.run()
        is_sent = app.close_group()
    finally:
        app.session.close()
    # Every change is on disk. A normal exit is slow, and would pull numpy from under a search.
    with contextlib.suppress(OSError):  # The terminal may have been closed.
        if not is_sent:
            sys.stderr.write("Saved here, but not yet in the folder. The next sync will send it.\n")
        sys.stdout.flush()
        sys.stderr.flush()
    os._exit(app.return_code or 0)
