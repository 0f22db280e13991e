"""PokerNow's ledger."""

import datetime

from ledger_tui.cli.remedy_flags import refusal_text
from ledger_tui.model.entries.entry import Kind
from tests.formats.support import asks_for, balances, ids, parts, read, refusal, sample, warned

LEDGER = sample("pokernow.csv")
HEADER = LEDGER.splitlines()[0]


def test_the_unit_must_be_given():
    error = refusal(LEDGER)
    assert (asks_for(error), "37.96 in cents" in refusal_text(error)) == ("unit", True)
    assert balances(read(LEDGER, unit="cents"))["Quill"] == "-37.96"
    assert ids(read(LEDGER, unit="cents")) == ids(read(LEDGER, unit="whole"))


def test_the_ledger_is_one_game():
    reading = read(LEDGER, unit="cents")
    [entry] = reading.book.entries
    assert (entry.kind, entry.date) == (Kind.GAME, datetime.date(2024, 3, 14))
    assert parts(reading)["tilt, again"] == (6135, 6000)


def test_a_chain_of_ids_and_nicknames_is_one_player():
    rows = [
        "New,a,,,1,,2,1",
        "Old,b,,,1,,2,1",
        "Old,a,,,1,,2,1",
        "Older,b,,,1,,2,1",
        "Z,z,,,4,0,0,-4",
    ]
    reading = read("\n".join([HEADER, *rows]), unit="whole")
    assert balances(reading) == {"New": "4.00", "Z": "-4.00"}
    assert warned(reading, "“Older” shares a player id with “New”")


def test_a_ledger_that_was_sorted_oldest_first_keeps_the_newest_nickname():
    rows = sorted(LEDGER.splitlines()[1:], key=lambda row: row.split(",")[-6])
    assert "tilt, again" in balances(read("\n".join([HEADER, *rows]), unit="whole"))


def test_an_earlier_nickname_can_absorb_the_difference():
    short = LEDGER.replace("-1370", "-1375")
    assert asks_for(refusal(short, unit="cents")) == "absorb"
    assert balances(read(short, unit="cents", absorb="slowroll"))["tilt, again"] == "1.40"
