"""The doubts table: pairs of entries that may need a question.

Pairs are found as versions are written. Only two kinds are compared: entries that two copies made
between syncs, and entries near a rule's bill. A row can go out of date, so code that reads one must
test the pair again.
"""

import bisect
import datetime
import functools
import json
import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from itertools import product
from typing import NamedTuple

from ledger_tui.model.books.change import AS_IT_STANDS
from ledger_tui.model.entries import likeness
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.member import derived_id
from ledger_tui.storage.tables import clocks, entry_rows, facts, member_facts, settings, versions
from ledger_tui.storage.tables.entry_rows import AMONG


class DoubtKind(StrEnum):
    TWINS = "twins"
    """Two copies' records, which may be one event."""
    REPEATED = "repeated"
    """A new entry, and a record that its copy had just received. Stored under `facts.DOUBT`."""
    BOOKED = "booked"
    """A typed bill, and a rule's."""
    CLOSE = "close"
    """Two bills of one rule, a few days apart because its day was moved."""
    CROSSED = "crossed"
    """A conversion or a rounding, and a payment of the debt as it was before."""
    OUTDATED = "outdated"
    """A bill, and `RULE/DATE` for the one that the rule now gives."""


class Doubt(NamedTuple):
    kind: DoubtKind
    one: str
    other: str
    question: str


def pair_id(one: str, other: str) -> str:
    return derived_id("pair", *sorted((one, other)))


def unanswered(sql: sqlite3.Connection) -> list[Doubt]:
    rows = sql.execute("SELECT * FROM doubts").fetchall()
    for one, others in versions.heads_under(sql, facts.DOUBT).items():
        rows += [(DoubtKind.REPEATED, one, other, pair_id(one, other)) for other in others]
    stand = standing_answers(sql, [row[3] for row in rows])
    return [Doubt(DoubtKind(kind), *rest) for kind, *rest in rows if rest[2] not in stand]


def standing_answers(sql: sqlite3.Connection, questions: Sequence[str]) -> set[str]:
    """Which of these questions were answered with "leave it as it is"."""
    answers = versions.shown_facts(sql, [facts.ANSWER + each for each in questions])
    return {k.removeprefix(facts.ANSWER) for k, v in answers.items() if v == str(AS_IT_STANDS)}


def look_for(
    sql: sqlite3.Connection,
    changes: Collection[int],
    altered: Collection[str],
    first_content: int,
    booked: Sequence[int],
    has_members: bool,
) -> None:
    """Look through what a transaction wrote. `altered` are entries' keys that had versions."""
    looker = _Looker(sql)
    suspects: dict[int, set[str] | None] = dict.fromkeys(changes)
    if has_members and looker.note_who_is_who():
        # A merge or a household can make any two records alike.
        suspects = dict.fromkeys(change for (change,) in sql.execute("SELECT change FROM clocks"))
        booked = [content for (content,) in sql.execute("SELECT content FROM bookings")]
    revived = []
    for batch in versions.batches(altered):
        for key, history in versions.of_keys(sql, batch).items():
            for each in history:
                if (keys := suspects.setdefault(each.change, set())) is not None:
                    keys.add(key)
                if each.role == "shown" and isinstance(each.value, int):
                    revived.append(each.value)
    found = [*looker.across_copies(suspects), *looker.near_bookings(first_content, revived, booked)]
    sql.executemany("INSERT OR REPLACE INTO doubts VALUES (?, ?, ?, ?)", found)


def look_alike(sql: sqlite3.Connection, one: Entry, other: Entry) -> bool:
    imported = _is_imported(sql, one.id) and _is_imported(sql, other.id)
    return likeness.may_be_one(one, other, both_imported=imported)


def are_twins(sql: sqlite3.Connection, one: Entry, other: Entry) -> bool:
    return look_alike(sql, one, other) and _were_unaware(sql, one, other)


def are_crossed(sql: sqlite3.Connection, adjustment: Entry, payment: Entry) -> bool:
    is_for_old_debt = likeness.pays_the_old_debt(payment, adjustment)
    return is_for_old_debt and _were_unaware(sql, adjustment, payment)


def _were_unaware(sql: sqlite3.Connection, one: Entry, other: Entry) -> bool:
    """Whether two entries were created, or given their amounts, without knowing of each other.

    Other edits do not count: someone who corrects a note has not ruled out a duplicate.
    """
    ours, theirs = _origins(sql, one), _origins(sql, other)
    clock = clocks.by_number(sql, [n for each in (*ours, *theirs) for n in each])
    return any(
        all(clock[a].is_unaware_of(clock[b]) for a, b in product(first, second))
        for first, second in product(ours, theirs)
    )


def _origins(sql: sqlite3.Connection, entry: Entry) -> list[list[int]]:
    history = list(versions.select(sql, "key = ?", facts.ENTRY + entry.id))
    values = entry_rows.by_content(sql, [v.value for v in history if isinstance(v.value, int)])
    size = entry.currency.whole_units(entry.total)
    alike = {
        version.change: version
        for version in history
        if isinstance(version.value, int)
        and (then := values[version.value]).currency.whole_units(then.total) == size
    }
    firsts = [each.change for each in history if not each.replaces]
    priced = [each.change for each in alike.values() if alike.keys().isdisjoint(each.replaces)]
    return [changes for changes in (firsts, priced) if changes]


def _is_imported(sql: sqlite3.Connection, entry_id: str) -> bool:
    found = sql.execute(
        "SELECT 1 FROM versions CROSS JOIN changes ON number = change"
        " WHERE key = ? AND replaces = '' AND source != ''",
        [facts.ENTRY + entry_id],
    )
    return found.fetchone() is not None


def booking_of(sql: sqlite3.Connection, entry_id: str) -> tuple[str, int] | None:
    """For a rule's bill: the rule's id, and within how many days a typed bill may duplicate it."""
    found: tuple[str, int] | None = sql.execute(
        "SELECT rule, reach FROM bookings WHERE id = ? AND state != 'overruled'", [entry_id]
    ).fetchone()
    return found


class _Looker:
    def __init__(self, sql: sqlite3.Connection) -> None:
        self._sql = sql
        self._in_change = functools.lru_cache(2_000)(self._entries_in)

    @functools.cached_property
    def _nodes(self) -> Mapping[str, str]:
        return member_facts.nodes(self._sql)

    def note_who_is_who(self) -> bool:
        """Store the present merges and households, and return whether they have changed."""
        now = json.dumps(self._nodes, sort_keys=True) if self._nodes else ""
        before = settings.get(self._sql, "nodes")
        settings.put(self._sql, "nodes", now)
        return now != before

    def _entries_in(self, change: int, keys: frozenset[str] = frozenset()) -> list[Entry]:
        """The live entries that a change added or edited, as they are now, except rules' bills."""
        some = f"key {AMONG}" if keys else f"+{facts.under(facts.ENTRY)}"
        condition = (
            "content IN (SELECT value FROM versions WHERE role = 'shown' AND key IN"
            f" (SELECT key FROM versions WHERE change = ? AND {some}))"
            " AND +live AND content NOT IN (SELECT content FROM bookings)"
        )
        values = [change, json.dumps(list(keys))] if keys else [change]
        found = entry_rows.select(self._sql, condition, values)
        return [entry.with_members(self._nodes) for _, entry in found]

    def across_copies(self, suspects: Mapping[int, set[str] | None]) -> Iterator[Doubt]:
        """Compare changes with what other copies did meanwhile.

        `suspects` gives the keys to look at in each change, or None for all of its keys.
        """
        sql, strands = self._sql, clocks.all_strands(self._sql)
        for batch in versions.batches(suspects):
            for change, clock in clocks.by_number(sql, batch).items():
                # Two changes that are both new need comparing only once.
                apart = clocks.unaware_of(sql, clock, strands)
                others = [n for n in apart if n < change or suspects.get(n, ()) is not None]
                keys = suspects[change]
                if others and (ours := self._in_change(change, frozenset(keys or ()))):
                    theirs = {each.id: each for n in others for each in self._in_change(n)}
                    yield from self._compared(ours, theirs.values())

    def _compared(self, ours: Sequence[Entry], theirs: Collection[Entry]) -> Iterator[Doubt]:
        sql, own_ids = self._sql, {each.id for each in ours}
        theirs = [each for each in theirs if each.id not in own_ids]
        for one, other in _neighbours(ours, theirs):
            # The wider test comes first, since it needs no query.
            if likeness.may_be_one(one, other, both_imported=True) and are_twins(sql, one, other):
                first, second = sorted((one.id, other.id))
                yield Doubt(DoubtKind.TWINS, first, second, pair_id(first, second))
        for some, others in ((ours, theirs), (theirs, ours)):
            adjustments = [each for each in some if each.kind.is_adjustment]
            payments = [each for each in others if each.kind is Kind.PAYMENT] if adjustments else []
            for adjustment, payment in product(adjustments, payments):
                if are_crossed(sql, adjustment, payment):
                    pair = adjustment.id, payment.id
                    yield Doubt(DoubtKind.CROSSED, *pair, pair_id(*pair))

    def near_bookings(
        self, first_content: int, revived: Sequence[int], booked: Sequence[int]
    ) -> Iterator[Doubt]:
        sql = self._sql
        if not sql.execute("SELECT 1 FROM bookings").fetchone():
            return
        days = likeness.BILL_DAYS
        alike = (
            "bookings.state != 'overruled' AND typed.kind IN ('expense', 'loan')"
            " AND typed.content NOT IN (SELECT content FROM bookings)"
            " AND (typed.decimals != bill.decimals"
            "  OR abs(typed.total - bill.total) <= abs(bill.total) / 3)"
        )
        columns = "typed.content, bill.content, rule, reach, state"
        from_typed = (
            f"SELECT {columns} FROM entries AS typed"
            " CROSS JOIN bookings ON bookings.date"
            f" BETWEEN date(typed.date, '-{days} days') AND date(typed.date, '+{days} days')"
            " CROSS JOIN entries AS bill ON bill.content = bookings.content"
            f" WHERE +typed.live AND {alike} AND typed.content"
        )
        from_booked = (
            f"SELECT {columns} FROM bookings CROSS JOIN entries AS bill USING (content)"
            " CROSS JOIN entries AS typed ON typed.live = 1 AND typed.date"
            f" BETWEEN date(bill.date, '-{days} days') AND date(bill.date, '+{days} days')"
            f" WHERE {alike} AND bookings.content {AMONG}"
        )
        rows = {
            *sql.execute(f"{from_typed} >= ?", [first_content]),
            *sql.execute(f"{from_typed} {AMONG}", [json.dumps(revived)]),
            *sql.execute(from_booked, [json.dumps(booked)]),
        }
        found = entry_rows.by_content(sql, {content for row in rows for content in row[:2]})
        for *contents, rule, reach, state in rows:
            typed, bill = (found[each].with_members(self._nodes) for each in contents)
            if likeness.may_be_booking(typed, bill, reach) and not (
                state == "stored" and self._were_known_together(typed.id, bill.id)
            ):
                yield Doubt(DoubtKind.BOOKED, typed.id, bill.id, pair_id(typed.id, rule))

    def _were_known_together(self, *ids: str) -> bool:
        """Whether the entries came in one import, or both date from before format 3."""
        firsts = [
            {v.change for v in versions.select(self._sql, "key = ?", key) if not v.replaces}
            for key in (facts.ENTRY + each for each in ids)
        ]
        made = clocks.by_number(self._sql, set().union(*firsts)).values()
        return bool(set.intersection(*firsts)) or all(each.seen is None for each in made)


def _neighbours(ours: Iterable[Entry], theirs: Iterable[Entry]) -> Iterator[tuple[Entry, Entry]]:
    """The pairs with the same payers and near dates, or with the same date and amount."""
    by_payers: dict[frozenset[str], list[Entry]] = defaultdict(list)
    by_day: dict[tuple[datetime.date, int], list[Entry]] = defaultdict(list)
    for each in sorted(theirs, key=_day):
        by_payers[frozenset(each.parties[0])].append(each)
        by_day[each.date, each.total].append(each)
    for one in ours:
        same = by_payers.get(frozenset(one.parties[0]), [])
        days = likeness.IN_FULL_DAYS if one.in_full else likeness.PAYMENT_DAYS
        first = bisect.bisect_left(same, _day(one) - days, key=_day)
        last = bisect.bisect_right(same, _day(one) + days, key=_day)
        for other in (*same[first:last], *by_day.get((one.date, one.total), ())):
            yield one, other


def _day(entry: Entry) -> int:
    return entry.date.toordinal()
