"""Telling a group's name from a command."""

from pathlib import Path

from ledger_tui.group import library


def group_alone(words: list[str]) -> Path | None:
    """The group that a lone word names, even if a command has its name. `list` stays a command."""
    if len(words) != 1 or words[0] == "list" or words[0].startswith("-"):
        return None
    return library.find(words[0])
