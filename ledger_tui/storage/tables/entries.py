"""The entries and parts tables: what each version of an entry says."""

import datetime
import functools
import itertools
import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from operator import itemgetter

from ledger_tui.model.entries.entry import Entry, Kind, Part, Split, Terms
from ledger_tui.model.entries.terms_json import terms_from_json, terms_to_json
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold, printable

NEWEST_FIRST = "date DESC, position DESC, id DESC"
OLDEST_FIRST = "date, position, id"
AMONG = "IN (SELECT value FROM json_each(?))"

# Most bills are split evenly among those who have a share, which their parts already tell.
EVEN = "even"
_ONE = Decimal(1)
# SQLite takes many rows in one statement much faster than the same rows one at a time.
_PARTS_AT_ONCE = 150
_currency = functools.cache(Currency)


def next_content(sql: sqlite3.Connection) -> int:
    return int(sql.execute("SELECT coalesce(max(content), 0) + 1 FROM entries").fetchone()[0])


def insert(sql: sqlite3.Connection, rows: Sequence[tuple[int, int, bool, Entry]]) -> None:
    """Each row is a content number, a position, whether it is live, and the entry."""
    sql.executemany(
        "INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        itertools.starmap(_row, rows),
    )
    values: list[object] = []
    for content, _, _, entry in rows:
        for place, part in enumerate(entry.parts):
            values += (content, place)
            values += part
    step = 6 * _PARTS_AT_ONCE
    for start in range(0, len(values), step):
        some = values[start : start + step]
        sql.execute(_insert_parts(len(some) // 6), some)


@functools.cache
def _insert_parts(count: int) -> str:
    return f"INSERT INTO parts VALUES {','.join(['(?,?,?,?,?,?)'] * count)}"


def _row(content: int, position: int, live: bool, entry: Entry) -> tuple[int | str | None, ...]:
    currency, total, date = entry.currency, entry.total, entry.date.isoformat()
    kind, note, category = str(entry.kind), entry.note, entry.category
    typed_in = entry.terms.currency.code if entry.terms and entry.terms.rate else ""
    items = " ".join(item.label for item in entry.terms.items) if entry.terms else ""
    words = f"{note} {category} {date} {currency.plain(total)} {currency.code} {typed_in} {kind}"
    return (
        *(content, entry.id, position, int(live), kind, date, currency.code, currency.decimals),
        *(total, note, category, terms_as_text(entry), fold(f"{words} {items}")),
    )


def terms_as_text(entry: Entry) -> str | None:
    terms = entry.terms
    if terms is None:
        return None
    if terms.split is Split.EVEN and terms == _even_terms(entry.parts, entry.currency):
        return EVEN
    return json.dumps(terms_to_json(terms), separators=(",", ":"))


def terms_from_text(text: str | None, parts: Sequence[Part], currency: Currency) -> Terms | None:
    if text == EVEN:
        return _even_terms(parts, currency)
    return terms_from_json(json.loads(text)) if text else None


def _even_terms(parts: Sequence[Part], currency: Currency) -> Terms:
    payers = tuple([(member, paid) for member, paid, _, _ in parts if paid])
    weights = tuple([(member, _ONE) for member, _, share, _ in parts if share])
    return Terms(sum([paid for _, paid in payers]), currency, payers, Split.EVEN, weights)


def select(
    sql: sqlite3.Connection, condition: str, values: Sequence[object] = (), order: str = "content"
) -> Iterator[tuple[int, Entry]]:
    """The entries that meet a condition, as they were saved, each with its content number."""
    rows = sql.execute(
        "SELECT content, id, kind, date, currency, decimals, note, category, terms"
        f" FROM entries WHERE {condition} ORDER BY {order}",
        values,
    )
    while some := rows.fetchmany(500):
        parts = _parts(sql, [row[0] for row in some])
        for content, entry_id, kind, date, code, decimals, note, category, terms in some:
            currency = _currency(code, decimals)
            yield (
                content,
                Entry(
                    Kind(kind),
                    datetime.date.fromisoformat(date),
                    currency,
                    parts[content],
                    # A file can come by mail, so its text is not trusted either.
                    printable(note),
                    printable(category),
                    terms_from_text(terms, parts[content], currency),
                    entry_id,
                ),
            )


def by_content(sql: sqlite3.Connection, contents: Iterable[int]) -> dict[int, Entry]:
    return dict(select(sql, f"content {AMONG}", [json.dumps(list(contents))]))


def _parts(sql: sqlite3.Connection, contents: list[int]) -> dict[int, tuple[Part, ...]]:
    rows = sql.execute(
        f"SELECT content, member, paid, share, rounding FROM parts WHERE content {AMONG}"
        " ORDER BY content, place",
        [json.dumps(contents)],
    )
    return {
        content: tuple([Part._make(row[1:]) for row in theirs])
        for content, theirs in itertools.groupby(rows, key=itemgetter(0))
    }
