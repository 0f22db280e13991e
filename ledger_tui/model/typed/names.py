"""Members' names as people type them: a beginning of one, or several with values."""

import re
from collections.abc import Sequence

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.text import fold

People = Sequence[tuple[str, str]]
"""Names, each with the value typed beside it, which may be empty."""

_MOST_COMMAS_IN_A_NAME = 4


def completions(text: str, standing: Standing) -> list[str]:
    """The names that `text` may stand for. A name in full stands for itself alone."""
    if member := standing.find(text):
        return [member.name]
    start = fold(text)
    found = [each for name, each in standing.by_name.items() if start and name.startswith(start)]
    return [each.name for each in found if not each.left or standing.is_unsettled(each.id)]


def name_and_value(text: str, standing: Standing) -> tuple[str, str]:
    """Split `Ana=2`, unless all of it is someone's name."""
    name, sign, value = text.rpartition("=")
    return (name.strip(), value.strip()) if sign and not standing.find(text) else (text.strip(), "")


def people_from(text: str, standing: Standing) -> People:
    """Read `Ana=12,50, Ben`. A comma in an amount or in a member's name separates nothing."""
    pieces: list[str] = []
    for piece in text.split(","):
        if pieces and re.search(r"=[^=]*[0-9]$", pieces[-1]) and re.match("[0-9]", piece):
            pieces[-1] += f",{piece}"
        else:
            pieces.append(piece)
    people = []
    while pieces:
        longest_first = range(min(len(pieces), _MOST_COMMAS_IN_A_NAME + 1), 0, -1)
        for count in longest_first:
            name, value = name_and_value(",".join(pieces[:count]), standing)
            if standing.find(name) and len(value) <= len(pieces[count - 1]):
                break
        del pieces[:count]
        if name or value:
            people.append((name, value))
    return people


def people_text(people: People) -> str:
    return ", ".join(f"{name}={value}" if value else name for name, value in people)
