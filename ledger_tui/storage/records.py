"""Questions about a group's past. Nothing here writes."""

import itertools
import json
from array import array
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

from ledger_tui.model.books.change import Change
from ledger_tui.model.books.paging import Paged
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.books.statement import StatementLine
from ledger_tui.model.books.summary import Summary
from ledger_tui.model.entries.entry import Debt, Entry
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold, printable
from ledger_tui.storage import entries, history, totals
from ledger_tui.storage.database import Database
from ledger_tui.storage.entries import NEWEST_FIRST, OLDEST_FIRST

_AMONG = "IN (SELECT value FROM json_each(?))"
_RECENT = f"FROM entries WHERE live = 1 ORDER BY {NEWEST_FIRST} LIMIT 2000"
_MAX_FILTER_WORDS = 12


class Records:
    def __init__(self, database: Database) -> None:
        self._reading = database.reading

    def entries(self, standing: Standing, matching: str = "") -> Paged[Entry]:
        """Live entries, newest first. Each word of `matching` must be in its text or names."""
        words = fold(matching).split()[:_MAX_FILTER_WORDS]
        if not words:
            return Paged(standing.entry_count, self._page)
        conditions, values = ["live"], []
        for word in words:
            condition = "instr(search, ?)"
            values.append(word)
            if named := [member.id for name, member in standing.by_name.items() if word in name]:
                condition += f" OR version IN (SELECT version FROM parts WHERE member {_AMONG})"
                values.append(json.dumps(named))
            conditions.append(f"({condition})")
        with self._reading() as sql:
            rows = sql.execute(
                f"SELECT version FROM entries NOT INDEXED WHERE {' AND '.join(conditions)}"
                f" ORDER BY {NEWEST_FIRST}",
                values,
            )
            versions = array("q", (version for (version,) in rows))
        return Paged(len(versions), lambda at, count: self._versions(versions[at : at + count]))

    def _page(self, start: int, count: int) -> list[Entry]:
        page = f"SELECT version FROM entries WHERE live = 1 ORDER BY {NEWEST_FIRST} LIMIT ?, ?"
        return self._select(f"version IN ({page})", [start, count], NEWEST_FIRST)

    def _versions(self, versions: Sequence[int]) -> list[Entry]:
        return self._select(f"version {_AMONG}", [json.dumps(list(versions))], NEWEST_FIRST)

    def _select(self, condition: str, values: list[object], order: str = "version") -> list[Entry]:
        """Entries in the decimals that their currencies have now."""
        with self._reading() as sql:
            known = totals.currencies(sql)
            found = []
            for entry in entries.select(sql, condition, values, order):
                now = known.get(entry.currency.code, entry.currency)
                wider = now.decimals > entry.currency.decimals
                found.append(entry.in_currency(now) if wider else entry)
            return found

    def all_entries(self) -> list[Entry]:
        return self._select("live = 1", [], OLDEST_FIRST)

    def entry(self, entry_id: str) -> Entry | None:
        return next(iter(self._select("id = ? AND +live", [entry_id])), None)

    def row_of(self, entry: Entry) -> int:
        """Where a live entry stands in the unfiltered list."""
        with self._reading() as sql:
            (newer,) = sql.execute(
                "SELECT count(*) FROM entries WHERE live = 1 AND (date, position) >"
                " (SELECT date, position FROM entries WHERE id = ? AND +live)",
                [entry.id],
            ).fetchone()
            return int(newer)

    def known_ids(self) -> set[str]:
        """The id of every entry that was added and not undone, even if it was deleted since."""
        with self._reading() as sql:
            rows = sql.execute(
                "SELECT id FROM entries JOIN changes ON number = added_by WHERE state = 'applied'"
            )
            return {entry_id for (entry_id,) in rows}

    def has_entries(self, member: str) -> bool:
        with self._reading() as sql:
            return bool(sql.execute("SELECT 1 FROM parts WHERE member = ?", [member]).fetchone())

    def categories(self) -> list[str]:
        """The categories of recent entries, the commonest first."""
        with self._reading() as sql:
            rows = sql.execute(
                f"SELECT category FROM (SELECT category {_RECENT}) WHERE category != ''"
                " GROUP BY category ORDER BY count(*) DESC"
            )
            return [printable(category) for (category,) in rows]

    def last_rate(self, currency: Currency) -> Decimal | None:
        """The rate of the newest recent entry that was typed in this currency, if it had one."""
        newest = (
            f"SELECT version FROM entries WHERE version IN (SELECT version {_RECENT})"
            " AND coalesce(json_extract(terms, '$.currency'), currency) = ?"
            f" ORDER BY {NEWEST_FIRST} LIMIT 1"
        )
        found = self._select(f"version = ({newest})", [currency.code])
        return found[0].as_typed().rate if found else None

    def statement(self, member: str, currency: Currency) -> Paged[StatementLine]:
        """Every entry that touches a member, newest first, with their balance after it."""
        versions, nets = array("q"), array("q")
        with self._reading() as sql:
            for version, decimals, net in sql.execute(
                "SELECT version, decimals, paid - share FROM parts CROSS JOIN entries"
                " USING (version) WHERE member = ? AND live AND currency = ?"
                f" ORDER BY {NEWEST_FIRST}",
                [member, currency.code],
            ):
                versions.append(version)
                nets.append(net * currency.unit // 10**decimals)
        balances = list(itertools.accumulate(reversed(nets)))[::-1]

        def page(start: int, count: int) -> list[StatementLine]:
            rows = slice(start, start + count)
            return list(
                map(StatementLine, self._versions(versions[rows]), nets[rows], balances[rows])
            )

        return Paged(len(versions), page)

    def summary(self, currency: Currency) -> Summary:
        paid: Counter[str] = Counter()
        shares: Counter[str] = Counter()
        categories: Counter[str] = Counter()
        months: Counter[str] = Counter()
        spelling: dict[str, str] = {}
        keys = "category, substr(date, 1, 7)"
        for (category, month), (total,) in self._spending(currency, "entries", keys, ["total"]):
            categories[spelling.setdefault(fold(category), printable(category))] += total
            months[month] += total
        both = "entries CROSS JOIN parts USING (version)"
        for (member,), (out, share) in self._spending(currency, both, "member", ["paid", "share"]):
            paid[member] += out
            shares[member] += share
        by_month = dict(sorted(months.items()))
        return Summary(months.total(), paid, shares, dict(categories.most_common()), by_month)

    def _spending(
        self, currency: Currency, tables: str, keys: str, amounts: Sequence[str]
    ) -> Iterator[tuple[list[str], list[int]]]:
        """The expenses' `amounts`, added up for each value of the `keys` columns."""
        # Summed in halves: years of spending may pass the 64 bits of SQL's sum().
        sums = ", ".join(f"sum({each} >> 32), sum({each} & 0xFFFFFFFF)" for each in amounts)
        with self._reading() as sql:
            for decimals, *row in sql.execute(
                f"SELECT decimals, {keys}, {sums} FROM {tables}"
                f" WHERE +live AND kind = 'expense' AND currency = ? GROUP BY {keys}, decimals",
                [currency.code],
            ):
                key, halves = row[: -2 * len(amounts)], row[-2 * len(amounts) :]
                scale = currency.unit // 10**decimals
                pairs = zip(halves[::2], halves[1::2], strict=True)
                yield key, [((high << 32) + low) * scale for high, low in pairs]

    def roundings(self, currency: Currency) -> dict[str, int]:
        with self._reading() as sql:
            return totals.roundings(sql, currency.code)

    def debts(self, currency: Currency) -> list[Debt]:
        """Who owes whom directly: the entries between each pair, netted."""
        with self._reading() as sql:
            return totals.debts(sql, currency.code)

    def changes(self, standing: Standing) -> Paged[Change]:
        """The history, newest first."""

        def page(start: int, count: int) -> list[Change]:
            newest = standing.revision - start
            return self._changes("WHERE number <= ? ORDER BY number DESC LIMIT ?", newest, count)

        return Paged(standing.revision, page)

    def latest_change(self) -> Change | None:
        return self._change("ORDER BY number DESC")

    def next_undo(self) -> Change | None:
        return self._change("WHERE state = 'applied' ORDER BY number DESC")

    def next_redo(self) -> Change | None:
        return self._change("WHERE state = 'undone' ORDER BY number")

    def _change(self, tail: str) -> Change | None:
        return next(iter(self._changes(f"{tail} LIMIT 1")), None)

    def _changes(self, tail: str, *values: object) -> list[Change]:
        with self._reading() as sql:
            return history.select(sql, tail, *values)

    def deleted_by(self, change: Change) -> Entry | None:
        """The entry that a change deleted, if it is still gone."""
        found = self._select(
            "removed_by = ?1 AND (SELECT state FROM changes WHERE number = ?1) = 'applied'"
            " AND NOT EXISTS (SELECT 1 FROM entries AS twin WHERE twin.id = entries.id"
            " AND (+twin.live OR twin.added_by = ?1))",
            [change.number],
        )
        return found[0] if found else None

    def former_names(self) -> list[Member]:
        with self._reading() as sql:
            return history.former_names(sql)
