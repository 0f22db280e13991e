import pytest

from ledger_tui.model.money import currency_named
from ledger_tui.model.typed.typed_amounts import parse_rate
from ledger_tui.model.wording.plan_words import rate_words


@pytest.mark.parametrize(
    ("code", "typed", "words"),
    [
        ("CZK", "1/24.6", "1 EUR = 24.60 CZK"),
        ("CZK", "1/25", "1 EUR = 25.00 CZK"),
        ("CZK", "0.0407", "1 CZK = 0.0407 EUR"),
        ("CZK", "3/74", "1 EUR ≈ 24.66666667 CZK"),
        ("JPY", "1/160", "1 EUR = 160 JPY"),
        ("IDR", "1/17345.5", "1 EUR = 17345.50 IDR"),
        ("CHF", "1.1", "1 CHF = 1.10 EUR"),
        ("CHF", "1/0.93", "1 EUR = 0.93 CHF"),
        ("USD", "0.8", "1 USD = 0.80 EUR"),
        ("GBP", "8/7", "1 EUR = 0.875 GBP"),
        ("GBP", "13/11", "1 GBP ≈ 1.181818182 EUR"),
    ],
)
def test_a_rate_is_worded_the_way_round_that_people_quote_it(code, typed, words):
    foreign, own = currency_named(code), currency_named("EUR")
    assert rate_words(foreign, parse_rate(typed, foreign, own), own) == words
