import datetime

import pytest

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold, printable
from ledger_tui.model.typed.dates import parse_date
from ledger_tui.model.typed.names import completions, people_from
from ledger_tui.model.wording.sentences import set_count

TODAY = datetime.date(2027, 1, 3)


@pytest.mark.parametrize(
    ("text", "day"),
    [
        ("", "2027-01-03"),
        ("yesterday", "2027-01-02"),
        ("21 Dec", "2026-12-21"),
        ("21.12.2025", "2025-12-21"),
        ("13/02/2026", "2026-02-13"),
    ],
)
def test_dates(text, day):
    assert parse_date(text, TODAY).isoformat() == day


def test_a_date_with_two_readings_names_both():
    with pytest.raises(LedgerError, match="2026-02-03 or 2026-03-02"):
        parse_date("03/02/2026", TODAY)


def test_names_compare_without_case_spaces_or_unicode_form():
    assert fold("  ZOE\u0301 ") == fold("zoé") != fold("zoe")


def test_nothing_that_a_terminal_acts_on_survives():
    assert printable("a\x1b\x07\u202eb\nc") == "ab c"


def test_a_full_name_is_not_completed_to_a_longer_one(trip):
    trip.add_member("Anabel")
    assert completions("an", trip.standing) == ["Ana", "Anabel"]
    assert completions("ana", trip.standing) == ["Ana"]


def test_commas_in_amounts_and_names_separate_nothing(trip):
    trip.add_member("Smith, J.")
    typed = people_from("Ana=12,50, Smith, J.=3,Ben", trip.standing)
    assert typed == [("Ana", "12,50"), ("Smith, J.", "3"), ("Ben", "")]


@pytest.mark.parametrize(
    ("value", "exact", "shown"),
    [
        (1234, True, "1,234"),
        (12, False, "≈12"),
        (123456, False, "≈1.2e5"),
        (2**100, True, "1.26…e30"),
        (2**5000, False, "≈1.4e1505"),
    ],
    ids=range(5),
)
def test_an_estimate_never_looks_like_a_count(value, exact, shown):
    assert set_count(value, exact) == shown
