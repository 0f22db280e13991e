"""Group: the one door for every change. It validates, stores, and updates the engine."""

from ledger_tui.group.group import Group

__all__ = ["Group"]
