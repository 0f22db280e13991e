"""Cells that name several people: "Ana, Ben", "All", "everyone except Cai" or "Ana x2, Ben"."""

import re
from collections.abc import Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from ledger_tui.formats.building.builder import Builder
from ledger_tui.formats.building.ids import weights_in_id
from ledger_tui.formats.building.imported_terms import ONE, SharedBy, TypedWeights, sharing_by
from ledger_tui.formats.building.roster import split_names
from ledger_tui.formats.sheets.vocabulary import NOT_NAMES
from ledger_tui.formats.source import words_of
from ledger_tui.formats.tables.cell_amounts import weight_of
from ledger_tui.formats.tables.cell_dates import is_date
from ledger_tui.formats.tables.labels import is_total_label, label_key
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.read_options import PAYER_SHARES
from ledger_tui.model.errors import LedgerError, excerpt, listed
from ledger_tui.model.text import fold

_EVERYONE = frozenset(("all", "everyone", "everybody", "*", "all of us"))
# These mean everyone too, unless somebody who paid is called that.
_ALSO_EVERYONE = words_of(
    "both alle beide tous toutes todos todas ambos tutti iedereen allemaal wszyscy "
    "všichni kaikki herkes все всех всі 所有人 全部 全员 全員 모두 전체 semua"
) | {"tout le monde", "all members", "whole group"}
# In a table of loans, these are more likely to be somebody, or a kitty.
_EVERYONE_IN_BILLS = words_of("alla group shared split equal equally even evenly us")

_COMMA = re.compile(r"[,;\n|、，；]")
_AND = re.compile(r"[&+/]|\s(?:and|und|et|en|y|e|och|og|и)\s", re.IGNORECASE)
_PLAIN_AND = re.compile(r"&|\sand\s", re.IGNORECASE)
_EXCEPT = re.compile(
    r"(.{1,20}?)[ (_,]*(?:except(?: for|o)?|but|without|excluding|excl\.?|minus|other than|außer|"
    r"ausser|ohne|sauf|menos|salvo|exceto|tranne|behalve|utom|oprócz|kromě|кроме|-)"
    r"[ _:,;(]*(.+?)\)?",
    re.IGNORECASE,
)
_ALL_BUT = re.compile(r"(?:all|every(?:one|body))[ _-]?(?:but|except|else)\b", re.IGNORECASE)
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DAY = re.compile(rf"\d\d?[/.-]\d\d?\.?|\d\d?[ .-]+{_MONTH}\w*|{_MONTH}[ .-]+\d\d", re.IGNORECASE)
_WEIGHTED = re.compile(r"(.+?) ?(?:[:=*×(]| x) ?(\d{1,12}(?:\.\d{1,6})?) ?%?\)?")


class NameList(NamedTuple):
    sharing: SharedBy
    meaning: list[str]
    """For the row's id. "All" stays a word in it, so the id outlasts the coming of a new person."""
    is_everyone: bool = False
    written: TypedWeights = ()
    """The weights in the file. `sharing` has made them 1 if they are all the same."""

    @property
    def weights(self) -> TypedWeights:
        return self.written or self.sharing.weights

    @property
    def is_in_percent(self) -> bool:
        total = sum(weight for _, weight in self.weights)
        return 99 <= total <= 101 and total > 2 * len(self.weights)

    def whole_bill(self, each: int | Fraction) -> Fraction:
        """What a bill comes to if each share costs this much."""
        if self.is_in_percent:
            raise LedgerError(
                "The amount is for each person, but the shares look like percentages. "
                "Give the amount of the whole bill instead."
            )
        return each * Fraction(sum(weight for _, weight in self.weights))


def is_name(text: str) -> bool:
    """False for a date, a heading such as "Average", or a phrase such as "everyone else"."""
    if text.isdigit():
        return True  # Some tables number their people.
    first, *others = re.split(r"[\s(_]+", fold(text))
    is_phrase = bool(others) and first in _EVERYONE | {"both", "alle", "tous", "todos", "tutti"}
    is_day = is_date(text) or _DAY.fullmatch(text)
    return not (is_phrase or is_day or label_key(text) in NOT_NAMES or _ALL_BUT.match(text))


def looks_like_list(cell: str) -> bool:
    return bool(_COMMA.search(cell)) or fold(cell) in _EVERYONE


def names_any_of(cells: Sequence[str], names: Set[str]) -> bool:
    """Whether at least half of these cells name everyone, or one of these folded names."""
    known = names | _EVERYONE | _ALSO_EVERYONE
    naming = sum(not known.isdisjoint(map(fold, _all_pieces(cell))) for cell in cells)
    return bool(naming) and 2 * naming >= len(cells)


def _all_pieces(cell: str) -> list[str]:
    pieces = (piece.strip(" []'\"") for part in _COMMA.split(cell) for piece in _AND.split(part))
    return list(filter(None, pieces))


class NameLists:
    """Reads the cells of the payers' and the sharers' columns, given each with its first line.

    In a table of loans, a cell with a comma is one person unless the rest of the file says not.
    """

    def __init__(
        self,
        builder: Builder,
        payers: Mapping[str, int],
        sharers: Mapping[str, int],
        is_loans: bool = False,
    ) -> None:
        self._roster, self._source, self._is_loans = builder.roster, builder.source, is_loans
        self._builder, self._lists_payer = builder, set[bool]()
        self._payer_cells, self._sharer_cells = payers, sharers
        self._key = key = cache(fold)
        self._pair = cache(lambda member, weight: (member, weight))
        self._alone = {
            key(cell)
            for cell in (*payers, *sharers)
            if not _COMMA.search(cell) and not _AND.search(cell)
        }
        self._payers = {key(cell) for cell in payers if len(self._payer_names(cell)) == 1}
        self._payers -= _EVERYONE
        self._payers_with_commas = {name for name in self._payers if "," in name}
        others = _ALSO_EVERYONE if is_loans else _ALSO_EVERYONE | _EVERYONE_IN_BILLS
        self._everyone_words = _EVERYONE | (others - self._payers)
        self._has_everyone = not self._alone.isdisjoint(self._everyone_words)
        self._names_in_piece = lru_cache(maxsize=1 << 14)(self._read_piece)
        self.sharers = lru_cache(maxsize=4096)(self._sharers)
        self.payers = lru_cache(maxsize=4096)(self._payers_in)

    def _payer_names(self, cell: str) -> list[str]:
        """A couple who pay as "Ana & Ben" are one payer, unless both also stand alone."""
        pieces = _all_pieces(cell)
        is_list = len(pieces) > 1 and all(self._key(piece) in self._alone for piece in pieces)
        return pieces if is_list else [cell]

    def _payers_in(self, cell: str) -> NameList:
        people = self._people([(name, ONE) for name in self._payer_names(cell)], cell)
        if len(people.sharing.weights) > 1:
            self._source.warn("Several people paid, and were taken to have paid equal parts.")
        return people

    def _sharers(self, cell: str) -> NameList:
        if match := self._everyone_except(cell):
            left_out = [self._roster.named(name) for name, _ in self._names(match[2])]
            pairs = tuple(pair for pair in self._everyone if pair[0] not in left_out)
            self._say_who_everyone_is(match[1])
            return NameList(sharing_by(pairs), ["all but", *sorted(left_out)], is_everyone=True)
        return self._people(self._names(cell), cell)

    def _everyone_except(self, cell: str) -> re.Match[str] | None:
        """The word for everyone and the names after it, in a cell such as "all but Cai"."""
        match = _EXCEPT.fullmatch(cell)
        return match if match and self._key(match[1]) in self._everyone_words else None

    def _people(self, names: list[tuple[str, Decimal]], cell: str) -> NameList:
        weights: dict[str, Decimal] = {}
        is_everyone = False
        for name, weight in names:
            if self._key(name) in self._everyone_words:
                self._say_who_everyone_is(name)
                is_everyone = True
            elif (member := self._roster.named(name)) in weights:
                self._source.warn(f"{excerpt(name)} is named twice, and has two shares.")
                weights[member] += weight
            else:
                weights[member] = weight
        meaning = weights_in_id(weights.items())
        if is_everyone:
            weights, meaning = dict(self._everyone) | weights, ["all", *meaning]
        if not any(weights.values()):
            raise LedgerError(f"{excerpt(cell)} names nobody. Say who the bill is for.")
        pairs = tuple([self._pair(member, weight) for member, weight in weights.items()])
        return NameList(sharing_by(pairs), meaning, is_everyone, pairs)

    def _names(self, cell: str) -> list[tuple[str, Decimal]]:
        """The names in a cell of sharers, each with its weight."""
        if self._is_loans and not self._is_list(cell):
            return [(cell, ONE)]
        if cell[:1] + cell[-1:] in ("[]", "{}"):
            cell = re.sub(r"""^.|.$|(?<!\w)['"]|['"](?!\w)""", "", cell)
        text = _COMMA.sub(",", cell)
        pieces = split_names(text, ",", self._payers_with_commas)
        return [name for piece in pieces for name in self._names_in_piece(piece)]

    def _is_list(self, cell: str) -> bool:
        pieces = _all_pieces(cell)
        if len(pieces) < 2 or fold(cell) in self._payers:
            return False
        return self._has_everyone or any(self._key(piece) in self._alone for piece in pieces)

    def _read_piece(self, piece: str) -> list[tuple[str, Decimal]]:
        """What stands between two commas: mostly one name."""
        if self._key(piece) in self._payers:
            return [(piece, ONE)]
        parts = _all_pieces(f" {piece}")  # The space lets "and Cai" lose its first word.
        if parts != [piece] and all(any(map(str.isalpha, part)) for part in parts):
            is_known = any(self._key(part) in self._alone for part in parts)
            if is_known or _PLAIN_AND.search(f" {piece}"):
                return [name for part in parts for name in self._names_in_piece(part)]
        if (match := _WEIGHTED.fullmatch(piece)) and (
            self._key(match[1]) in self._alone or not piece.endswith(")")
        ):
            self._source.warn("A number beside a name was read as that person's share of the bill.")
            return [(match[1], weight_of(match[2]))]
        if len(words := piece.split()) > 1 and self._has_spaced_lists:
            self._source.warn("Names with only spaces between them were read as several people.")
            return [(word, ONE) for word in words]
        if len(words) > 1 and any(self._key(word) in self._payers for word in words):
            self._source.warn(f"{excerpt(piece)} was read as one person. Part names with commas.")
        return [(piece, ONE)]

    @cached_property
    def _has_spaced_lists(self) -> bool:
        """Whether some cell without commas has two payers' names, as "Ana Ben Cai" has."""
        return not self._is_loans and any(
            len(self._payers.intersection(key.split())) > 1
            for key in self._alone
            if key not in self._payers
        )

    @cached_property
    def _everyone(self) -> tuple[tuple[str, Decimal], ...]:
        """All who are named anywhere in the two columns, in the order of the file."""
        source, members = self._source, dict[str, None]()
        cells = [(line, False, cell) for cell, line in self._payer_cells.items()]
        cells += [(line, True, cell) for cell, line in self._sharer_cells.items()]
        place = source.place
        for source.place, is_sharers, cell in sorted(cells):
            if is_total_label(cell):
                continue
            if match := self._everyone_except(cell):
                cell = match[2]
            names = (
                [each for each, _ in self._names(cell)] if is_sharers else self._payer_names(cell)
            )
            for name in names:
                if self._key(name) not in self._everyone_words:
                    members[self._roster.named(name)] = None
        source.place = place
        return tuple(self._pair(member, ONE) for member in members)

    @cached_property
    def everyone(self) -> tuple[NameList, str]:
        """Everyone, and their names for a message."""
        if not (pairs := self._everyone):
            raise LedgerError("The file names nobody. Say who paid, and who each bill is for.")
        self._builder.has_everyone = True
        names = {member.id: member.name for member in self._roster.members}
        everyone = NameList(sharing_by(pairs), ["all"], is_everyone=True)
        return everyone, listed([names[member] for member, _ in pairs], 12)

    def _say_who_everyone_is(self, word: str) -> None:
        self._source.warn_of_file(
            f"{excerpt(word.capitalize())} was read as everyone whom the file names: "
            f"{self.everyone[1]}."
        )

    def with_payers(self, payers: NameList, sharers: NameList) -> NameList:
        """Some sheets leave the payer out of each list, and mean them in."""
        is_asked = self._source.options.payer_shares
        if sharers.is_everyone or (not is_asked and True in self._lists_payer):
            return sharers
        members = {member for member, _ in sharers.weights}
        self._lists_payer.add(payers.sharing.weights[0][0] in members)
        absent = [(member, ONE) for member, _ in payers.sharing.weights if member not in members]
        # Percentages leave nothing for the payer.
        if not absent or not is_asked or sharers.is_in_percent:
            return sharers
        return NameList(sharing_by((*sharers.weights, *absent)), sharers.meaning)

    def warn_if_payers_never_share(self) -> None:
        if self._lists_payer == {False} and not self._source.options.payer_shares:
            self._source.warn_of_file(
                "The payer is never among those a bill names, so they have no share of it.",
                SetOption(PAYER_SHARES, "If they should have one"),
            )
