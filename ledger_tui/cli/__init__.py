"""The `ledger-tui` command."""

import gc

__all__ = ["main"]


def main() -> None:
    # At the usual 700, much time goes on searching for cycles: while the program's modules load,
    # and among the entries of a large import.
    gc.set_threshold(100_000)
    from ledger_tui.cli import root

    root.main()
