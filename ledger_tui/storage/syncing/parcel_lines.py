"""Writing changes as lines of JSON values, and reading them back with every value checked."""

import datetime
import functools
import json
import operator
import re
import sqlite3
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ledger_tui.model.books.clock import Clock
from ledger_tui.model.entries.entry import ROUNDING_SCALE, Entry, Kind, new_part
from ledger_tui.model.entries.entry_details import details_from_json, details_to_json
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.entries.terms_json import checked_terms
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.limits import (
    MAX_DECIMALS,
    MAX_ENTRIES,
    MAX_MEMBERS,
    MAX_NAME_LENGTH,
    MAX_NOTE_LENGTH,
)
from ledger_tui.model.member import PAY_TO_FIELDS
from ledger_tui.model.text import clean_note
from ledger_tui.model.typed.pay_to import checked_pay_to
from ledger_tui.model.untrusted import currency_from, of_type, require
from ledger_tui.storage.tables import clocks, entry_rows, facts, versions
from ledger_tui.storage.tables.change_log import Heading
from ledger_tui.storage.tables.election import Value

JsonLine = list[Any]

# Version 1 of the folder gave an entry's fields by position.
_ENTRY_FIELDS = ("kind", "date", "currency", "decimals", "note", "category", "terms", "parts")
_CHANGE_ID = re.compile("[0-9a-f]{16,32}")
_KEY = re.compile("[!-~]{1,100}")
_MOST_VERSIONS = 2 * MAX_ENTRIES + MAX_MEMBERS * len(facts.MEMBER_FIELDS)
# An odd cent is many minor units once its entry is saved again in finer decimals.
_MOST_ROUNDING = 10 * 10**MAX_DECIMALS * ROUNDING_SCALE
_required = operator.itemgetter(*_ENTRY_FIELDS)
_KINDS = {kind.value: kind for kind in Kind}
_currency = functools.lru_cache(typed=True)(currency_from)


class IncomingVersion(NamedTuple):
    key: str
    value: Value
    withdrawn: bool
    replaces: tuple[str, ...]
    """Change ids."""
    position: int


@dataclass
class IncomingChange:
    heading: Heading
    versions: list[IncomingVersion] = field(default_factory=list)
    members: set[str] = field(default_factory=set)
    """The members that it names. The change waits until this copy knows them all."""


def of_changes(sql: sqlite3.Connection, numbers: Iterable[int]) -> Iterator[JsonLine]:
    """For each change, a line that begins with "change" and then one for each of its versions."""

    @functools.cache
    def id_of(number: int) -> str:
        return str(sql.execute("SELECT id FROM changes WHERE number = ?", [number]).fetchone()[0])

    for number in numbers:
        heading = "SELECT id, time, who, summary, source FROM changes WHERE number = ?"
        strand, step, seen = clocks.by_number(sql, [number])[number]
        clock = {"strand": strand, "step": step, "seen": seen}
        clock |= {"yields": True} if clocks.yielding(sql, [number]) else {}
        line = ["change", *sql.execute(heading, [number]).fetchone()]
        yield line if seen is None else [*line, clock]
        for batch in versions.batches(versions.select(sql, "change = ?", number)):
            contents = entry_rows.by_content(
                sql, [v.value for v in batch if isinstance(v.value, int)]
            )
            for each in batch:
                value = (
                    _fields_of(contents[each.value]) if isinstance(each.value, int) else each.value
                )
                replaces = [id_of(earlier) for earlier in each.replaces]
                yield [each.key, value, each.withdrawn, replaces, each.position]


def _fields_of(entry: Entry) -> dict[str, object]:
    return {
        "kind": entry.kind.value,
        "date": entry.date.isoformat(),
        "currency": entry.currency.code,
        "decimals": entry.currency.decimals,
        "note": entry.note,
        "category": entry.category,
        "terms": entry_rows.terms_as_text(entry),
        "parts": entry.parts,
        **details_to_json(entry),
    }


def changes_from(lines: Iterable[JsonLine]) -> list[IncomingChange]:
    """ValueError if anything in them is unsound, or passes a limit."""
    changes: list[IncomingChange] = []
    try:
        for line in lines:
            if line[0] == "change":
                changes.append(IncomingChange(_heading(*line[1:])))
            else:
                changes[-1].versions.append(_version(changes[-1].members, *line))
                require(len(changes[-1].versions) <= _MOST_VERSIONS)
    except (TypeError, LookupError, AttributeError, ArithmeticError, LedgerError) as error:
        raise ValueError from error
    for change in changes:
        require(len({each.key for each in change.versions}) == len(change.versions))
    return changes


def _heading(
    change_id: str, time: str, who: str, summary: str, source: str, clock: Any = None
) -> Heading:
    when = datetime.datetime.fromisoformat(time)
    require(_CHANGE_ID.fullmatch(change_id) and when.tzinfo and 1 < when.year < 9999)
    for text in (who, summary, source):
        require(len(text.encode()) <= 4 * MAX_NOTE_LENGTH)
    if clock is None:
        return Heading(change_id, time, who, summary, source)
    strand, step, seen = clock["strand"], of_type(int, clock["step"]), of_type(dict, clock["seen"])
    require(_CHANGE_ID.fullmatch(strand) and 0 < step < 2**62)
    require(all(0 < of_type(int, each) < 2**62 and key.encode() for key, each in seen.items()))
    yields = of_type(bool, clock.get("yields", False))
    return Heading(change_id, time, who, summary, source, Clock(strand, step, seen), yields)


def _version(
    named: set[str], key: str, value: Any, withdrawn: bool, replaces: list[str], position: int
) -> IncomingVersion:
    require(_KEY.fullmatch(key) and 0 <= of_type(int, position) < 2**62)
    require(type(replaces) is list and all(map(_CHANGE_ID.fullmatch, replaces)))
    if value is None:
        require(key.startswith(facts.PREFIXES))
    elif key.startswith(facts.ENTRY):
        fields = dict(zip(_ENTRY_FIELDS, value, strict=True)) if type(value) is list else value
        value = _entry(named, key.removeprefix(facts.ENTRY), fields)
    else:
        _check_fact(named, key, of_type(str, value))
    return IncomingVersion(key, value, of_type(bool, withdrawn), tuple(replaces), position)


def _check_fact(named: set[str], key: str, text: str) -> None:
    require(text.isascii())
    value = facts.read(key, text)
    member_field = facts.member_and_field(key)[1] if key.startswith(facts.MEMBER) else ""
    if member_field == "name":
        require(0 < len(value) <= MAX_NAME_LENGTH)
    elif member_field in ("merged_into", "settles_with"):
        named.add(value)
    elif isinstance(value, Rule):
        named.update(value.members)
    elif member_field in PAY_TO_FIELDS:
        require(checked_pay_to(member_field, value) == value)


def _entry(named: set[str], entry_id: str, fields: dict[str, Any]) -> Entry:
    kind, date, code, decimals, note, category, terms, rows = _required(fields)
    for member, paid, share, rounding in rows:
        if not type(paid) is type(share) is type(rounding) is int or abs(rounding) > _MOST_ROUNDING:
            raise TypeError
        named.add(member)
    currency, parts = _currency(code, decimals), tuple(map(new_part, rows))
    if terms is None or terms == entry_rows.EVEN:
        typed = entry_rows.terms_from_text(terms, parts, currency)
    else:
        typed = checked_terms(json.loads(terms))
        named.update(typed.members)
    day = datetime.date.fromisoformat(date)
    note, category = clean_note(note), clean_note(category)
    more = details_from_json(fields) if len(fields) > len(_ENTRY_FIELDS) else {}
    entry = Entry(_KINDS[kind], day, currency, parts, note, category, typed, entry_id, **more)
    entry.check()
    require(entry.kind is not Kind.LOAN or entry.total > 0)
    return entry
