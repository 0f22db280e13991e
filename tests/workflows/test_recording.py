"""What is asked before an entry changes, and what is said after."""

from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_game import NobodyAbsorbs, TypedGame
from ledger_tui.model.typed.typed_names import UnknownName
from ledger_tui.workflows import recording
from ledger_tui.workflows.recording import Concern, FormerMemberAffected, NamedChanges
from tests.ledger import balances, change, lend, member, pay, shares, spend


def edit(group, old, changes, **options):
    return recording.save(group, changes.applied_to(old, group.standing), old, **options)


def transfer(giver, taker, amount, kind=Kind.LOAN, **fields):
    return TypedEntry(kind, [(giver, "")], [(taker, "")], {"amount": amount, **fields})


def test_the_same_loan_twice_counts_twice_with_a_notice(trip):
    typed = [transfer("Ana", "Ben", "10", note=note) for note in ("taxi", "Taxi", "tea")]
    saved = [recording.save(trip, each) for each in typed]
    assert [list(each.notices) for each in saved] == [[], [Concern.IDENTICAL_ENTRY], []]
    assert balances(trip)["Ana"] == "30.00"


def test_paying_francs_at_a_rate_warns_that_their_debt_stays(trip):
    lend(trip, "Ana", "Ben", "50", currency="CHF")
    payment = transfer("Ben", "Ana", "50", Kind.PAYMENT, currency="CHF", rate="1.07")
    assert "50.00 CHF" in recording.save(trip, payment).notices[Concern.FOREIGN_DEBT_LEFT]
    assert balances(trip, "CHF")["Ben"] == "-50.00"


def test_a_stranger_joins_only_if_allowed_to(trip):
    with pytest.raises(UnknownName):
        recording.save(trip, transfer("Ana", "Fay", "5"))
    recording.save(trip, transfer("Ana", "Fay", "5"), may_join=lambda name: name == "Fay")
    assert balances(trip) == {"Ana": "5.00", "Fay": "-5.00"}


@pytest.mark.parametrize(
    ("step", "balance"),
    [
        (lambda group, _, **yes: recording.save(group, transfer("Ana", "Ben", "3"), **yes), -300),
        (lambda g, old, **yes: edit(g, old, NamedChanges({"amount": "11"}), **yes), -100),
        (lambda group, old, ask=None: recording.delete(group, old, confirmed=bool(ask)), 1000),
    ],
)
def test_moving_a_former_member_from_zero_needs_a_yes(trip, step, balance):
    loan = lend(trip, "Ana", "Ben", "10")
    pay(trip, "Ben", "Ana", "10")
    trip.plans.leave(member(trip, "Ben").id, {})
    with pytest.raises(FormerMemberAffected) as question:
        step(trip, loan)
    assert question.value.balances == [("Ben", balance, trip.standing.currency)]
    assert balances(trip) == {}

    assert Concern.FORMER_MEMBER in step(trip, loan, ask=recording.go_ahead).notices
    assert balances(trip)["Ben"] == f"{balance / 100:.2f}"
    towards_zero = ("Ben", "Ana") if balance < 0 else ("Ana", "Ben")
    assert not recording.save(trip, transfer(*towards_zero, "0.50")).notices


def test_a_table_that_does_not_add_up_needs_an_absorber_and_says_what_they_took(trip):
    players = [("Ana", "20", "35"), ("Ben", "20", "4")]
    with pytest.raises(NobodyAbsorbs):
        recording.save(trip, TypedGame(players, {}))
    game, notices = recording.save(trip, TypedGame(players, {}, "Ben"))
    assert "1.00 EUR short" in notices[Concern.DIFFERENCE_ABSORBED]
    assert not edit(trip, game, NamedChanges(players=["ana=20:30", "Ben=20:10"])).notices
    assert balances(trip) == {"Ana": "10.00", "Ben": "-10.00"}


@settings(max_examples=25)
@given(
    chips=st.lists(st.tuples(st.integers(1, 60), st.integers(0, 60)), min_size=3, max_size=3),
    absorb=st.sampled_from(["all", "Ben"]),
    fields=st.sampled_from([{}, {"currency": "CHF", "rate": "1.07"}]),
)
def test_editing_a_card_night_moves_no_money_unless_its_figures_change(trip, chips, absorb, fields):
    names = ("Ana", "Ben", "Cai")
    players = [(name, str(n), str(out)) for name, (n, out) in zip(names, chips, strict=True)]
    game = recording.save(trip, TypedGame(players, fields, absorb)).entry
    before = balances(trip)
    game = edit(trip, game, NamedChanges({"note": "poker"})).entry
    reopened = TypedGame.of(game, trip.standing)
    recording.save(trip, replace(reopened, players=reopened.players[::-1], absorb="Cai"), game)
    assert balances(trip) == before


def test_an_edit_of_a_card_night_says_that_its_figures_were_adjusted(trip):
    players = [("Ana", "20", "35"), ("Ben", "20", "4")]
    game, notices = recording.save(trip, TypedGame(players, {}, "Ben"))
    assert recording.ABSORBED_BEFORE not in notices[Concern.DIFFERENCE_ABSORBED]
    notices = edit(trip, game, NamedChanges(absorb="Ana")).notices
    assert (list(notices), balances(trip)["Ana"]) == ([Concern.NOTHING_TO_ABSORB], "15.00")
    with pytest.raises(NobodyAbsorbs, match="absorbed before"):
        edit(trip, game, NamedChanges(players=["Ana=20:36"]))
    notices = edit(trip, game, NamedChanges(players=["Ben=20:4"], absorb="Ana")).notices
    assert recording.ABSORBED_BEFORE in notices[Concern.DIFFERENCE_ABSORBED]
    assert balances(trip) == {"Ana": "16.00", "Ben": "-16.00"}


def test_items_far_from_the_bill_need_a_yes_until_they_are_saved_so(trip):
    def dinner(amount):
        return TypedEntry(Kind.EXPENSE, [("Ana", "")], [], {"amount": amount}, items=["Ben=40"])

    recording.save(trip, dinner("60"))
    with pytest.raises(recording.ItemsFarFromBill):
        recording.save(trip, dinner("60.01"))
    assert trip.standing.entry_count == 1
    bill = recording.save(trip, dinner("400"), ask=recording.go_ahead).entry
    bill = edit(trip, bill, NamedChanges({"note": "with the band"})).entry
    with pytest.raises(recording.ItemsFarFromBill):
        edit(trip, bill, NamedChanges({"amount": "500"}))


def test_each_doubt_is_asked_about_by_itself(trip):
    lend(trip, "Ana", "Ben", "1")
    pay(trip, "Ben", "Ana", "1")
    trip.plans.leave(member(trip, "Ben").id, {})
    bill, asked = TypedEntry(Kind.EXPENSE, [("Ana", "")], [], {"amount": "9"}, items=["Ben=1"]), []
    recording.save(trip, bill, ask=asked.append)
    assert [type(each) for each in asked] == [recording.ItemsFarFromBill, FormerMemberAffected]


@pytest.mark.parametrize(
    ("fields", "counts_in", "concerns"),
    [
        ({"amount": "60"}, "EUR", []),
        ({"currency": "chf"}, "EUR", []),
        ({"currency": "USD"}, "USD", [Concern.RATE_DROPPED]),
        ({"currency": "USD", "rate": "0.9"}, "EUR", []),
        ({"rate": ""}, "CHF", []),
    ],
)
def test_a_rate_goes_with_its_currency(trip, fields, counts_in, concerns):
    loan = lend(trip, "Ana", "Ben", "50", currency="CHF", rate="1.07")
    entry, notices = edit(trip, loan, NamedChanges(fields))
    assert (entry.currency.code, list(notices)) == (counts_in, concerns)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (NamedChanges({"amount": "60"}), {"Ana": "40.00", "Ben": "20.00"}),
        (NamedChanges(split=Split.EVEN), {"Ana": "15.00", "Ben": "15.00"}),
        (NamedChanges(sharers=["Ana=1", "Cai=4"]), {"Ana": "6.00", "Cai": "24.00"}),
    ],
)
def test_an_edit_keeps_what_it_does_not_name(trip, changes, expected):
    bill = spend(trip, "30", "Dan", "Ana=2, Ben=1", split="shares", note="taxi")
    entry = edit(trip, bill, changes).entry
    assert (shares(trip, entry), entry.note, entry.id) == (expected, "taxi", bill.id)
    with pytest.raises(LedgerError, match="Only a game"):
        edit(trip, entry, NamedChanges(players=["Ana=1:1"]))


@pytest.mark.parametrize(("amount", "code"), [("40 CHF", "CHF"), ("£40", "GBP"), ("40", "EUR")])
def test_an_edited_amount_may_name_its_currency(trip, amount, code):
    edit(trip, lend(trip, "Ana", "Ben", "5"), NamedChanges({"amount": amount}))
    assert balances(trip, code) == {"Ana": "40.00", "Ben": "-40.00"}


@pytest.mark.parametrize(
    ("among", "split", "kittys", "concerns"),
    [
        (["Ben", "Eve"], None, None, [Concern.WEIGHT_OF_ZERO]),
        (["Ben", "Eve"], Split.EVEN, "15.00", []),
        (["Eve"], None, "30.00", []),
        ([], None, None, []),
        ([], Split.EVEN, "6.00", [Concern.WEIGHT_OF_ZERO]),
    ],
)
def test_a_kitty_that_is_named_is_charged_or_mentioned(trip, among, split, kittys, concerns):
    change(trip, "Eve", weight=Decimal(0))
    sharers = [(name, "") for name in among]
    bill = TypedEntry(Kind.EXPENSE, [("Ana", "")], sharers, {"amount": "30"}, split)
    entry, notices = recording.save(trip, bill)
    assert (shares(trip, entry).get("Eve"), list(notices)) == (kittys, concerns)


@pytest.mark.parametrize(("item", "kittys"), [("all=20", None), ("all, Eve=20", "4.00")])
def test_an_item_for_all_leaves_out_a_kitty_unless_it_is_named(trip, item, kittys):
    change(trip, "Eve", weight=Decimal(0))
    bill = TypedEntry(Kind.EXPENSE, [("Ana", "")], [], {}, items=[item])
    assert shares(trip, recording.save(trip, bill).entry).get("Eve") == kittys
