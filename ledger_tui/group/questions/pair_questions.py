"""Questions about two entries: duplicates, and payments that missed a rounding or conversion."""

import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from ledger_tui.group.questions.exhibits import Outcomes, answers_to, exhibit, recorded_by
from ledger_tui.model.books.change import AS_IT_STANDS, Action
from ledger_tui.model.books.question import Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries import likeness
from ledger_tui.model.entries.entry import (
    Debt,
    Entry,
    Kind,
    other_side_of,
    parts_moving,
    transfer_parts,
)
from ledger_tui.model.money import round_half_away
from ledger_tui.model.wording.question_words import entry_details, nouns, whose
from ledger_tui.model.wording.sentences import describe
from ledger_tui.storage import Records
from ledger_tui.storage.tables import doubts, facts
from ledger_tui.storage.tables.doubts import DoubtKind

_CAUSES: dict[DoubtKind, tuple[str, Sequence[str]]] = {
    DoubtKind.BOOKED: ("was typed, and a rule booked one like it", ("the typed one", "the rule's")),
    DoubtKind.CLOSE: ("was booked again a few days later", ("the earlier", "the later")),
}


class DoubtedPair(NamedTuple):
    question: str
    kind: DoubtKind
    one: Entry
    other: Entry

    @property
    def ids(self) -> tuple[str, str]:
        return self.one.id, self.other.id


def open_pairs(sql: sqlite3.Connection, records: Records) -> list[DoubtedPair]:
    """The doubts that still hold, the likeliest first."""
    found = [each for each in doubts.unanswered(sql) if each.kind is not DoubtKind.OUTDATED]
    if not found:
        return []
    live = {e.id: e for e in records.entries_by_id([key for d in found for key in d[1:3]])}
    pairs = [
        DoubtedPair(question, kind, live[one], live[other])
        for kind, one, other, question in found
        if one in live and other in live
    ]
    pairs.sort(key=_closeness)
    return [pair for pair in pairs if _still_holds(sql, records.standing(), pair)]


def _closeness(pair: DoubtedPair) -> tuple[object, ...]:
    _, _, one, other = pair
    gaps = one.total != other.total, abs(one.date - other.date), one.note != other.note
    return *gaps, one.date, pair.ids


def _still_holds(sql: sqlite3.Connection, now: Standing, pair: DoubtedPair) -> bool:
    heads = {each.id: each.settles_with for each in now.members.values() if each.settles_with}
    one, other = pair.one.with_members(heads), pair.other.with_members(heads)
    bookings = [doubts.booking_of(sql, each) for each in pair.ids]
    if pair.kind is DoubtKind.CLOSE:
        return True
    if pair.kind is DoubtKind.BOOKED:
        reach = bookings[1][1] if bookings[1] and not bookings[0] else -1
        return likeness.may_be_booking(one, other, reach)
    if pair.kind is DoubtKind.CROSSED:
        return doubts.are_crossed(sql, one, other)
    test = doubts.look_alike if pair.kind is DoubtKind.REPEATED else doubts.are_twins
    return not any(bookings) and test(sql, one, other)


def find(sql: sqlite3.Connection, records: Records, asked: set[str]) -> Iterator[Question]:
    """Ask about each entry in only one question at a time, as that often settles the others."""
    pairs, now = open_pairs(sql, records), records.standing()
    for pair in pairs:
        if asked.isdisjoint(pair.ids):
            asked.update(pair.ids)
            if pair.kind is DoubtKind.CROSSED:
                yield _paid_meanwhile(sql, records, pair, pairs)
            else:
                yield _one_or_two(sql, now, pair, pairs)


def _one_or_two(
    sql: sqlite3.Connection, now: Standing, pair: DoubtedPair, pairs: Sequence[DoubtedPair]
) -> Question:
    entries = pair.one, pair.other
    changes = [recorded_by(sql, facts.ENTRY + each.id) for each in entries]
    cause, titles = _CAUSES.get(pair.kind, ("may have been recorded twice", ()))
    titles = titles or whose(changes, "record")
    (one, two), topic = nouns(*entries), f"“{describe(pair.one, now.name)}”"
    outcomes: Outcomes = [
        (f"One {one}: keep {title}", _keeping(pairs, pair, kept, dropped))
        for title, kept, dropped in zip(titles, entries, entries[::-1], strict=True)
    ]
    outcomes.append((f"Two {two}: keep both", None))
    return Question(
        pair.question,
        f"{topic} {cause}. Is that one {one}, or two?",
        "Both count until someone answers.",
        [
            exhibit(title, change, entry_details(entry, now))
            for title, change, entry in zip(titles, changes, entries, strict=True)
        ],
        answers_to(pair.question, topic, outcomes),
        frozenset(pair.ids),
    )


def _keeping(
    pairs: Sequence[DoubtedPair], pair: DoubtedPair, kept: Entry, dropped: Entry
) -> Action:
    if pair.kind is DoubtKind.BOOKED:
        # The rule's bill takes the kept record. Someone has then vouched for it, so it does not
        # go unasked if the rule turns out to have changed.
        return Action("", added=[replace(kept, id=pair.other.id)], removed=[pair.one])
    return Action("", removed=[dropped], answered=_inherited(pairs, kept, dropped))


def _inherited(pairs: Sequence[DoubtedPair], kept: Entry, dropped: Entry) -> dict[str, int]:
    """The other questions that are answered by keeping one of two duplicates.

    An entry that is known to differ from the dropped record also differs from the kept one.
    """
    twins = [pair for pair in pairs if pair.kind is DoubtKind.TWINS]
    in_doubt = {key for pair in twins if dropped.id in pair.ids for key in pair.ids}
    if kept.id not in in_doubt:
        return {}
    return {
        pair.question: AS_IT_STANDS
        for pair in twins
        if kept.id in pair.ids and not in_doubt.issuperset(pair.ids)
    }


def answers_by_deleting(sql: sqlite3.Connection, records: Records, entry_id: str) -> dict[str, int]:
    """The answer implied by deleting one of two duplicates, which is to keep the other.

    Recording it raises a question if another copy deletes the other one.
    """
    pairs = (pair for pair in open_pairs(sql, records) if pair.kind is not DoubtKind.CROSSED)
    pair = next((each for each in pairs if entry_id in each.ids), None)
    return {pair.question: 2 if entry_id == pair.one.id else 1} if pair else {}


def answer_by_undoing(before: Sequence[DoubtedPair], records: Records) -> Action | None:
    """Like `answers_by_deleting`, for an undo that has removed one of two duplicates."""
    for pair in (each for each in before if each.kind is not DoubtKind.CROSSED):
        left = records.entries_by_id(pair.ids)
        is_rules_doing = pair.kind is DoubtKind.CLOSE or (
            pair.kind is DoubtKind.BOOKED and pair.one in left
        )
        if len(left) == 1 and not is_rules_doing:
            number = 1 + pair.ids.index(left[0].id)
            gone = pair.other if number == 1 else pair.one
            summary = f"Kept the other record: {describe(left[0], records.standing().name)}"
            action = Action(summary, added=left, removed=[gone], automatic=True)
            return replace(action, answered={pair.question: number})
    return None


def _paid_meanwhile(
    sql: sqlite3.Connection, records: Records, pair: DoubtedPair, pairs: Sequence[DoubtedPair]
) -> Question:
    now, adjustment, payment = records.standing(), pair.one, pair.other
    made = recorded_by(sql, facts.ENTRY + adjustment.id, first=False)
    booked = [adjustment]
    if adjustment.kind is Kind.CONVERSION:
        booked += records.entries_by_id([other_side_of(adjustment.id)])
        # A rounding in the same plan was worked out from the converted balances.
        later = [e for e in records.adjustments(booked[-1].currency) if e.kind is Kind.ROUNDING]
        booked += [e for e in later if recorded_by(sql, facts.ENTRY + e.id, first=False) == made]
    ended = dict.fromkeys(each.currency.code for each in booked)
    others = {each.question: AS_IT_STANDS for each in pairs if each.one.id == adjustment.id}
    noun = adjustment.kind.value
    topic = f"the {noun} {'at' if adjustment.kind is Kind.CONVERSION else ''} {adjustment.note}"
    topic = " ".join(topic.split())
    outcomes: Outcomes = [
        (f"Keep the {noun}", Action("", answered=others)),
        (f"Take the {noun} back", Action("", removed=booked, plans=ended)),
    ]
    if (debt := payment.transfer) and (alone := _for_one_payment(booked, payment, debt)):
        outcomes.append(
            (f"Keep it, and count this payment as {now.name(debt.creditor)}'s part", alone)
        )
    paid = recorded_by(sql, facts.ENTRY + payment.id)
    return Question(
        pair.question,
        f"{describe(payment, now.name)}, on a copy that did not know of {topic}. Does it stand?",
        f"The {noun} and the payment both count until someone answers.",
        [
            exhibit(f"the {noun}", made, entry_details(adjustment, now)),
            exhibit("the payment", paid, entry_details(payment, now)),
        ],
        answers_to(pair.question, topic, outcomes),
        frozenset(pair.ids),
    )


def _for_one_payment(booked: Sequence[Entry], payment: Entry, debt: Debt) -> Action | None:
    """Count one payment of the old debt towards the rounded or converted one.

    The rest of the adjustment stays, because others may have paid the new amounts already.
    """
    adjustment, (receiver, sender, _) = booked[0], debt
    if adjustment.kind is Kind.ROUNDING:
        nets = Counter({part.member: part.net for part in adjustment.parts})
        nets[receiver] += nets.pop(sender, 0)
        rest = replace(adjustment, parts=parts_moving(nets))
        return Action("", added=[rest]) if rest.parts and rest != adjustment else None
    if not (booked[1:] and adjustment.basis):
        return None
    into = booked[1].currency
    exact = Fraction(payment.total * into.unit, payment.currency.unit) * Fraction(adjustment.basis)
    parts = transfer_parts(sender, receiver, max(round_half_away(exact), 1))
    return Action("", added=[replace(payment, currency=into, parts=parts, terms=None)])
