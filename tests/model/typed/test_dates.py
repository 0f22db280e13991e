import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.wording.date_words import long_date

SUNDAY = datetime.date(2027, 1, 3)
SPELLINGS = {
    "2027-01-03": ["", "today", "sunday", "3 jan"],
    "2027-01-02": ["yesterday", "Saturday", "sat", "last saturday", "1 day ago", "2.1."],
    "2027-01-04": ["tomorrow", "next monday"],
    "2027-01-10": ["next sun"],
    "2026-12-27": ["last sunday", "a week ago"],
    "2026-12-29": ["tues", "5 days ago"],
    "2026-12-19": ["19/12", "12/19", "19.12", "19.12.", "19-12", "19 Dec", "Dec 19th", "19dec"],
    "2025-12-21": ["21.12.2025", "21. 12. 2025", "21/12/25", "21 Dec '25", "21-Dec-2025"],
    "2026-09-01": ["1st of sept", "September 1, 2026", "2026/9/1", "2026年9月1日", "tue 1/9"],
    "2026-02-13": ["13/02/2026", "02/13/2026", "13-02-2026", "\u200e2026-02-13"],
    "2026-08-05": ["5 august", "Aug. 5"],
    "2024-02-29": ["29/2"],
}


@pytest.mark.parametrize(("text", "day"), [(t, d) for d, texts in SPELLINGS.items() for t in texts])
def test_dates_are_read_as_people_type_them(text, day):
    assert parse_date(text, SUNDAY).isoformat() == day


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("03/02/2026", "2026-02-03 or 2026-03-02"),
        ("2/1", "2027-01-02 or 2027-02-01"),
        ("26-12-19", "2019-12-26 or 2026-12-19"),
        ("fri 19 dec", "2026-12-19 is a Saturday"),
        *[(text, "not a date") for text in ("31/2", "19", "someday", "mo", "any monday", "dec")],
    ],
)
def test_a_date_is_never_guessed(text, reason):
    with pytest.raises(LedgerError, match=reason) as refusal:
        parse_date(text, SUNDAY, "until")
    assert refusal.value.field == "until"


@given(st.dates(datetime.date(1000, 1, 1)))
def test_what_is_shown_reads_back_the_same(day):
    assert parse_date(day.isoformat()) == parse_date(long_date(day)) == day
