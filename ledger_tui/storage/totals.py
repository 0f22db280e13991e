"""The running totals of the live entries: balances, debts between pairs, and entry counts."""

import sqlite3
from collections import Counter, defaultdict
from collections.abc import Iterable

from ledger_tui.model.entries.entry import Debt, Entry
from ledger_tui.model.money import Currency
from ledger_tui.storage import entries

# Compared modulo a prime, sums cannot overflow in SQL.
_CHECK_MODULUS = 2**31 - 1


def currencies(sql: sqlite3.Connection) -> dict[str, Currency]:
    rows = sql.execute("SELECT code, decimals FROM currencies")
    return {code: Currency(code, decimals) for code, decimals in rows}


def set_decimals(sql: sqlite3.Connection, code: str, old: int | None, new: int | None) -> None:
    """Add or remove a currency, or total it anew in other decimals. No entry is touched."""
    if new is None:
        for table in ("balances", "debts", "plans"):
            sql.execute(f"DELETE FROM {table} WHERE currency = ?", [code])
        sql.execute("DELETE FROM currencies WHERE code = ?", [code])
    elif old is None:
        sql.execute("INSERT INTO currencies (code, decimals) VALUES (?, ?)", [code, new])
    else:
        sql.execute("UPDATE currencies SET decimals = ? WHERE code = ?", [new, code])
        sql.execute("DELETE FROM balances WHERE currency = ?", [code])
        sql.execute("DELETE FROM debts WHERE currency = ?", [code])
        sql.execute("UPDATE currencies SET entry_count = 0 WHERE code = ?", [code])
        post(sql, entries.select(sql, "live = 1 AND currency = ?", [code]), ())


def post(sql: sqlite3.Connection, added: Iterable[Entry], removed: Iterable[Entry]) -> None:
    """Move the totals by these entries. A balance that would pass the limit is refused."""
    known = currencies(sql)
    counts: Counter[str] = Counter()
    nets: dict[tuple[str, str], list[int]] = defaultdict(lambda: [0, 0])
    pairs: dict[tuple[str, str, str], int] = defaultdict(int)
    for sign, batch in ((1, added), (-1, removed)):
        for stored in batch:
            code = stored.currency.code
            entry = stored.in_currency(known[code])
            counts[code] += sign
            for member, paid, share, rounding in entry.parts:
                net = nets[code, member]
                net[0] += sign * (paid - share)
                net[1] += sign * rounding
            for debtor, creditor, amount in entry.debts():
                if debtor < creditor:
                    pairs[code, debtor, creditor] += sign * amount
                else:
                    pairs[code, creditor, debtor] -= sign * amount

    for code, count in counts.items():
        sql.execute(
            "UPDATE currencies SET entry_count = entry_count + ? WHERE code = ?", [count, code]
        )
    for key, (amount, rounding) in nets.items():
        before = sql.execute(
            "SELECT amount, rounding FROM balances WHERE currency = ? AND member = ?", key
        ).fetchone() or (0, 0)
        known[key[0]].check_size(before[0] + amount)
        after = (*key, before[0] + amount, before[1] + rounding)
        sql.execute("INSERT OR REPLACE INTO balances VALUES (?, ?, ?, ?)", after)
    for pair, amount in pairs.items():
        which = "debts WHERE currency = ? AND one = ? AND other = ?"
        (owed,) = sql.execute(f"SELECT amount FROM {which}", pair).fetchone() or (0,)
        if total := int(owed) + amount:
            sql.execute("INSERT OR REPLACE INTO debts VALUES (?, ?, ?, ?)", (*pair, str(total)))
        else:
            sql.execute(f"DELETE FROM {which}", pair)


def sheets(sql: sqlite3.Connection) -> dict[str, dict[str, int]]:
    found: dict[str, dict[str, int]] = {}
    for code, member, amount in sql.execute(
        "SELECT currency, member, amount FROM balances WHERE amount != 0"
    ):
        found.setdefault(code, {})[member] = amount
    return found


def roundings(sql: sqlite3.Connection, code: str) -> dict[str, int]:
    return dict(sql.execute("SELECT member, rounding FROM balances WHERE currency = ?", [code]))


def debts(sql: sqlite3.Connection, code: str) -> list[Debt]:
    rows = sql.execute("SELECT one, other, amount FROM debts WHERE currency = ?", [code])
    return [
        Debt(other, one, -int(amount)) if amount[0] == "-" else Debt(one, other, int(amount))
        for one, other, amount in rows
    ]


def agree_with_entries(sql: sqlite3.Connection) -> bool:
    known = currencies(sql)
    gaps: Counter[tuple[str, str]] = Counter()
    for code, decimals, member, net in sql.execute(
        "SELECT currency, decimals, member, sum((paid - share) % ?)"
        " FROM entries NOT INDEXED CROSS JOIN parts USING (version) WHERE live GROUP BY 1, 2, 3",
        [_CHECK_MODULUS],
    ):
        gaps[code, member] += net * pow(10, known[code].decimals - decimals, _CHECK_MODULUS)
    for code, sheet in sheets(sql).items():
        for member, amount in sheet.items():
            gaps[code, member] -= amount
    return not any(gap % _CHECK_MODULUS for gap in gaps.values())
