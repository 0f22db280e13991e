"""The questions that read through many entries: filters, statements and summaries."""

from __future__ import annotations

import datetime
import json
import sqlite3
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.limits import MAX_DECIMALS
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold, printable
from ledger_tui.storage.tables.entry_rows import AMONG, NEWEST_FIRST

if TYPE_CHECKING:
    from ledger_tui.model.books.summary import Summary
    from ledger_tui.model.typed.entry_filter import Filter


_WITH_PARTS = "entries CROSS JOIN parts USING (content)"
# Not every build of SQLite has pow(), so a power of ten is cut from a longer one.
_UNIT = f"substr('{10**MAX_DECIMALS}', 1, decimals + 1)"
_FINE_SIZE = f"abs(total) * ({10**MAX_DECIMALS} / {_UNIT})"
# What the filter looks through beside an entry's words: `2026-12-21 -12.50`, and `loan eur`.
_FIGURES = (
    f"date || iif(total < 0, ' -', ' ') || (abs(total) / {_UNIT})"
    f" || iif(decimals, '.' || substr(abs(total) % {_UNIT} + {_UNIT}, 2), '')"
)
_LABELS = "kind || ' ' || lower(currency)"


def matching(sql: sqlite3.Connection, now: Standing, wanted: Filter) -> Sequence[int]:
    """The content numbers of the live entries that pass a filter, newest first."""
    conditions = ["live", "date BETWEEN ? AND ?", f"{_FINE_SIZE} BETWEEN ? AND ?"]
    values: list[object] = [wanted.first_day.isoformat(), wanted.last_day.isoformat()]
    values += [wanted.least, wanted.most]
    for word in wanted.words:
        others = _LABELS if word.strip("0123456789.-") else _FIGURES
        condition = f"instr(search, ?) OR instr({others}, ?)"
        values += [word, word]
        if named := {member.id for name, member in now.by_name.items() if word in name}:
            condition += f" OR content IN (SELECT content FROM parts WHERE member {AMONG})"
            values.append(json.dumps([each for member in named for each in now.ids_of(member)]))
        conditions.append(f"({condition})")
    rows = sql.execute(
        f"SELECT content FROM entries NOT INDEXED WHERE {' AND '.join(conditions)}"
        f" ORDER BY {NEWEST_FIRST}",
        values,
    )
    return array("q", (content for (content,) in rows))


def nets_of(
    sql: sqlite3.Connection, ids: Sequence[str], currency: Currency
) -> tuple[Sequence[int], Sequence[int]]:
    """The content numbers of the entries that touch one member's ids, and their net in each."""
    contents, nets = array("q"), array("q")
    for content, decimals, net in sql.execute(
        "SELECT content, decimals, paid - share FROM parts CROSS JOIN entries USING (content)"
        f" WHERE member {AMONG} AND live AND currency = ? ORDER BY {NEWEST_FIRST}",
        [json.dumps(ids), currency.code],
    ):
        if not contents or contents[-1] != content:
            contents.append(content)
            nets.append(0)
        nets[-1] += net * currency.unit // 10**decimals
    return contents, nets


def summary(sql: sqlite3.Connection, currency: Currency, aliases: Mapping[str, str]) -> Summary:
    from ledger_tui.model.books.summary import Summary

    paid: Counter[str] = Counter()
    shares: Counter[str] = Counter()
    categories: Counter[str] = Counter()
    months: Counter[str] = Counter()
    spelling: dict[str, str] = {}
    keys, spent = "category, substr(date, 1, 7)", "kind = 'expense'"
    for (category, month), (total,) in _sums(sql, currency, "entries", spent, keys, ["total"]):
        categories[spelling.setdefault(fold(category), printable(category))] += total
        months[month] += total
    amounts = ["paid", "share"]
    for (member,), (out, share) in _sums(sql, currency, _WITH_PARTS, spent, "member", amounts):
        paid[aliases.get(member, member)] += out
        shares[aliases.get(member, member)] += share
    by_month = dict(sorted(months.items()))
    return Summary(months.total(), paid, shares, dict(categories.most_common()), by_month)


def balances_over_time(
    sql: sqlite3.Connection, currency: Currency, points: int, aliases: Mapping[str, str]
) -> list[tuple[datetime.date, Mapping[str, int]]]:
    ends = sql.execute(
        "SELECT min(date), max(date) FROM entries WHERE +live AND currency = ?", [currency.code]
    ).fetchone()
    if ends[0] is None or points < 1:
        return []
    first, last = map(datetime.date.fromisoformat, ends)
    days = (last - first).days
    stride = days // points + 1
    # Counted back from the last day, so that the last point is where the group stands.
    steps_back = f"CAST(julianday('{last}') - julianday(date) AS INTEGER) / {stride}"
    moves: dict[int, Counter[str]] = defaultdict(Counter)
    keys, amounts = f"{steps_back}, member", ["(paid - share)"]
    for (step, member), (net,) in _sums(sql, currency, _WITH_PARTS, "1", keys, amounts):
        moves[step][aliases.get(member, member)] += net
    balances: Counter[str] = Counter()
    found: list[tuple[datetime.date, Mapping[str, int]]] = []
    for step in range(days // stride, -1, -1):
        balances.update(moves[step])
        found.append((last - datetime.timedelta(step * stride), dict(balances)))
    return found


def _sums(
    sql: sqlite3.Connection,
    currency: Currency,
    tables: str,
    condition: str,
    keys: str,
    amounts: Sequence[str],
) -> Iterator[tuple[list[Any], list[int]]]:
    """The live entries' `amounts`, added up for each value of the `keys` columns."""
    # Summed in halves: years of spending may pass the 64 bits of SQL's sum().
    sums = ", ".join(f"sum({each} >> 32), sum({each} & 0xFFFFFFFF)" for each in amounts)
    for decimals, *row in sql.execute(
        f"SELECT decimals, {keys}, {sums} FROM {tables}"
        f" WHERE +live AND {condition} AND currency = ? GROUP BY {keys}, decimals",
        [currency.code],
    ):
        key, halves = row[: -2 * len(amounts)], row[-2 * len(amounts) :]
        pairs = zip(halves[::2], halves[1::2], strict=True)
        yield key, [((high << 32) + low) * currency.unit // 10**decimals for high, low in pairs]
