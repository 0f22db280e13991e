"""The entries and parts tables: what each version of an entry says."""

import datetime
import functools
import itertools
import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from operator import itemgetter

from ledger_tui.model.entries.entry import Entry, Kind, Part, Split, Terms, new_part
from ledger_tui.model.entries.entry_details import details_from_json, details_to_json
from ledger_tui.model.entries.terms_json import terms_from_json, terms_to_json
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold_for_search, printable

NEWEST_FIRST = "date DESC, position DESC, id DESC"
OLDEST_FIRST = "date, position, id"
AMONG = "IN (SELECT value FROM json_each(?))"

# Most bills are split evenly among those who have a share, which their parts already tell.
EVEN = "even"
_ONE = Decimal(1)
_ROWS_AT_ONCE = 50
_currency = functools.cache(Currency)


def next_content(sql: sqlite3.Connection) -> int:
    return int(sql.execute("SELECT coalesce(max(content), 0) + 1 FROM entries").fetchone()[0])


def insert(sql: sqlite3.Connection, rows: Sequence[tuple[int, int, int, Entry]]) -> None:
    """Each row is a content number, a position, 1 if it is live or else 0, and the entry."""
    values: list[object] = []
    parts: list[object] = []
    for content, position, live, entry in rows:
        currency, terms, total = entry.currency, entry.terms, 0
        for place, part in enumerate(entry.parts):
            parts += (content, place)
            parts += part
            total += part[1]
        words = f"{entry.note} {entry.category}"
        if terms and (terms.rate or terms.items):
            words = " ".join([words, terms.currency.code, *(item.label for item in terms.items)])
        details = details_to_json(entry) or None
        values += (content, entry.id, position, live, str(entry.kind), entry.date.isoformat())
        values += (currency.code, currency.decimals, total, entry.note, entry.category)
        values += (terms_as_text(entry), fold_for_search(words), details and json.dumps(details))
    insert_many(sql, "entries", 14, values)
    insert_many(sql, "parts", 6, parts)


def insert_many(sql: sqlite3.Connection, table: str, width: int, values: Sequence[object]) -> None:
    """Insert rows, given as one flat list. SQLite is much faster with many in one statement."""
    step = width * _ROWS_AT_ONCE
    whole = len(values) - len(values) % step
    row = f"({','.join('?' * width)})"
    many = (values[start : start + step] for start in range(0, whole, step))
    rest = (values[start : start + width] for start in range(whole, len(values), width))
    if whole:  # With FAIL, SQLite keeps no journal for the statement; the transaction has one.
        sql.executemany(
            f"INSERT OR FAIL INTO {table} VALUES {','.join([row] * _ROWS_AT_ONCE)}", many
        )
    sql.executemany(f"INSERT INTO {table} VALUES {row}", rest)


def terms_as_text(entry: Entry) -> str | None:
    terms = entry.terms
    if terms is None:
        return None
    is_plain = terms.split is Split.EVEN and terms.rate is None
    if is_plain and (terms.payers, terms.weights) == _even_split(entry.parts):
        return EVEN
    return json.dumps(terms_to_json(terms), separators=(",", ":"))


def terms_from_text(text: str | None, parts: Sequence[Part], currency: Currency) -> Terms | None:
    if text == EVEN:
        payers, weights = _even_split(parts)
        return Terms(sum([paid for _, paid in payers]), currency, payers, Split.EVEN, weights)
    return terms_from_json(json.loads(text)) if text else None


def _even_split(
    parts: Sequence[Part],
) -> tuple[tuple[tuple[str, int], ...], tuple[tuple[str, Decimal], ...]]:
    payers, weights = [], []
    for member, paid, share, _ in parts:
        if paid:
            payers.append((member, paid))
        if share:
            weights.append((member, _ONE))
    return tuple(payers), tuple(weights)


def select(
    sql: sqlite3.Connection, condition: str, values: Sequence[object] = (), order: str = "content"
) -> Iterator[tuple[int, Entry]]:
    """The entries that meet a condition, as they were saved, each with its content number."""
    rows = sql.execute(
        "SELECT content, id, kind, date, currency, decimals, note, category, terms, details"
        f" FROM entries WHERE {condition} ORDER BY {order}",
        values,
    )
    while some := rows.fetchmany(500):
        parts = _parts(sql, [row[0] for row in some])
        for content, entry_id, kind, date, code, decimals, note, category, terms, more in some:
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
                    **(details_from_json(json.loads(more)) if more else {}),
                ),
            )


def by_content(sql: sqlite3.Connection, contents: Iterable[int]) -> dict[int, Entry]:
    return dict(select(sql, f"content {AMONG}", [json.dumps(list(contents))]))


def of_kind(sql: sqlite3.Connection, contents: Sequence[int], kind: Kind) -> list[Entry]:
    found = select(sql, f"content {AMONG} AND kind = ?", [json.dumps(contents), kind.value])
    return [entry for _, entry in found]


def amounts(
    sql: sqlite3.Connection, contents: list[int]
) -> Iterator[tuple[Currency, tuple[Part, ...]]]:
    """The currency and parts of each entry, which is all that the running totals need."""
    parts = _parts(sql, contents)
    for content, code, decimals in sql.execute(
        f"SELECT content, currency, decimals FROM entries WHERE content {AMONG}",
        [json.dumps(contents)],
    ):
        yield _currency(code, decimals), parts[content]


def _parts(sql: sqlite3.Connection, contents: list[int]) -> dict[int, tuple[Part, ...]]:
    rows = sql.execute(
        f"SELECT content, member, paid, share, rounding FROM parts WHERE content {AMONG}"
        " ORDER BY content, place",
        [json.dumps(contents)],
    )
    return {
        content: tuple([new_part(row[1:]) for row in theirs])
        for content, theirs in itertools.groupby(rows, key=itemgetter(0))
    }
