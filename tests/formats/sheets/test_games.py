"""Sheets of card nights, and tables that do not add up."""

import datetime

import pytest

from ledger_tui.cli.remedy_flags import refusal_text
from ledger_tui.model.entries.entry import Kind
from tests.formats.support import asks_for, balances, ids, parts, read, refusal, sample, warned

SHORT = "Player,Buy-in,Cash-out\nAna,20,50\nBen,20,0\nCai,20,9\n"


def test_a_night_is_one_game_with_its_buy_ins_and_cash_outs():
    reading = read(sample("poker-sheet-no-net.csv"))
    assert [(entry.kind, entry.date) for entry in reading.book.entries] == [
        (Kind.GAME, datetime.date(2024, 2, 17)),
        (Kind.GAME, datetime.date(2024, 2, 24)),
    ]
    assert parts(reading) == {"Noor": (4750, 2000), "Teodor": (0, 4000), "Wanjiru": (3250, 2000)}


def test_a_further_night_changes_no_earlier_id():
    text = sample("poker-sheet.csv")
    later = text + "Noor,3/2/2024,20,0,-20\nZed,3/2/2024,20,40,20\n"
    assert ids(read(later))[:2] == ids(read(text))


@pytest.mark.parametrize(
    "table",
    [
        "Date,Player,In,Out\n2025-01-13,Ana,20,45\n,Ben,20+20,15\n2025-01-20,Ana,10,\n,Ben,10,20\n",
        "Date,Name,Buy in,Rebuys,Cash out\n2025-01-13,,,,\n,Ana,20,,45\n,Ben,20,20,15\n"
        ",Total,40,20,60\n2025-01-20,,,,\n,Ana,10,0,0\n,Ben,10,0,20\n,Cai,,,\n",
        "Datum;Spieler;Gewinn\n13.01.2025;Ana;+25\n;Ben;-25\n20.01.2025;Ana;-10\n;Ben;+10\n",
        "Date,Ana,Ben,Cai\n2025-01-13,25,-25,\n2025-01-20,-10,10,\nTotal,15,-15,0\n",
        "Date,Ana,Ben\n2025-01-13,25,-25\n2025-01-20,-10,10\n,15,-15\n",
        "Player,1/13/25,1/20/25,Total\nAna,25,-10,15\nBen,-25,10,-15\nTotal,0,0,0\n",
        "Date,Name,+/-\n2025-01-13,Ana,25\n,Ben,-25\n2025-01-20,Ana,-10\n,Ben,10\n",
        "Name,Game 1,Game 2\nAna,25,-10\nBen,-25,10\n",
    ],
)
def test_the_same_two_nights_in_every_shape(table):
    reading = read(table)
    assert balances(reading) == {"Ana": "15.00", "Ben": "-15.00"}
    assert [entry.kind for entry in reading.book.entries] == [Kind.GAME] * 2


def test_nights_that_only_add_up_together_are_one():
    reading = read("Date,Player,P/L\n2025-01-13,Ana,5\n2025-01-14,Ben,-5\n")
    assert (len(reading.book.entries), warned(reading, "kept as one entry")) == (1, True)


def test_a_table_that_release_1_read_as_one_entry_stays_one_unless_asked():
    table = "Date,Player,Net\n2025-01-13,Ana,5\n,Ben,-5\n2025-01-20,Ana,1\n,Ben,-1\n"
    reading = read(table)
    assert ids(reading) == ids(read("name,balance\nAna,6\nBen,-6\n"))
    assert warned(reading, "--column date=Date")
    assert len(read(table, columns=(("date", "Date"),)).book.entries) == 2


def test_a_result_that_contradicts_the_stakes_is_pointed_out():
    reading = read("Player,Buyin,Cashout,P/L\nAna,20,30,5\nBen,20,15,-5\n")
    assert balances(reading)["Ana"] == "5.00"
    assert warned(reading, "Line 2: The result is not the cash-out minus the buy-in")


def test_a_table_that_does_not_add_up_says_by_how_much():
    error = refusal(SHORT)
    assert (asks_for(error), "add up to -1.00 instead of zero" in str(error)) == ("absorb", True)
    nights = sample("poker-sheet-no-net.csv").replace("71", "72")
    assert "results of 2024-02-24 add up to 1.00" in str(refusal(nights))


@pytest.mark.parametrize(
    ("absorb", "owed"),
    [
        ("ben", {"Ana": "30.00", "Ben": "-19.00", "Cai": "-11.00"}),
        ("all", {"Ana": "30.34", "Ben": "-19.67", "Cai": "-10.67"}),
    ],
)
def test_the_difference_is_absorbed_as_asked(absorb, owed):
    reading = read(SHORT, absorb=absorb)
    assert (balances(reading), warned(reading, "The difference is booked to")) == (owed, True)
    assert ids(reading) == ids(read(SHORT, absorb="Ana"))


def test_any_table_of_balances_can_be_absorbed():
    assert balances(read("name,balance\nAna,5\nBen,-4\n", absorb="Ana"))["Ana"] == "4.00"


def test_the_one_who_absorbs_must_be_in_the_file():
    error = refusal(SHORT, absorb="Bne")
    assert (asks_for(error), "It names “Ana”, “Ben”, “Cai”." in refusal_text(error)) == (
        "absorb",
        True,
    )


def test_amounts_that_are_all_positive_are_not_offered_for_absorbing():
    error = refusal("Name,Amount\nAna,30\nBen,8\n")
    assert "--column payer=Name" in refusal_text(error)
    assert "--absorb" not in refusal_text(error)
    paid = read("Name,Amount\nAna,30\nBen,8\n", columns=(("payer", "Name"),))
    assert balances(paid)["Ana"] == "11.00"
