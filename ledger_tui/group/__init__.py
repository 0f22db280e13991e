"""Every change goes through `Group`, which checks it, stores it and updates the engine."""

from ledger_tui.group.group import Group

__all__ = ["Group"]
