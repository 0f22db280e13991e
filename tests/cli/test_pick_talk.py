"""Only a message with the plain shape of a bill is taken in bulk."""

from pathlib import Path

import pytest

from ledger_tui.model.books.pick_rows import RowDoubt
from tests.cli.shell import answer, run

TALK = {
    RowDoubt.NOT_SPENT: [
        *("got 12 back for the bottles", "paid Ana back 50", "refund 15 from Lidl"),
        *("sent you 300", "sent you 300 for the rent Ana", "I owe Cai 10", "got 12 for the sofa"),
        "Pfand zurück 3,50",
    ],
    RowDoubt.PROPOSAL: [
        "should we buy a kettle for 25?",
        "kettle €25?",
        "maybe pizza 20",
        "чай 25?",
    ],
    RowDoubt.OTHER_PERSON: [
        *("Ben paid 45 for the plumber", "plumber 45 (ben)", "paid Cai 20", "Ben’s ticket 30"),
        *("Ben zapłacił 45", "@447700900123 taxi 20", "Ben paid 45 for Cai"),
    ],
    RowDoubt.MAYBE_NO_AMOUNT: [
        *("we need 2 more bulbs", "bought 12 large eggs", "2 Bier", "door code 4821"),
        "table for 6",
    ],
    RowDoubt.NO_PURPOSE: ["300", "paid 45", "50 for Ben", "€20 👍"],
    RowDoubt.TALK: [
        *("mum paid 45 for the plumber", "the kettle is 25", "tickets 15 each", "20 from mum"),
        *("I'll do the shop 40", "landlord charged 50", "potrzebujemy 20 żarówek"),
        *("haven't paid wifi 39.99", "nice little place down the road near the old mill 45"),
    ],
}
BILLS = [
    *("groceries 23,40", "45 groceries", "18 taxi for Ben Cai", "taxi for Ben 18", "ランチ €12"),
    *("loo roll 6.99 for Ana and Ben", "wifi 39.99\nthanks all", "I just paid 45 for the plumber"),
    *("bought milk for 2.10", "got milk 3", "taxi 18 to the airport", "rent 450 paid", "€3 eggs"),
    *("dinner 45 at 19:30 on 23/06", "tickets 30 https://a.org/?b=1", "Essen 25 am Freitag"),
]


def take_all(messages):
    run("new flat --currency EUR --member Ana --member Ben --member Cai")
    lines = "".join(f"23/06/2026, 13:55 - Ana: {each}\n" for each in messages)
    Path("chat.txt").write_text(lines, encoding="utf-8")
    rows = answer("pick flat chat.txt --take all", "rows")
    return {text: (row["state"], row["doubt"]) for text, row in zip(messages, rows, strict=True)}


@pytest.mark.parametrize("doubt", TALK)
def test_talk_is_not_taken_in_bulk_and_says_why(home, doubt):
    assert take_all(TALK[doubt]) == dict.fromkeys(TALK[doubt], ("new", doubt.value))
    assert not answer("entries flat", "entries")


def test_plain_bills_are_taken_in_bulk(home):
    assert take_all(BILLS) == dict.fromkeys(BILLS, ("taken", None))


def test_talk_can_be_taken_by_its_number(home):
    take_all(["the kettle was 30"])
    run("pick flat chat.txt --take 1")
    assert answer("balances flat")[0]["balances"]["Ana"] == "20.00"
