"""Which of the group's members and currencies a file means."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from ledger_tui.model.books.book import Book
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.member import Member, derived_id
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold


class Matching:
    def __init__(self, book: Book, now: Standing, former_names: Sequence[tuple[str, str]]) -> None:
        self._now = now
        self.members = _match_members(book.members, now, former_names)
        """For each member id of the file, the group's member."""
        self.ids = {key: each.id for key, each in self.members.items() if key != each.id}
        """The ids that differ."""
        self.adopts_currency = bool(
            not now.currency.code and not now.entry_count and book.currency.code
        )
        self.own = book.currency if self.adopts_currency else now.currency
        # Money with no currency is the group's, unless the file keeps it apart from a named one.
        code = "" if book.currency.code else self.own.code
        kept_apart = code and any(each.currency.code == code for each in book.entries)
        self.unnamed = "" if kept_apart else code
        self.currencies: dict[Currency, Currency] = {}
        """For each currency of the file, the group's, with more decimals where needed."""

    def ours(self, theirs: Currency) -> Currency:
        if (ours := self.currencies.get(theirs)) is None:
            code = theirs.code or self.unnamed
            ours = self._now.currencies.get(code) or replace(theirs, code=code)
            ours = self.currencies[theirs] = theirs if ours == theirs else ours
        return ours

    def note_currency(self, entry: Entry) -> None:
        ours = self.ours(theirs := entry.currency)
        if ours.decimals < theirs.decimals:
            decimals = max(ours.decimals, entry.decimals_needed())
            self.currencies[theirs] = replace(ours, decimals=decimals)

    def fitted(self, entry: Entry) -> Entry:
        """A file's entry, rewritten with the group's member ids and currencies."""
        if entry.terms and entry.terms.rate and entry.currency.code not in ("", self.own.code):
            entry = replace(entry, terms=None)  # Its rate leads to another group's currency.
        return entry.with_members(self.ids).in_currency(self.currencies[entry.currency])

    def newcomers(self) -> list[Member]:
        new = [each for each in self.members.values() if each.id not in self._now.members]
        return [replace(m, settles_with=self.ids.get(m.settles_with, m.settles_with)) for m in new]

    def merged_names(self) -> list[tuple[Member, str]]:
        """A member for each former name of a newcomer, with the id to merge it into."""
        taken = {*self._now.by_name, *(fold(each.name) for each in self.members.values())}
        return [
            (Member(name, derived_id(member.id, name)), member.id)
            for member in self.newcomers()
            for name in member.other_names
            if fold(name) not in taken
        ]


def _match_members(
    theirs: Sequence[Member], now: Standing, former_names: Sequence[tuple[str, str]]
) -> dict[str, Member]:
    """By id, then by name, then by an earlier name. Anyone else is new."""

    def member_now(member_id: str) -> Member | None:
        return now.members.get(now.aliases.get(member_id, member_id))

    earlier: Mapping[str, Member | None] = {fold(n): member_now(key) for key, n in former_names}
    matched: dict[str, Member] = {}
    used: set[str] = set()
    for candidates in (
        [member_now(member.id) for member in theirs],
        [now.find(member.name) for member in theirs],
        [earlier.get(fold(member.name)) for member in theirs],
    ):
        for member, ours in zip(theirs, candidates, strict=True):
            # Two people of a file are one here only if they were merged here.
            if member.id not in matched and ours and (ours.id not in used or ours.other_names):
                matched[member.id] = ours
                used.add(ours.id)
    names = set(now.by_name)
    for member in theirs:
        if member.id not in matched:
            name, number = member.name, 1
            while fold(name) in names:
                number += 1
                name = f"{member.name} ({number})"
            names.add(fold(name))
            matched[member.id] = replace(member, name=name)
    return {member.id: matched[member.id] for member in theirs}
