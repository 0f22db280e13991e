"""Members' names as people type them: a beginning of one, or several with values."""

import re
from collections.abc import Callable, Iterable, Sequence

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.member import Member
from ledger_tui.model.text import clean_name, fold, has_breaks, visible

People = Sequence[tuple[str, str]]
"""Names, each with the value typed beside it, which may be empty."""

_MOST_COMMAS_IN_A_NAME = 4


class UnknownName(LedgerError):
    def __init__(self, message: str, field: str, name: str) -> None:
        super().__init__(message, field)
        self.name = name


class NameLookup:
    """Finds the members that an entry names, and notes those who are to join with it."""

    def __init__(self, standing: Standing, may_join: Callable[[str], bool]) -> None:
        self.standing = standing
        self.newcomers: dict[str, Member] = {}
        """By folded name."""
        self._may_join = may_join
        # An older group may hold names that differ only invisibly. An edit must not mix them up.
        self._by_exact_name = {member.name: member for member in standing.members.values()}

    def everyone(self) -> list[str]:
        """The ids of the current members and the newcomers so far."""
        return [member.id for member in (*self.standing.current, *self.newcomers.values())]

    def usual_sharers(self) -> list[str]:
        """Everyone but those with a weight of 0, such as a kitty."""
        members = self.members()
        return [each for each in self.everyone() if members[each].weight] or self.everyone()

    def members(self) -> dict[str, Member]:
        return {**self.standing.members, **{each.id: each for each in self.newcomers.values()}}

    def ids(self, people: People, field: str) -> list[tuple[str, str]]:
        return [(self.member(name, field).id, value.strip()) for name, value in people]

    def member(self, text: str, field: str) -> Member:
        if text in self._by_exact_name:
            return self._by_exact_name[text]
        name = visible(clean_name(text, field))
        if not self.standing.find(name):
            if has_breaks(text):
                raise LedgerError(f"{excerpt(text)} has a line break or a tab in it.", field)
            if self._may_join(name):
                return self.newcomers.setdefault(fold(name), Member(name))
        try:
            return self.standing.member_named(name, field)
        except LedgerError as error:
            raise UnknownName(str(error), field, name) from None


def means_everyone(text: str, standing: Standing) -> bool:
    """Whether it is the word `all` or `everyone`, and not the name of a member."""
    return fold(text) in ("all", "everyone") and not standing.find(text)


def names_in(text: str) -> list[str]:
    """The names in a list, each once. Line breaks, tabs, commas and semicolons part them."""
    names: dict[str, str] = {}
    for piece in re.split("[,;\t，、；،]", ",".join(text.splitlines())):
        if name := visible(piece):
            names.setdefault(fold(name), name)
    return list(names.values())


def completions(text: str, standing: Standing) -> list[str]:
    """The names that `text` may stand for. A name in full stands for itself alone."""
    if member := standing.find(text):
        return [member.name]
    start = fold(text)
    found = [each for name, each in standing.by_name.items() if start and name.startswith(start)]
    return [each.name for each in found if not each.left or standing.is_unsettled(each.id)]


def completed_from(text: str, options: Iterable[str]) -> str:
    """The option that `text` is, or else the first that it begins. With none, the text itself."""
    start = fold(text)
    found = [each for each in options if start and fold(each).startswith(start)]
    return min(found, key=lambda each: fold(each) != start, default=text)


def name_and_value(text: str, standing: Standing) -> tuple[str, str]:
    """Split `Ana=2`, unless all of it is someone's name."""
    name, sign, value = text.rpartition("=")
    return (name.strip(), value.strip()) if sign and not standing.find(text) else (text.strip(), "")


def people_in(texts: Iterable[str], standing: Standing) -> People:
    """The people in a repeated option. `Ana,Ben` is two, unless a member has that whole name."""
    return [
        person
        for text in texts
        for person in ("," in text and _people_on(text, standing))
        or [name_and_value(text, standing)]
    ]


def people_from(text: str, standing: Standing) -> People:
    """Read `Ana=12,50, Ben`. A comma in an amount or in a member's name separates nothing."""
    return [person for line in text.splitlines() for person in _people_on(line, standing)]


def _people_on(line: str, standing: Standing) -> People:
    pieces: list[str] = []
    for piece in line.split(","):
        if pieces and re.search(r"=[^=]*[0-9]$", pieces[-1]) and re.match("[-–0-9]", piece):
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
