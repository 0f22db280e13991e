"""Telling a group's name from a command."""

from pathlib import Path

from ledger_tui.group import library


def group_alone(words: list[str]) -> Path | None:
    """The group that a single argument names, even one named like a command, except `list`."""
    if len(words) != 1 or words[0] == "list" or words[0].startswith("-"):
        return None
    return library.find(words[0])
