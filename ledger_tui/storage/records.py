"""Reading a group's entries and balances. Nothing here writes."""

from __future__ import annotations

import datetime
import itertools
import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING

from ledger_tui.model.books.change import Change
from ledger_tui.model.books.conflict import Conflict
from ledger_tui.model.books.paging import Paged
from ledger_tui.model.books.selection import Selection
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.books.statement import StatementLine
from ledger_tui.model.books.summary import Summary
from ledger_tui.model.entries.entry import Debt, Entry, Kind, other_side_of
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan, Coverage
from ledger_tui.model.settling.agreement import Agreement
from ledger_tui.model.text import fold, fold_for_search, printable
from ledger_tui.storage.file.database import Database
from ledger_tui.storage.log_records import LogRecords
from ledger_tui.storage.tables import (
    change_log,
    entry_rows,
    facts,
    member_facts,
    past_imports,
    plan_coverage,
    report_queries,
    rivals,
    running_totals,
    settings,
    standing_query,
    versions,
)
from ledger_tui.storage.tables.entry_rows import AMONG, NEWEST_FIRST, OLDEST_FIRST

if TYPE_CHECKING:
    from ledger_tui.model.typed.entry_filter import Filter


_RECENT = f"FROM entries WHERE live = 1 ORDER BY {NEWEST_FIRST} LIMIT 2000"
_SHOWN = "SELECT value FROM versions WHERE role = 'shown' AND key"
_BOOKED = "SELECT content FROM bookings WHERE state = 'derived' AND id"


class Records:
    def __init__(self, database: Database) -> None:
        self._reading = database.reading
        self._standing: Standing | None = None
        self.log = LogRecords(database)

    def standing(self, *, wait: bool = True) -> Standing:
        """The group as it is now. The same object is returned until something changes."""
        with self._reading(wait=wait) as sql:
            known = self._standing
            if known is None or (known.revision, known.change_id) != change_log.newest(sql):
                known = self._standing = standing_query.read(sql)
            return known

    def setting(self, key: str) -> str:
        with self._reading() as sql:
            return settings.get(sql, key)

    # Entries

    def entries(self, now: Standing) -> Paged[Entry]:
        """Live entries, newest first."""
        return Paged(now.entry_count, self._page)

    def select(self, matching: str) -> Selection:
        """What passes a filter, its totals, and the balances on its last day if it has one."""
        with self._reading() as sql:
            now = self.standing()
            wanted = _filter(matching, now)
            contents, totals = report_queries.matching(sql, now, wanted)
            then = self.standing_on(wanted.end) if wanted.end else now
            return Selection(contents, totals, then, wanted.end)

    def selected(self, contents: Sequence[int]) -> Paged[Entry]:
        return Paged(len(contents), lambda at, count: self._contents(contents[at : at + count]))

    def _matching(self, text: str) -> Sequence[int]:
        with self._reading() as sql:
            now = self.standing()
            return report_queries.matching(sql, now, _filter(text, now))[0]

    def _page(self, start: int, count: int) -> list[Entry]:
        page = f"SELECT content FROM entries WHERE live = 1 ORDER BY {NEWEST_FIRST} LIMIT ?, ?"
        return self._select(f"content IN ({page})", [start, count], NEWEST_FIRST)

    def _contents(self, contents: Sequence[int]) -> list[Entry]:
        return self._select(f"content {AMONG}", [json.dumps(list(contents))], NEWEST_FIRST)

    def _select(self, condition: str, values: list[object], order: str = "content") -> list[Entry]:
        with self._reading() as sql:
            restated = self.standing().restated
            return [restated(each) for _, each in entry_rows.select(sql, condition, values, order)]

    def _first(self, condition: str, *values: object) -> Entry | None:
        return next(iter(self._select(condition, list(values))), None)

    def all_entries(self, matching: str = "") -> list[Entry]:
        """Oldest first."""
        if not matching:
            return self._select("live = 1", [], OLDEST_FIRST)
        with self._reading():
            return self._contents(self._matching(matching))[::-1]

    def entry(self, entry_id: str) -> Entry | None:
        return next(iter(self.entries_by_id([entry_id])), None)

    def entries_by_id(self, ids: Sequence[str]) -> list[Entry]:
        keys = json.dumps([facts.ENTRY + each for each in ids])
        found = f"content IN ({_SHOWN} {AMONG} UNION {_BOOKED} {AMONG}) AND +live"
        return self._select(found, [keys, json.dumps(list(ids))], OLDEST_FIRST)

    def entries_beginning(self, start: str) -> list[Entry]:
        """The first few live entries whose id begins so."""
        ends = [printable(start), printable(start) + "\x7f"]
        some = (
            f"SELECT * FROM ({_SHOWN} BETWEEN ? AND ? AND value IS NOT NULL LIMIT 30)"
            f" UNION SELECT * FROM ({_BOOKED} BETWEEN ? AND ? LIMIT 30)"
        )
        values: list[object] = [*(facts.ENTRY + each for each in ends), *ends]
        return self._select(f"content IN ({some}) AND +live", values, NEWEST_FIRST)

    def row_of(self, entry: Entry) -> int:
        """A live entry's position in the unfiltered list."""
        with self._reading() as sql:
            (newer,) = sql.execute(
                "SELECT count(*) FROM entries WHERE live = 1 AND (date, position, id) >"
                " (SELECT date, position, id FROM entries"
                f"  WHERE content IN ({_SHOWN} = ? UNION {_BOOKED} = ?) AND +live)",
                [facts.ENTRY + entry.id, entry.id],
            ).fetchone()
            return int(newer)

    def rows_converted_from(self, contents: Sequence[int] | None = None) -> list[int]:
        """In the whole list or a selected one, the rows of conversions that it has twice.

        A conversion is an entry in each currency. These are the sides in the old one.
        """
        with self._reading() as sql:
            found = sql.execute(
                "SELECT id, content FROM entries INDEXED BY adjustments"
                " WHERE +live AND kind IN ('conversion', 'rounding') AND kind != 'rounding'"
            ).fetchall()
            if found and contents is not None:
                rows = {content: row for row, content in enumerate(contents)}
                found = [(id, rows[content]) for id, content in found if content in rows]
            places = dict(found)
            twice = [id for id in places if id[0] == "a" and other_side_of(id) in places]
            if contents is not None:
                return sorted(places[id] for id in twice)
            return sorted(map(self.row_of, self.entries_by_id(twice))) if twice else []

    def known_among(self, entry_ids: Iterable[str]) -> set[str]:
        """The entries that were added and not undone, even if they have been deleted since."""
        with self._reading() as sql:
            return versions.known_among(sql, facts.ENTRY, entry_ids)

    def is_rule_known(self, rule_id: str) -> bool:
        with self._reading() as sql:
            return bool(versions.known_among(sql, facts.RULE, [rule_id]))

    def saved_rule(self, rule_id: str) -> Rule:
        """A rule as it was saved, with the member ids that it had before any merge."""
        with self._reading() as sql:
            (rule,) = (each for each in member_facts.saved_rules(sql) if each.id == rule_id)
            return standing_query.as_booked(sql, rule)

    def has_entries(self, member: str) -> bool:
        """Whether any entry ever named this member, even one that is deleted."""
        with self._reading() as sql:
            return bool(sql.execute("SELECT 1 FROM parts WHERE member = ?", [member]).fetchone())

    def look_alikes(self, entry: Entry) -> list[Entry]:
        """Other recent entries of the same day, amount and kind, and between the same people."""
        same_day = (
            "SELECT content FROM entries WHERE live = 1 AND date = ?"
            " ORDER BY position DESC LIMIT 200"
        )
        found = self._select(
            f"content IN ({same_day}) AND id != ? AND kind = ? AND currency = ? AND total = ?",
            [entry.date.isoformat(), entry.id, entry.kind.value, entry.currency.code, entry.total],
        )
        return [each for each in found if each.parties == entry.parties]

    def adjustments(self, currency: Currency) -> list[Entry]:
        """The conversions and roundings that agreed plans have booked, oldest first."""
        booked = "+live = 1 AND currency = ? AND kind IN ('conversion', 'rounding')"
        return self._select(booked, [currency.code], OLDEST_FIRST)

    def dated_after(self, day: datetime.date, currency: Currency) -> tuple[int, datetime.date]:
        """How many entries are dated after `day`, and the last of their dates."""
        with self._reading() as sql:
            count, last = sql.execute(
                "SELECT count(*), max(date) FROM entries WHERE live = 1 AND date > ?"
                " AND currency = ?",
                [day.isoformat(), currency.code],
            ).fetchone()
            return count, datetime.date.fromisoformat(last) if last else day

    # For plans

    def standing_up_to(self, day: datetime.date) -> Standing:
        """The group without the bills, loans and games that are dated after that day."""
        with self._reading() as sql:
            now, by_currency = self.standing(), {}
            for currency in now.in_use:
                later = plan_coverage.dated_after(sql, day, currency, now.gone, now.aliases)
                by_member = Counter(now.balances(currency))
                by_member.subtract(report_queries.nets_of(sql, now, currency, later))
                by_currency[currency.code] = {m: net for m, net in by_member.items() if net}
            return replace(now, balances_by_code=by_currency)

    def latest_payments(self, currency: Currency) -> list[Entry]:
        """The payments recorded since the last entry of any other kind, oldest first."""
        with self._reading() as sql:
            rows = sql.execute(
                "SELECT content, kind FROM"
                f" (SELECT content, kind, currency, position, id {_RECENT})"
                " WHERE currency = ? ORDER BY position DESC, id DESC",
                [currency.code],
            ).fetchall()
            run = [row[0] for row in itertools.takewhile(lambda row: row[1] == Kind.PAYMENT, rows)]
            return self._select(f"content {AMONG}", [json.dumps(run)], "position, id")

    def left_out(self, agreement: Agreement, most: int) -> tuple[int, list[Entry]]:
        """How many entries wait for the next plan, and the newest of them."""
        pairs = {line.pair for line in agreement.lines}
        on_lines = [n.id for n in agreement.payments if (n.sender, n.receiver) in pairs]
        with self._reading() as sql:
            contents = plan_coverage.left_out(sql, agreement.plan, self.standing().aliases)
            rows = sql.execute(
                f"SELECT content FROM entries WHERE content {AMONG} AND NOT id {AMONG}"
                f" ORDER BY {NEWEST_FIRST}",
                [json.dumps(contents), json.dumps(on_lines)],
            ).fetchall()
            return len(rows), self._contents([content for (content,) in rows[:most]])

    def plans_to_export(self) -> list[AgreedPlan]:
        """The agreed plans, each listing the entries that it does not cover.

        A clock would mean nothing in the group that imports them, as that has other changes.
        """
        with self._reading() as sql:
            now, plans = self.standing(), []
            for plan in (each.plan for each in now.agreements.values() if each.stands):
                contents = plan_coverage.left_out(sql, plan, now.aliases)
                ids = tuple(sorted(entry.id for entry in self._contents(contents)))
                plans.append(replace(plan.among(now.members), coverage=Coverage(excluded=ids)))
            return sorted(plans, key=lambda plan: plan.currency.code)

    def digest(self, currency: Currency, up_to: datetime.date | None) -> str:
        with self._reading() as sql:
            return plan_coverage.digest(sql, currency, up_to)

    # What a form offers

    def categories(self) -> list[str]:
        """The categories of recent entries, the commonest first."""
        return self._commonest("category")

    def notes(self) -> list[str]:
        """The notes of recent expenses, the commonest first."""
        return self._commonest("iif(kind = 'expense', note, '')")

    def _commonest(self, text: str) -> list[str]:
        with self._reading() as sql:
            rows = sql.execute(
                f"SELECT text FROM (SELECT {text} AS text {_RECENT}) WHERE text != ''"
                " GROUP BY text ORDER BY count(*) DESC"
            )
            return [printable(each) for (each,) in rows]

    def last_with_note(self, note: str) -> Entry | None:
        """The newest recent expense with this note, whatever its case."""
        wanted = fold(note)
        with self._reading() as sql:
            rows = sql.execute(
                f"SELECT content, note FROM (SELECT * {_RECENT})"
                " WHERE kind = 'expense' AND instr(search, ?) = 1",
                [fold_for_search(note)],
            ).fetchall()
            same = (content for content, text in rows if wanted and fold(text) == wanted)
            return self._first("content = ?", next(same, None))

    def last_rate(self, currency: Currency, *, of_any_entry: bool = False) -> Decimal | None:
        """The rate of the newest recent entry that was typed in this currency, if it had one.

        With `of_any_entry`, entries with no rate are passed over, and a conversion counts too.
        """
        newest = (
            f"SELECT content FROM (SELECT * {_RECENT})"
            " WHERE iif(json_valid(terms), json_extract(terms, '$.currency'), currency) = ?1"
            " AND (currency = ?2 OR currency = ?1 AND (NOT ?3 OR kind = 'conversion')) LIMIT 1"
        )
        own = self.standing().currency
        found = self._first(f"content = ({newest})", currency.code, own.code, of_any_entry)
        if found and of_any_entry and found.kind is Kind.CONVERSION:
            return found.basis
        return found.as_typed().rate if found else None

    # Reports

    def standing_on(self, day: datetime.date) -> Standing:
        """The group with the balances of every entry up to and including that day."""
        with self._reading() as sql:
            return report_queries.standing_on(sql, self.standing(), day)

    def statement(
        self, member: str, currency: Currency | None = None, matching: str = ""
    ) -> Paged[StatementLine]:
        """The entries that touch a member, newest first, in one currency or in all.

        A filter only hides lines: each balance still counts every entry before it.
        """
        with self._reading() as sql:
            now = self.standing()
            lines = report_queries.statement(
                sql, now, member, [currency] if currency else now.in_use
            )
            if matching.strip():
                passing = set(self._matching(matching))
                lines = [line for line in lines if line[0] in passing]
        lines.reverse()

        def page(start: int, count: int) -> list[StatementLine]:
            some = lines[start : start + count]
            found = self._contents([line[0] for line in some])
            return [StatementLine(e, *line[1:]) for e, line in zip(found, some, strict=False)]

        return Paged(len(lines), page)

    def summary(self, currency: Currency, matching: str = "") -> Summary:
        with self._reading() as sql:
            now = self.standing()
            return report_queries.summary(sql, now, currency, _filter(matching, now))

    def summaries(self, matching: str = "") -> list[Summary]:
        """One for each currency in use, the group's own first."""
        with self._reading():
            return [self.summary(each, matching) for each in self.standing().in_use]

    def roundings(self, currency: Currency) -> dict[str, int]:
        with self._reading() as sql:
            return running_totals.roundings(sql, currency, self.standing().aliases)

    def debts(self, currency: Currency) -> list[Debt]:
        """Who owes whom directly: the entries between each pair, netted."""
        with self._reading() as sql:
            return running_totals.debts(sql, currency, self.standing().aliases)

    # Entries and the changes that made them

    def lately_received(self, like: Entry) -> list[tuple[int, Entry]]:
        """Other copies' latest entries of this kind and amount, each with its change's number."""
        with self._reading() as sql:
            changes = dict(
                sql.execute(
                    "SELECT entries.id, number FROM (SELECT number FROM changes"
                    "  WHERE state = 'received' AND size < 20 ORDER BY number DESC LIMIT 200)"
                    " CROSS JOIN versions ON change = number AND role = 'shown'"
                    " CROSS JOIN entries ON content = value AND typeof(value) = 'integer'"
                    " WHERE kind = ? AND total = ?",
                    [like.kind.value, like.total],
                )
            )
            return [(changes[each.id], each) for each in self.entries_by_id([*changes])[::-1]]

    def deleted_by(self, change: Change) -> Entry | None:
        """The entry that a change deleted, if it is still gone."""
        with self._reading() as sql:
            return self._first("content = ?", change_log.content_deleted_by(sql, change))

    def conflicts(self) -> list[Conflict]:
        """What two copies changed differently, and nobody has chosen yet."""
        with self._reading() as sql:
            return rivals.read(sql, self.standing())

    # For imports

    def past_imports(self) -> past_imports.PastImports:
        with self._reading() as sql:
            return past_imports.read(sql)

    def as_imported(self, contents: Sequence[int]) -> Mapping[int, Entry]:
        with self._reading() as sql:
            return entry_rows.by_content(sql, contents)

    def former_names(self) -> list[tuple[str, str]]:
        """Every name that each member id has had, the oldest first."""
        with self._reading() as sql:
            return member_facts.former_names(sql)


def _filter(text: str, now: Standing) -> Filter:
    from ledger_tui.model.typed.entry_filter import parse_filter  # The first frame needs none.

    return parse_filter(text, now)
