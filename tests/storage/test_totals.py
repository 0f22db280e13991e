"""The running totals follow the entries: the odd cents, and the debts between pairs."""

import sqlite3
from contextlib import closing

import pytest

from ledger_tui.model.entries.entry import ROUNDING_SCALE
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage.tables.running_totals import Posting
from tests.ledger import bring_in, lend, member, repeat, spend


def odd_cents(group):
    """How many cents each member has borne above their exact shares."""
    found = group.records.roundings(group.standing.currency)
    assert all(type(amount) is int for amount in found.values())
    return {group.standing.name(m): n / ROUNDING_SCALE for m, n in found.items() if n}


def debts(group):
    name, found = group.standing.name, group.records.debts(group.standing.currency)
    assert all(type(debt.amount) is int for debt in found)
    return {f"{name(debtor)}>{name(creditor)}": amount for debtor, creditor, amount in found}


def test_undo_takes_back_the_odd_cent_and_the_direct_debts(trip):
    lend(trip, "Cai", "Ana", "1")
    lend(trip, "Cai", "Ben", "1")
    spend(trip, "0.03", "Cai", "Ana=3, Ben=1", split="shares")
    assert odd_cents(trip) == {"Ana": -0.25, "Ben": 0.25}
    assert debts(trip) == {"Ana>Cai": 102, "Ben>Cai": 101}
    trip.history.undo()
    assert (odd_cents(trip), debts(trip)) == ({}, {"Ana>Cai": 100, "Ben>Cai": 100})


def test_several_bills_in_one_change_all_count(trip):
    repeat(trip, "0.01", "Cai", "2026-11-01", among="Ana, Ben")
    assert (odd_cents(trip), debts(trip)) == ({}, {"Ana>Cai": 1, "Ben>Cai": 1})
    repeat(trip, "1", "Cai", "2026-11-01", among="Ana")
    assert debts(trip) == {"Ana>Cai": 201, "Ben>Cai": 1}


def test_the_totals_add_up_across_a_merge_and_finer_decimals(trip, tmp_path):
    spend(trip, "0.03", "Cai", "Ana=3, Ben=1", split="shares")
    spend(trip, "0.03", "Cai", "Dan=3, Eve=1", split="shares")
    trip.members.merge(member(trip, "Dan"), member(trip, "Ana"))
    bring_in(trip, tmp_path / "fine.csv", "borrower,lender,amount\nAna,Cai,0.001\n")
    assert odd_cents(trip) == {"Ana": -5, "Ben": 2.5, "Eve": 2.5}
    assert debts(trip) == {"Ana>Cai": 41, "Ben>Cai": 10, "Eve>Cai": 10}


def test_someone_is_in_the_totals_for_as_long_as_any_entry_names_them(trip):
    repeat(trip, "1", "Cai", "2026-11-01", among="Ana")
    first, second = trip.records.all_entries()
    trip.entries.delete(first)
    assert len(trip.records.roundings(trip.standing.currency)) == 2
    trip.entries.delete(second)
    assert trip.records.roundings(trip.standing.currency) == {}


def test_odd_cents_too_large_to_store_are_refused(trip):
    posting = Posting()
    posting.count(trip.standing.currency, [("a", 1, 0, 0), ("b", 0, 1, 2**63)], 1)
    with (
        closing(sqlite3.connect(trip.path)) as sql,
        pytest.raises(LedgerError, match="what can be stored"),
    ):
        posting.write(sql)
