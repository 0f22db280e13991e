"""When two copies' versions of an entry are one, and when someone has to choose."""

import datetime
from dataclasses import replace

import pytest

from ledger_tui.model.entries.entry import Entry, Kind, Part, transfer_parts
from ledger_tui.model.money import Currency
from ledger_tui.storage.tables.election import Candidate, Role, elect, entries_agree

PAID = Entry(
    Kind.PAYMENT, datetime.date(2026, 1, 1), Currency("EUR", 2), transfer_parts("ben", "ana", 900)
)


def rent(ana, ben):
    parts = (Part("ana", ana + ben, ana), Part("ben", 0, ben))
    return replace(PAID, kind=Kind.EXPENSE, parts=parts)


@pytest.mark.parametrize(
    ("one", "other", "same"),
    [
        (PAID, replace(PAID, date=datetime.date(2026, 1, 15)), True),
        (PAID, replace(PAID, date=datetime.date(2026, 1, 16)), False),
        (PAID, replace(PAID, currency=Currency("CHF", 2)), False),
        (PAID, replace(PAID, parts=transfer_parts("benny", "ana", 900)), True),
        (rent(450, 450), rent(451, 449), True),
        (rent(450, 450), rent(452, 448), False),
    ],
)
def test_what_counts_as_one_event_booked_twice(one, other, same):
    assert entries_agree(one, other, {"benny": "ben"}, both_first=True) is same


def test_one_unchanged_share_does_not_make_two_splits_agree():
    def split(ben, cai):
        parts = (Part("ana", 900, 300), Part("ben", 0, ben), Part("cai", 0, cai))
        return replace(PAID, kind=Kind.EXPENSE, parts=parts)

    assert not entries_agree(split(300, 300), split(500, 100), {}, both_first=False)
    assert not entries_agree(split(300, 300), split(500, 100), {}, both_first=True)
    assert entries_agree(split(300, 300), split(301, 299), {}, both_first=True)


@pytest.mark.parametrize("edit", [{"note": "cash"}, {"category": "Rent"}, {"kind": Kind.LOAN}])
def test_two_edits_that_differ_only_in_their_words_need_a_question(edit):
    assert entries_agree(PAID, PAID, {}, both_first=False)
    assert not entries_agree(PAID, replace(PAID, **edit), {}, both_first=False)


def test_deleting_rent_does_not_delete_another_copys_at_another_price():
    versions = [
        Candidate(1, (), False, rent(450, 450), ("1", "")),
        Candidate(2, (), False, rent(465, 465), ("2", "")),
        Candidate(3, (1,), False, None, ("3", "")),
    ]
    assert elect(versions, lambda a, b: a.value == b.value) == {2: Role.SHOWN, 3: Role.RIVAL}
