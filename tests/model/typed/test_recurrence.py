import datetime

import pytest

from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.recurrence import parse_recurrence, recurrence_text


@pytest.mark.parametrize("value", ["week", "2weeks", "month", "quarter", "year"])
def test_what_is_written_reads_back_as_do_the_shell_s_words(value):
    every = Every(value)
    with_an_end = recurrence_text(every, datetime.date(2030, 2, 28))
    assert parse_recurrence(with_an_end) == (every, "28 feb 2030")
    assert parse_recurrence(recurrence_text(every)) == (every, "")
    assert parse_recurrence(f"Every {value}") == (every, "")


@pytest.mark.parametrize("text", ["often", "until 2030-01-01", "m until"])
def test_anything_else_is_refused(text):
    with pytest.raises(LedgerError) as refusal:
        parse_recurrence(text)
    assert refusal.value.field == "every"
