import datetime

import pytest

from ledger_tui.model.entries.rule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.recurrence import parse_recurrence, recurrence_text

START = datetime.date(2026, 12, 1)


@pytest.mark.parametrize("every", Every)
@pytest.mark.parametrize("until", [None, START, datetime.date(2030, 2, 28)])
def test_what_is_written_reads_back_as_do_the_shell_s_words(every, until):
    assert parse_recurrence(recurrence_text(every, until), START) == (every, until)
    assert parse_recurrence(f"Every {every.value}", START) == (every, None)


def test_an_end_with_no_year_is_the_one_to_come():
    today = datetime.date.today()
    earlier = (today - datetime.timedelta(days=40)).replace(day=1)
    _, until = parse_recurrence(f"m until 1 {earlier:%b}", today)
    assert until == earlier.replace(year=earlier.year + 1)


@pytest.mark.parametrize(
    "text", ["daily", "2 months", "until 2030-01-01", "m until", "m until x", "m until 2020-01-01"]
)
def test_anything_else_is_refused(text):
    with pytest.raises(LedgerError) as refusal:
        parse_recurrence(text, START)
    assert refusal.value.field == "every"
