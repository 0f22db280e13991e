"""The `ledger-tui` command."""

from ledger_tui.cli.root import main

__all__ = ["main"]
