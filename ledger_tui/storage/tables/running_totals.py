"""The running totals of the live entries: balances, debts between pairs, and entry counts.

Totals are kept under the member ids and decimals with which each entry was saved, and are combined
when read. Merging members or adding decimals therefore rewrites nothing.
"""

import json
import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ledger_tui.model.entries.entry import Debt, arcs_of, netted
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.storage.tables import entry_rows

# Compared modulo a prime, sums cannot overflow in SQL.
_CHECK_MODULUS = 2**31 - 1
_LARGEST_INTEGER = 2**63 - 1


class _Movement:
    """How the totals of one currency move."""

    def __init__(self) -> None:
        self.entry_count = 0
        self.members: dict[str, list[int]] = defaultdict(lambda: [0, 0, 0])
        self.debts: dict[tuple[str, str], int] = defaultdict(int)


class Posting:
    """Collects the entries that are added and removed, and then updates the totals once."""

    def __init__(self) -> None:
        self._movements: dict[Currency, _Movement] = defaultdict(_Movement)

    def count(
        self, currency: Currency, parts: Sequence[tuple[str, int, int, int]], sign: int
    ) -> None:
        movement = self._movements[currency]
        movement.entry_count += sign
        members, debts = movement.members, movement.debts
        for member, paid, share, rounding in parts:
            totals = members[member]
            totals[0] += sign * (paid - share)
            totals[1] += sign * rounding
            totals[2] += sign
        for debtor, creditor, amount in arcs_of(parts):
            debts[debtor, creditor] += sign * amount

    def set_live(self, sql: sqlite3.Connection, contents: Iterable[int], live: bool) -> None:
        """Make stored entries count, or stop counting."""
        rows = sql.execute(
            f"SELECT content FROM entries WHERE content {entry_rows.AMONG} AND +live != ?",
            [json.dumps(list(contents)), live],
        )
        if changing := [content for (content,) in rows]:
            update = f"UPDATE entries SET live = ? WHERE content {entry_rows.AMONG}"
            sql.execute(update, [live, json.dumps(changing)])
            for currency, parts in entry_rows.amounts(sql, changing):
                self.count(currency, parts, 1 if live else -1)

    def write(self, sql: sqlite3.Connection) -> None:
        for currency, movement in self._movements.items():
            money = (currency.code, currency.decimals)
            sql.execute(
                "INSERT INTO currencies VALUES (?1, ?2, ?3)"
                " ON CONFLICT (code, decimals) DO UPDATE SET entry_count = entry_count + ?3",
                (*money, movement.entry_count),
            )
            for member, moved in movement.members.items():
                before = sql.execute(
                    "SELECT amount, rounding, entry_count FROM balances"
                    " WHERE currency = ? AND decimals = ? AND member = ?",
                    (*money, member),
                ).fetchone() or (0, 0, 0)
                after = [old + step for old, step in zip(before, moved, strict=True)]
                if max(map(abs, after)) > _LARGEST_INTEGER:
                    raise LedgerError("A balance would pass the limit of what can be stored.")
                sql.execute(
                    "INSERT OR REPLACE INTO balances VALUES (?, ?, ?, ?, ?, ?)",
                    (*money, member, *after),
                )
        for pair, amount in self.debts().items():
            _add_debt(sql, pair, amount)

    def debts(self) -> dict[tuple[str, int, str, str], int]:
        """How the debts move, by the keys of their table."""
        return {
            (money.code, money.decimals, min(one, other), max(one, other)): n if one < other else -n
            for money, movement in self._movements.items()
            for one, other, n in netted((*pair, n) for pair, n in movement.debts.items())
        }


def _add_debt(sql: sqlite3.Connection, pair: tuple[str, int, str, str], amount: int) -> None:
    which = "debts WHERE currency = ? AND decimals = ? AND one = ? AND other = ?"
    (owed,) = sql.execute(f"SELECT amount FROM {which}", pair).fetchone() or (0,)
    if total := int(owed) + amount:
        sql.execute("INSERT OR REPLACE INTO debts VALUES (?, ?, ?, ?, ?)", (*pair, str(total)))
    else:
        sql.execute(f"DELETE FROM {which}", pair)


def entry_counts(sql: sqlite3.Connection) -> dict[Currency, int]:
    rows = sql.execute("SELECT code, decimals, entry_count FROM currencies WHERE entry_count")
    return {Currency(code, decimals): count for code, decimals, count in rows}


def balances(sql: sqlite3.Connection) -> Iterator[tuple[str, int, str, int]]:
    """Currency code, decimals, member and amount, for everyone who is in a live entry."""
    return sql.execute(
        "SELECT currency, decimals, member, amount FROM balances WHERE entry_count OR amount"
    )


def roundings(
    sql: sqlite3.Connection, currency: Currency, aliases: Mapping[str, str]
) -> dict[str, int]:
    found: Counter[str] = Counter()
    for decimals, member, rounding in sql.execute(
        "SELECT decimals, member, rounding FROM balances WHERE currency = ? AND entry_count",
        [currency.code],
    ):
        found[aliases.get(member, member)] += rounding * currency.unit // 10**decimals
    return dict(found)


def debts(sql: sqlite3.Connection, currency: Currency, aliases: Mapping[str, str]) -> list[Debt]:
    rows = sql.execute(
        "SELECT decimals, one, other, amount FROM debts WHERE currency = ?", [currency.code]
    )
    return netted(
        (aliases.get(one, one), aliases.get(other, other), int(n) * currency.unit // 10**decimals)
        for decimals, one, other, n in rows
    )


def agree_with_entries(sql: sqlite3.Connection) -> bool:
    gaps: Counter[tuple[str, int, str]] = Counter()
    for code, decimals, member, net in sql.execute(
        "SELECT currency, decimals, member, sum((paid - share) % ?)"
        " FROM entries NOT INDEXED CROSS JOIN parts USING (content) WHERE live GROUP BY 1, 2, 3",
        [_CHECK_MODULUS],
    ):
        gaps[code, decimals, member] += net
    for code, decimals, member, amount in balances(sql):
        gaps[code, decimals, member] -= amount
    (live,) = sql.execute("SELECT count(*) FROM entries WHERE live = 1").fetchone()
    counted = sum(entry_counts(sql).values())
    return live == counted and not any(gap % _CHECK_MODULUS for gap in gaps.values())
