"""The people that a file names."""

import unicodedata
from collections import Counter
from collections.abc import Callable, Set

from ledger_tui.formats.building.ids import member_id_for
from ledger_tui.formats.source import Source
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_MEMBERS, MAX_NAME_LENGTH
from ledger_tui.model.member import Member
from ledger_tui.model.text import clean_name, fold

_MOST_COMMAS_IN_A_NAME = 3


def split_names(cell: str, separator: str, whole: Set[str]) -> list[str]:
    """Split a list of names, keeping together those in `whole`, such as "smith, jo"."""
    pieces, names, start = cell.split(separator), [], 0
    if not whole:
        return list(filter(None, map(str.strip, pieces)))
    while start < len(pieces):
        end = min(len(pieces), start + 1 + _MOST_COMMAS_IN_A_NAME)
        while end > start + 1 and fold(separator.join(pieces[start:end])) not in whole:
            end -= 1
        names.append(separator.join(pieces[start:end]).strip())
        start = end
    return [name for name in names if name]


class Roster:
    """Gives each name a member, and each member an id that the same name has in any file."""

    def __init__(self, source: Source, is_name: Callable[[str], bool] = bool) -> None:
        self._source, self._is_name = source, is_name
        self._members: dict[str, Member] = {}
        self._ids: dict[str, str] = {}
        self._by_letters: dict[str, str] = {}
        self._namesakes: Counter[str] = Counter()

    @property
    def members(self) -> list[Member]:
        return list(self._members.values())

    def named(self, name: str, left: bool = False) -> str:
        """The id of whoever has this name, who is added if new."""
        if name not in self._ids:
            member = self._members.get(fold(name))
            if name and not member and not self._is_name(name):
                raise LedgerError(
                    f"{excerpt(name)} does not look like a person. Write the people's names "
                    "instead, or remove the row."
                )
            composed = unicodedata.normalize("NFC", name)
            self._ids[name] = member.id if member else self.add(composed, left)
            if not member:
                self._warn_if_misspelt(composed)
        return self._ids[name]

    def find(self, name: str) -> str | None:
        member = self._members.get(fold(name))
        return member.id if member else None

    def _warn_if_misspelt(self, name: str) -> None:
        """Zoe and Zoé, or Ana and "Ana.", may be two people, but seldom are."""
        letters = "".join(filter(str.isalnum, unicodedata.normalize("NFKD", fold(name))))
        # In other scripts, the marks that were just dropped tell whole syllables apart.
        key = letters if letters and letters.isascii() else name
        if (other := self._by_letters.setdefault(key, name)) != name:
            self._source.warn(
                f"{excerpt(name)} and {excerpt(other)} count as two people. "
                "If they are one, spell the name the same way."
            )

    def add(self, name: str, left: bool = False, member_id: str = "") -> str:
        """The id of a further person, even if somebody else has the same name."""
        if len(self._members) == MAX_MEMBERS:
            raise LedgerError(f"The file has more than the limit of {MAX_MEMBERS:,} members.")
        if not name:
            raise LedgerError("A name is missing. Fill it in.")
        written = name
        unique = name = clean_name(name)
        stem = name[: MAX_NAME_LENGTH - len(f" ({MAX_MEMBERS})")].rstrip()
        while (key := fold(unique)) in self._members:
            self._namesakes[fold(stem)] += 1
            unique = f"{stem} ({self._namesakes[fold(stem)] + 1})"
        if unique != name:
            self._source.warn(
                f"Several people are called {excerpt(name)}. One is now {excerpt(unique)}."
            )
        member_id = member_id or member_id_for(written if unique == name else unique)
        member = self._members[key] = Member(unique, member_id, left)
        self._ids.setdefault(name, member.id)
        return member.id
