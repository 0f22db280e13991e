"""Settle Up's CSV."""

import pytest

from ledger_tui.model.entries.entry import Kind, Split
from tests.formats.support import parts, read, refusal, sample, sheets

TEXT = sample("settleup.csv")


def test_rounded_shares_are_scaled_and_several_may_pay():
    reading = read(TEXT)
    first, *_, last = reading.book.entries
    assert (first.total, first.terms.split, last.kind) == (10000, Split.EVEN, Kind.PAYMENT)
    assert (parts(reading, 2)["Noor"], parts(reading, 2)["Émile"]) == ((4000, 1650), (2600, 1650))


def test_several_payers_keep_their_amounts_when_shares_are_scaled():
    reading = read(TEXT.replace("16.5;16.5;16.5;16.5", "16.5;16.5;16.5;16.49"))
    assert [paid for paid, _ in parts(reading, 2).values()] == [4000, 2600, 0, 0]


def test_without_the_timezone_or_in_another_language():
    rows = TEXT.replace('"Timezone",', "").replace(':11","",', ':11",').replace('"+02:00",', "")
    translated = rows.replace("Who paid", "Kdo platil").replace("For whom", "Pro koho")
    assert sheets(read(rows).book) == sheets(read(translated).book) == sheets(read(TEXT).book)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("25;12.5", "25", "“For whom” and “Split amounts” must have an amount for each name"),
        ("25;12.5", "25;22.5", "The shares add up to 47.50, but the amount is 37.50"),
        ("25;12.5", "25;x", "“x” is not an amount (column “Split amounts”)"),
        ('"transfer"', '"gift"', "“gift” is not a type"),
    ],
)
def test_bad_rows(old, new, cause):
    assert cause in str(refusal(TEXT.replace(old, new)))
