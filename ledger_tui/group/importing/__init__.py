"""Fitting a file that was read into a group: who is who, what is new, and whether it adds up."""

from ledger_tui.group.importing.import_preview import ImportPreview

__all__ = ["ImportPreview"]
