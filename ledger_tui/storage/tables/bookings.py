"""Working out the bills of the recurring rules.

A bill that nobody has edited is "derived". It has no version and is never synced, because every
copy makes it from the rule and the date up to which the rule is booked.

Editing or deleting a bill stores a version, with a digest of the bill as it was. If the rule later
gives a different bill for that date, the edit is "outdated" and raises a question.

Format 2 files and imports store every bill as a version. Those count as they are, unless the rule
is changed for their date.
"""

import datetime
import itertools
import sqlite3
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.entries.likeness import BILL_DAYS
from ledger_tui.model.entries.rule import FIRST_DAY, LAST_DAY, Rule, booking_id, numbered_id
from ledger_tui.model.entries.schedule import day_after
from ledger_tui.model.limits import MAX_BILLS_OF_A_RULE
from ledger_tui.model.member import derived_id
from ledger_tui.storage.tables import doubts, entry_rows, facts, member_facts, versions
from ledger_tui.storage.tables.election import Role
from ledger_tui.storage.tables.running_totals import Posting

_EPOCH, _MICROSECONDS_A_DAY = datetime.date(1970, 1, 1), 86_400 * 10**6


class _Kept(NamedTuple):
    """A bill that has a version."""

    id: str
    content: int | None
    entry: Entry | None
    """None if it was deleted."""
    date: datetime.date
    """The date for which it was booked."""
    bases: Sequence[str]
    """Digests of the rule's bill at the time. See `basis_of`."""
    is_touched: bool
    is_contested: bool
    number: int | None


def basis_of(bill: Entry) -> str:
    """A digest of a bill's amounts as typed, followed by its currency code."""
    terms = bill.as_typed()
    whole = terms.currency.whole_units
    numbers = [("", whole(terms.amount)), *sorted((m, whole(n)) for m, n in terms.payers)]
    numbers += [("", terms.rate or whole(0)), *sorted(terms.weights)]
    numbers += [(" ".join(sorted(item.members)), whole(item.price)) for item in terms.items]
    digest = derived_id(*((name, number.as_integer_ratio()) for name, number in numbers))
    return f"{digest} {bill.currency.code}"


def _is_basis(basis: str, bill: Entry | None) -> bool:
    """Whether `basis` is this bill's digest, even if its currency was named since."""
    found = basis_of(bill) if bill else ""
    return found == basis or (basis.endswith(" ") and found.startswith(basis))


def held_id(rule_id: str, day: datetime.date) -> str:
    """The id of the question about a bill that names someone who had left."""
    return derived_id("held", rule_id, day)


def amendments(sql: sqlite3.Connection) -> dict[str, tuple[str, int]]:
    """By each derived bill's id: the key that would mark it as edited, and its content number."""
    rows = sql.execute("SELECT id, rule, date, content FROM bookings WHERE state = 'derived'")
    return {key: (f"{facts.AMENDED}{rule}/{date}", content) for key, rule, date, content in rows}


def amendment_of(sql: sqlite3.Connection, rule_id: str, entry_id: str) -> str:
    """`RULE/DATE`, for the date that an amended bill was booked on; empty for any other bill."""
    slots = (key for key in versions.heads_under(sql, facts.AMENDED) if key[:-11] == rule_id)
    day = datetime.date.fromisoformat
    return next((key for key in slots if booking_id(rule_id, day(key[-10:])) == entry_id), "")


def booked_ahead(sql: sqlite3.Connection, day: datetime.date) -> set[str]:
    """The ids of the rules that have booked a bill after a day."""
    rows = sql.execute(
        "SELECT rule FROM bookings WHERE date > ? AND +state = 'derived'", [str(day)]
    )
    return {rule for (rule,) in rows}


def stored_bills(sql: sqlite3.Connection, rule_id: str) -> list[Entry]:
    """A rule's bills that have versions, each as it was first booked."""
    rule, _ = _rule_of(sql, rule_id)
    firsts = "SELECT min(value) FROM versions WHERE key = ? AND replaces = ''"
    contents = [
        sql.execute(firsts, [facts.ENTRY + each.id]).fetchone()[0]
        for each in (_kept(sql, rule_id, rule, {}, ()) if rule else ())
    ]
    return sorted(entry_rows.by_content(sql, contents).values(), key=lambda bill: bill.date)


def bring_in_line(sql: sqlite3.Connection, posting: Posting) -> list[int]:
    """Update every rule's bills, and return the content numbers of the new ones."""
    keys = sql.execute(f"SELECT DISTINCT key FROM versions WHERE {facts.under(facts.RULE)}")
    if not (rule_ids := [key.removeprefix(facts.RULE) for (key,) in keys]):
        return []
    marks, away = versions.heads_under(sql, facts.BOOKED), member_facts.absences(sql)
    amended: dict[str, dict[datetime.date, list[str]]] = defaultdict(dict)
    for key, bases in versions.heads_under(sql, facts.AMENDED).items():
        rule_id, _, day = key.rpartition("/")
        amended[rule_id][datetime.date.fromisoformat(day)] = bases
    sql.execute("DELETE FROM doubts WHERE kind IN ('outdated', 'close')")
    sql.execute("DELETE FROM rule_states")
    fresh = []
    for rule_id in rule_ids:
        books = _Books(sql, rule_id, max(marks.get(rule_id, [FIRST_DAY])), amended[rule_id])
        fresh += books.write(posting, away)
    return fresh


def _rule_of(sql: sqlite3.Connection, rule_id: str) -> tuple[Rule | None, bool]:
    """A rule, and whether it still books. Format 2 stopped one by deleting it."""
    rows = sql.execute(
        "SELECT value, role, withdrawn, time FROM versions JOIN changes ON number = change"
        " WHERE key = ? ORDER BY role = 'shown' DESC, time DESC, id DESC",
        [key := facts.RULE + rule_id],
    ).fetchall()
    value, _, withdrawn, time = rows[0]
    if value is not None:
        return facts.read(key, value), True
    last: Rule | None = next((facts.read(key, row[0]) for row in rows if row[0]), None)
    if withdrawn or last is None or last.numbering is None:
        return None, False
    # The time is in UTC, where it may still have been the day before.
    until = day_after(datetime.date.fromisoformat(time[:10]))
    return replace(last, until=min(until, last.until or until)), False


def _numbers(sql: sqlite3.Connection, rule: Rule) -> Iterator[tuple[str, int]]:
    """The ids that a rule's numbered bills may have, under every numbering that it has had."""
    saved = versions.select(sql, "key = ? AND value IS NOT NULL", facts.RULE + rule.id)
    numberings = {facts.read(each.key, str(each.value)).numbering for each in saved} - {None}
    for numbering in numberings:
        last = numbering.next_number
        for number in range(max(last - MAX_BILLS_OF_A_RULE, 0), last):
            yield numbered_id(rule.id, number), number
            if number >= numbering.start_number:  # As an export of format 3 names it.
                yield booking_id(rule.id, numbering.date_of(number)), number
        exists = "SELECT 1 FROM versions WHERE key = ?"
        while sql.execute(exists, [facts.ENTRY + numbered_id(rule.id, last)]).fetchone():
            yield numbered_id(rule.id, last), last
            last += 1


def _kept(
    sql: sqlite3.Connection,
    rule_id: str,
    rule: Rule | None,
    amended: Mapping[datetime.date, Sequence[str]],
    other_ids: Sequence[str],
) -> Iterator[_Kept]:
    numbers = dict(_numbers(sql, rule)) if rule else {}
    days = {booking_id(rule_id, day): day for day in amended}
    keys = (facts.ENTRY + each for each in {*numbers, *days, *other_ids})
    histories = versions.of_keys(sql, keys)
    contents = [v.value for each in histories.values() for v in each if isinstance(v.value, int)]
    entries = entry_rows.by_content(sql, contents)
    for key, history in sorted(histories.items()):
        entry_id = key.removeprefix(facts.ENTRY)
        (shown,) = (each for each in history if each.role == Role.SHOWN)
        content = shown.value if isinstance(shown.value, int) else None
        entry = None if content is None else entries[content]
        firsts = [entries[v.value] for v in history if not v.replaces and isinstance(v.value, int)]
        is_contested = any(each.role == Role.RIVAL for each in history)
        if shown.withdrawn:
            continue
        if day := days.get(entry_id):
            yield _Kept(entry_id, content, entry, day, amended[day], True, is_contested, None)
        elif firsts:
            same = [each for each in firsts if entry and _says_the_same(each, entry)]
            first = min(same or firsts, key=lambda each: (each.date, basis_of(each)))
            number, bases = numbers.get(entry_id), [basis_of(first)]
            is_touched = not same or number is None
            yield _Kept(
                entry_id, content, entry, first.date, bases, is_touched, is_contested, number
            )


def _says_the_same(first: Entry, entry: Entry) -> bool:
    return first.particulars == entry.particulars and _is_basis(basis_of(first), entry)


class _Books:
    """Works out one rule's bills, and writes them."""

    def __init__(
        self,
        sql: sqlite3.Connection,
        rule_id: str,
        mark: datetime.date,
        amended: Mapping[datetime.date, Sequence[str]],
    ) -> None:
        self._sql, self._id, self._amended = sql, rule_id, amended
        self._rule, self._books_on = _rule_of(sql, rule_id)
        self._reach = min(self._rule.every.longest_gap // 2, BILL_DAYS) if self._rule else BILL_DAYS
        dates = self._rule.occurrences(last=mark) if self._rule else ()
        ids = [booking_id(rule_id, day) for day, _ in itertools.islice(dates, MAX_BILLS_OF_A_RULE)]
        self._kept = list(_kept(sql, rule_id, self._rule, amended, ids))
        self._slots = {
            each.id: slot
            for each in self._kept
            if not self._is_overruled(each) and (slot := self._slot(each))
        }
        numbered = [each for each in self._kept if each.number is not None]
        self._booked_to = max([mark, *(self._slots.get(each.id, mark) for each in numbered)])

    def _is_overruled(self, kept: _Kept) -> bool:
        if self._rule is None or kept.is_touched:
            return False
        return kept.date >= self._rule.revised_from or kept.date in self._amended

    def _slot(self, kept: _Kept) -> datetime.date | None:
        """The rule's date that a stored bill stands for. None if the rule no longer covers it."""
        rule = self._rule
        if rule is None:
            return kept.date
        if kept.number is None or kept.date >= rule.revised_from:
            # If the rule's day has moved since, it stands for the nearest one.
            reach = datetime.timedelta(self._reach)
            first, last = (
                max(kept.date, FIRST_DAY + reach) - reach,
                min(kept.date, LAST_DAY - reach),
            )
            near = (day for day, _ in rule.occurrences(first, last + reach))
            return min(near, key=lambda day: abs(day - kept.date), default=kept.date)
        if rule.numbering is None or kept.number < rule.numbering.next_number:
            return None
        return rule.numbering.date_of(kept.number)

    def write(self, posting: Posting, away: member_facts.Absences) -> list[int]:
        sql, taken = self._sql, set(self._slots.values())
        every = self._rule.bills(max([self._booked_to, *taken])) if self._rule else ()
        bills = {bill.date: bill for bill in itertools.islice(every, MAX_BILLS_OF_A_RULE)}
        due = [day for day in bills if self._books_on and day <= self._booked_to]
        held = [day for day in due if day not in taken and self._is_held(bills[day], away)]
        self._note_outdated(bills)
        state = [self._id, self._booked_to.isoformat(), " ".join(map(str, held))]
        sql.execute("INSERT INTO rule_states VALUES (?, ?, ?)", state)
        taken.update(held)
        return self._write_rows(posting, [bills[day] for day in due if day not in taken])

    def _is_held(self, bill: Entry, away: member_facts.Absences) -> bool:
        spans = (away[part.member] for part in bill.parts if part.member in away)
        if not any(left < bill.date < back for left, back in spans):
            return False
        return not doubts.standing_answers(self._sql, [held_id(self._id, bill.date)])

    def _note_outdated(self, bills: Mapping[datetime.date, Entry]) -> None:
        for kept in self._kept:
            if (slot := self._slots.get(kept.id)) is None or kept.is_contested:
                continue
            bill, entry = bills.get(slot), kept.entry
            is_current = slot == kept.date and all(_is_basis(each, bill) for each in kept.bases)
            agrees = _is_basis(basis_of(entry), bill) and slot == kept.date if entry else not bill
            # The same bill was edited on a format 2 copy (by number) and a later one (by date).
            is_second = entry and kept.number is not None and slot in self._amended
            if is_second or not (is_current or agrees):
                question = derived_id("outdated", kept.id, bill and basis_of(bill))
                row = [kept.id, f"{self._id}/{slot}", question]
                self._sql.execute("INSERT INTO doubts VALUES ('outdated', ?, ?, ?)", row)

    def _note_close(self, rows: Sequence[tuple[str, datetime.date, str, str]]) -> None:
        """Note a doubt where moving a rule's day has put two bills close together."""
        periods = self._rule.periods if self._rule else ()
        moved = {new.start for old, new in itertools.pairwise(periods) if old.every == new.every}
        for one, other in itertools.pairwise(sorted(rows, key=lambda row: row[1])):
            is_close = (other[1] - one[1]).days <= self._reach
            if is_close and other[1] in moved and other[2] == "derived":
                row = [one[0], other[0], derived_id("close", one[0], other[0])]
                self._sql.execute("INSERT OR REPLACE INTO doubts VALUES ('close', ?, ?, ?)", row)

    def _write_rows(self, posting: Posting, derived: Sequence[Entry]) -> list[int]:
        sql, reach = self._sql, self._reach
        before = {
            content: (state, digest)
            for content, state, digest in sql.execute(
                "SELECT content, state, digest FROM bookings WHERE rule = ?", [self._id]
            )
        }
        unchanged = {digest: content for content, (_, digest) in before.items() if digest}
        rows: dict[int, tuple[str, datetime.date, str, str]] = {}
        for kept in self._kept:
            if kept.content is not None and kept.entry:
                state = "overruled" if self._is_overruled(kept) else "stored"
                rows[kept.content] = kept.id, kept.entry.date, state, ""
        new, contents = [], itertools.count(entry_rows.next_content(sql))
        for bill in derived:
            digest = derived_id(bill)
            if (content := unchanged.pop(digest, None)) is None:
                position = (bill.date - _EPOCH).days * _MICROSECONDS_A_DAY
                new.append((content := next(contents), position, 0, bill))
            rows[content] = bill.id, bill.date, "derived", digest
        entry_rows.insert(sql, new)
        self._note_close([row for row in rows.values() if row[2] != "overruled"])
        overruled = {content for content, row in rows.items() if row[2] == "overruled"}
        freed = [c for c, (state, _) in before.items() if state == "overruled" and c not in rows]
        posting.set_live(sql, [*unchanged.values(), *overruled], False)
        posting.set_live(sql, [*rows.keys() - overruled, *versions.still_shown(sql, freed)], True)
        sql.execute("DELETE FROM bookings WHERE rule = ?", [self._id])
        sql.executemany(
            "INSERT OR REPLACE INTO bookings VALUES (?, ?, ?, ?, ?, ?, ?)",
            [(c, key, self._id, str(day), reach, *rest) for c, (key, day, *rest) in rows.items()],
        )
        return [c for c, row in rows.items() if before.get(c, ("",))[0] != row[2]]
