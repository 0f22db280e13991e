"""The program's entry point. Each way on from here loads only what it needs."""

import gc
import os
import sys

from ledger_tui.cli.lone_word import group_alone
from ledger_tui.crash import crash_report
from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.launch import launch


def main() -> None:
    # At the usual 700, searching for cycles adds 30 ms to the start, and more to a large import.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        # Into a pipe or a file, Windows would write a code page that lacks most names.
        # A name that a terminal's encoding lacks must not fail a command that already saved.
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    try:
        _run(sys.argv[1:])
    except LedgerError as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit("\nAborted!")
    except OSError as error:
        reason = error.strerror or "the output could not be written"
        print(f"Error: {reason}.", file=sys.stderr, flush=True)
        os._exit(1)  # A normal exit would try to flush the same output again.
    except Exception as error:
        sys.exit(crash_report(error))
    finally:
        # Files are closed by now. On the way out, Python would spend 20 ms searching for cycles.
        gc.freeze()


def _run(words: list[str]) -> None:
    """Click would open the app in the same way, but loading it delays the first frame by 11 ms."""
    path = group_alone(words)
    if (path or not words) and "_LEDGER_TUI_COMPLETE" not in os.environ:
        launch(path)
    else:
        from ledger_tui.cli.root import cli

        # On Windows, Click would otherwise expand *, ~ and %VAR% in notes and amounts.
        cli(prog_name="ledger-tui", windows_expand_args=False)
