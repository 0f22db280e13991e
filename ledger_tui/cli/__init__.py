"""The `ledger-tui` command."""

from ledger_tui.cli.start import main

__all__ = ["main"]
