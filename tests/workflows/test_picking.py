"""Going through a statement's or a chat's rows."""

from pathlib import Path

import pytest

from ledger_tui.model.books.pick_rows import RowDoubt
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.workflows.picking.offered_rows import State
from ledger_tui.workflows.picking.review import NoPayer, Review, reader_for
from tests.ledger import balances, member, spend

STATEMENT = """Date,Description,Amount
2026-06-20,Grocer 12,-50.00
2026-06-22,Pharmacy,-7.00
2026-06-24,Cinema,-20.00
2026-06-25,Refund,5.00
"""


def reviewed(group, text=STATEMENT, owner="Ana", name="june.csv"):
    Path(name).write_text(text)
    file = reader_for(Path(name), group, ReadOptions())(None)
    review = Review(group, file, ReadOptions(), owner and member(group, owner))
    review.refresh()
    return review


def test_what_is_taken_or_skipped_is_booked_in_one_step_and_not_offered_again(trip):
    review = reviewed(trip)
    review.skip([review.offers[1]])
    assert review.take_all(review.draft) == 2 and not balances(trip)
    review.book()
    assert balances(trip)["Ana"] == "56.00"
    states = [each.state for each in reviewed(trip).offers]
    assert states == [State.TAKEN, State.SKIPPED, State.TAKEN, State.NEW]
    trip.history.undo()
    assert not balances(trip)


def test_each_choice_can_be_taken_back_and_the_total_follows(trip):
    review, euros = reviewed(trip), trip.standing.currency
    review.skip([review.offers[1]])
    review.take_all(review.draft)
    review.take(review.offers[1], review.draft(review.offers[1]))
    review.skip([])
    assert review.effect.totals[euros] == 7700
    assert (review.take_back(), review.skipping, review.effect.totals[euros]) == (2, {2}, 7000)
    assert (review.take_back(), review.take_back(), review.has_choices) == (1, 2, False)


def test_a_row_like_a_typed_bill_is_not_taken_in_bulk(trip):
    spend(trip, "20", "Ana", note="Cinema", date="2026-06-24")
    review = reviewed(trip)
    review.take_all(review.draft)
    assert (review.offers[2].doubt, list(review.taking)) == (RowDoubt.ALIKE, [1, 2])


def test_a_shops_last_split_is_remembered(trip):
    review = reviewed(trip)
    for_ben = review.sharing_among([member(trip, "Ben").id])
    review.take(review.offers[0], review.draft(review.offers[0], for_ben))
    review.book()
    july = reviewed(trip, STATEMENT.replace("06-20,Grocer 12", "07-28,Grocer 97"))
    july.take(july.offers[0], july.draft_as_last_time(july.offers[0]))
    july.book()
    assert balances(trip) == {"Ana": "100.00", "Ben": "-100.00"}


def test_an_unknown_sender_must_be_named_once(trip):
    chat = "23/06/2026, 13:55 - dj sunset: taxi 18 for Ben\n"
    review = reviewed(trip, chat, None, "chat.txt")
    with pytest.raises(NoPayer):
        review.draft(review.offers[0])
    review.name_payer(review.offers[0], member(trip, "Cai"))
    review.remember_answers()
    review = reviewed(trip, chat, None, "chat.txt")
    review.take_all(review.draft)
    review.book()
    assert balances(trip) == {"Ben": "-18.00", "Cai": "18.00"}


def test_a_currency_that_is_given_counts_for_amounts_that_name_none(trip):
    Path("chat.txt").write_text(
        "22/06/2026, 11:05 - Ana: groceries 20\n23/06/2026, 11:05 - Ana: taxi €10\n"
    )
    options = ReadOptions(currency=trip.standing.currency_named("CHF"))
    review = Review(trip, reader_for(Path("chat.txt"), trip, options)(None), options, None)
    review.refresh()
    review.take_all(review.draft)
    review.book()
    assert (balances(trip, "CHF")["Ana"], balances(trip)["Ana"]) == ("16.00", "8.00")
