"""The members whom a chat names: as the sender, after a closing `for`, or in passing."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from typing import NamedTuple

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.text import fold

_FOR = re.compile(r"(.*)\bfor\s+(.{1,400})", re.IGNORECASE)
_WORD = re.compile(r"[^\s,;&+/@.!]+")
_MENTION = re.compile(r"(?<!\w)@\S")
_JOINING_WORDS = ("and", "und", "et", "y", "e", "en")
_LONGEST_NAME = 5


class Dedication(NamedTuple):
    note: str
    """Without the `for` and the names."""
    members: tuple[str, ...] = ()
    is_unclear: bool = False
    names_someone: bool = False
    """Whether the rest of the note has a member's name or a mention."""


def sender_key(sender: str) -> str:
    """A sender's name, without a phone number's spacing or the ~ that WhatsApp adds."""
    name = fold(sender).lstrip("~ ")
    return re.sub(r"\D", "", name) if re.fullmatch(r"[-+()\d ‐‑]{7,}", name) else name


class ChatNames:
    def __init__(self, standing: Standing) -> None:
        self._by_name = {name: member.id for name, member in standing.by_name.items()}
        self._by_words = {" ".join(_WORD.findall(name)): m for name, m in self._by_name.items()}
        self._by_first_word: dict[str, set[str]] = defaultdict(set)
        for name, member in self._by_name.items():
            self._by_first_word[name.partition(" ")[0]].add(member)

    def senders(self, keys: Collection[str]) -> dict[str, str]:
        """Who each sender is, if their whole name or its first word names exactly one member."""
        found = {}
        strangers = Counter(
            k.partition(" ")[0] for k in keys if " " in k and k not in self._by_name
        )
        for key in keys:
            first = key.partition(" ")[0]
            if key in self._by_name:
                found[key] = self._by_name[key]
            # Ana Silva and Ana Costa are not both Ana, and neither of them is Ana Reis.
            elif key == first or (first in self._by_name and strangers[first] == 1):
                found[key] = self._only(first)
        return found

    def _only(self, first_word: str) -> str:
        members = self._by_first_word.get(first_word, ())
        return next(iter(members)) if len(members) == 1 else ""

    def dedication(self, note: str) -> Dedication:
        """Whom a note such as `taxi for Ben and Cai` is for."""
        named = self._closing_names(note)
        rest = fold(named.note)
        words = {*_WORD.findall(rest), *re.findall(r"\w+", rest)}
        is_named = not words.isdisjoint(self._by_first_word) or bool(_MENTION.search(rest))
        return named._replace(names_someone=is_named)

    def _closing_names(self, note: str) -> Dedication:
        if not (found := _FOR.fullmatch(note)):
            return Dedication(note)
        words = [word for word in _WORD.findall(fold(found[2])) if any(map(str.isalnum, word))]
        members, has_others = [], False
        while words:
            starts = (" ".join(words[:count]) for count in range(_LONGEST_NAME, 0, -1))
            name = next((each for each in starts if each in self._by_words), words[0])
            if member := self._by_words.get(name) or self._only(name):
                members.append(member)
            elif name in self._by_first_word:
                return Dedication(note, is_unclear=True)
            else:
                has_others |= name not in _JOINING_WORDS
            del words[: name.count(" ") + 1]
        if not members or has_others:
            # A mention, or "me", means someone too.
            means_someone = members or "@" in found[2] or fold(found[2]).strip(".!") == "me"
            return Dedication(note, is_unclear=bool(means_someone))
        return Dedication(found[1].rstrip(" ,:-–"), tuple(dict.fromkeys(members)))
