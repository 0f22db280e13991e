"""The queries that read many entries: filters, statements and summaries."""

from __future__ import annotations

import datetime
import json
import sqlite3
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from ledger_tui.model.books.selection import Totals
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.books.summary import Summary
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.limits import MAX_DECIMALS
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold, fold_for_search, printable
from ledger_tui.storage.tables.entry_rows import AMONG, NEWEST_FIRST, OLDEST_FIRST

if TYPE_CHECKING:
    from ledger_tui.model.typed.entry_filter import Filter, Word


_WITH_PARTS = "entries CROSS JOIN parts USING (content)"
_NET = "(paid - share)"
# Not every build of SQLite has pow(), so a power of ten is cut from a longer one.
_FINE = 10**MAX_DECIMALS
_FINE_SIZE = f"abs(total) * ({_FINE} / substr('{_FINE}', 1, decimals + 1))"
# Of an entry that has a rate. The product is inexact, but is only searched, never added up.
_FINE_SIZE_AS_TYPED = (
    'iif(instr(terms, \'"rate":"\') AND json_valid(terms),'
    f" round(abs(json_extract(terms, '$.amount')) * {_FINE}), NULL)"
)


class _Condition(NamedTuple):
    text: str
    values: Sequence[object] = ()


def _passing(now: Standing, wanted: Filter) -> _Condition:
    conditions = ["date BETWEEN ? AND ?"]
    values: list[object] = [wanted.first_day.isoformat(), wanted.last_day.isoformat()]
    if wanted.bounds_the_size:
        conditions.append(f"{_FINE_SIZE} BETWEEN ? AND ?")
        values += [wanted.least, wanted.most]
    for word in wanted.words:
        ways = list(_ways_to_match(now, word))
        conditions.append(f"({' OR '.join(way.text for way in ways)})")
        values += [value for way in ways for value in way.values]
    return _Condition(" AND ".join(conditions), values)


def _ways_to_match(now: Standing, word: Word) -> Iterator[_Condition]:
    text = word.text
    yield _Condition("instr(search, ?)", [text])
    if kinds := [kind.value for kind in Kind if text in kind.value]:
        yield _Condition(f"kind {AMONG}", [json.dumps(kinds)])
    if codes := [code for code in now.currencies if text in code.lower()]:
        yield _Condition(f"currency {AMONG}", [json.dumps(codes)])
    if word.starts_a_date:
        yield _Condition("instr(date, ?) = 1", [text])
    sign = " AND total < 0" if text.startswith("-") else ""
    for size in word.sizes:
        yield _Condition(f"{_FINE_SIZE} BETWEEN ? AND ?{sign}", size)
        yield _Condition(f"{_FINE_SIZE_AS_TYPED} BETWEEN ? AND ?{sign}", size)
    if named := {m.id for name, m in now.by_name.items() if text in fold_for_search(name)}:
        ids = json.dumps([each for member in named for each in now.ids_of(member)])
        yield _Condition(f"content IN (SELECT content FROM parts WHERE member {AMONG})", [ids])


def matching(
    sql: sqlite3.Connection, now: Standing, wanted: Filter
) -> tuple[Sequence[int], Totals]:
    """The content numbers of the live entries that pass a filter, newest first, and their sums."""
    passing = _passing(now, wanted)
    contents, sums = array("q"), defaultdict[tuple[str, str, int], int](int)
    for content, kind, code, decimals, total in sql.execute(
        "SELECT content, kind, currency, decimals, total FROM entries NOT INDEXED"
        f" WHERE live AND {passing.text} ORDER BY {NEWEST_FIRST}",
        passing.values,
    ):
        contents.append(content)
        sums[kind, code, decimals] += total
    totals: Counter[tuple[Kind, Currency]] = Counter()
    for currency in now.in_use:
        for (kind, code, decimals), total in sums.items():
            if code == currency.code:
                totals[Kind(kind), currency] += total * currency.unit // 10**decimals
    return contents, totals


def standing_on(sql: sqlite3.Connection, now: Standing, day: datetime.date) -> Standing:
    """The group with the balances that it had at the end of a day."""
    after = _Condition("date > ?", [day.isoformat()])
    (later,) = sql.execute(
        "SELECT count(*) FROM entries WHERE live = 1 AND date > ?", after.values
    ).fetchone()
    # Either add up the entries until then, or take back those since, whichever are fewer.
    goes_back = 2 * later < now.entry_count
    which = after if goes_back else after._replace(text="date <= ?")
    by_currency = {}
    for currency in now.in_use:
        by_member = Counter(now.balances(currency) if goes_back else {})
        (by_member.subtract if goes_back else by_member.update)(_nets(sql, now, currency, which))
        if unsettled := {member: balance for member, balance in by_member.items() if balance}:
            by_currency[currency.code] = unsettled
    return replace(now, balances_by_code=by_currency, agreements={})


def statement(
    sql: sqlite3.Connection, now: Standing, member: str, currencies: Sequence[Currency]
) -> list[tuple[int, int, int]]:
    """For each entry that touches a member, oldest first: its content, their net and balance."""
    units = {currency.code: currency.unit for currency in currencies}
    balances = dict.fromkeys(units, 0)
    lines: list[tuple[int, int, int]] = []
    for content, code, decimals, net in sql.execute(
        f"SELECT content, currency, decimals, {_NET} FROM parts CROSS JOIN entries USING (content)"
        f" WHERE member {AMONG} AND live AND currency {AMONG} ORDER BY {OLDEST_FIRST}",
        [json.dumps(now.ids_of(member)), json.dumps(list(units))],
    ):
        net = net * units[code] // 10**decimals
        balances[code] += net
        if lines and lines[-1][0] == content:  # It names two who have been merged since.
            net += lines.pop()[1]
        lines.append((content, net, balances[code]))
    return lines


def summary(sql: sqlite3.Connection, now: Standing, currency: Currency, wanted: Filter) -> Summary:
    passing, aliases = _passing(now, wanted), now.aliases
    bills = passing._replace(text=f"kind = 'expense' AND {passing.text}")
    played = passing._replace(text=f"kind = 'game' AND {passing.text}")
    paid, shares, categories, months = (Counter[str]() for _ in range(4))
    within: dict[str, Counter[str]] = defaultdict(Counter)
    spelling: dict[str, str] = {}
    keys = "category, substr(date, 1, 7)"
    for (category, month), (total,) in _sums(sql, currency, "entries", bills, keys, ["total"]):
        categories[spelling.setdefault(fold(category), printable(category))] += total
        months[month] += total
    for (category, member), (out, share) in _sums(
        sql, currency, _WITH_PARTS, bills, "category, member", ["paid", "share"]
    ):
        member = aliases.get(member, member)
        paid[member] += out
        shares[member] += share
        within[spelling[fold(category)]][member] += share
    return Summary(
        currency,
        months.total(),
        paid,
        shares,
        dict(categories.most_common()),
        {category: {m: of[m] for m in now.members if m in of} for category, of in within.items()},
        dict(sorted(months.items())),
        dict(_nets(sql, now, currency, played).most_common()),
    )


def nets_of(
    sql: sqlite3.Connection, now: Standing, currency: Currency, contents: Sequence[int]
) -> Counter[str]:
    """How far these entries move each member's balance."""
    return _nets(sql, now, currency, _Condition(f"content {AMONG}", [json.dumps(contents)]))


def _nets(
    sql: sqlite3.Connection, now: Standing, currency: Currency, which: _Condition
) -> Counter[str]:
    nets: Counter[str] = Counter()
    for (member,), (net,) in _sums(sql, currency, _WITH_PARTS, which, "member", [_NET]):
        nets[now.aliases.get(member, member)] += net
    return nets


def _sums(
    sql: sqlite3.Connection,
    currency: Currency,
    tables: str,
    condition: _Condition,
    keys: str,
    amounts: Sequence[str],
) -> Iterator[tuple[list[Any], list[int]]]:
    """The live entries' `amounts`, added up for each value of the `keys` columns."""
    # Summed in halves: years of spending may pass the 64 bits of SQL's sum().
    sums = ", ".join(f"sum({each} >> 32), sum({each} & 0xFFFFFFFF)" for each in amounts)
    for decimals, *row in sql.execute(
        f"SELECT decimals, {keys}, {sums} FROM {tables}"
        f" WHERE +live AND currency = ? AND {condition.text} GROUP BY {keys}, decimals",
        [currency.code, *condition.values],
    ):
        key, halves = row[: -2 * len(amounts)], row[-2 * len(amounts) :]
        pairs = zip(halves[::2], halves[1::2], strict=True)
        yield key, [((high << 32) + low) * currency.unit // 10**decimals for high, low in pairs]
