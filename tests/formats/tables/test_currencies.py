"""A currency is never taken for another."""

import json

import pytest

from ledger_tui.model.money import currency_named
from tests.formats.support import read, refusal, sample, sheets, warned

EUR = currency_named("EUR")
TABLES = [
    "borrower,lender,{}\nAna,Ben,5\n",
    "name,{}\nAna,5\nBen,-5\n",
    "Payer,{},People\nAna,5,Ben\n",
    "what,{},payer_name,owers\ntea,5,Ana,Ben\n",
]


def codes(content):
    return list(sheets(read(content, currency=EUR).book))


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize(
    ("label", "code"),
    [
        *(("amount (BGN)", "BGN"), ("amount [btc]", "BTC"), ("Amount (in QQQ)", "QQQ")),
        *(("amount (лв)", "BGN"), ("Amount (ALL)", "ALL"), ("amount (pounds)", "GBP")),
        *(("Amount (net)", "EUR"), ("Amount (VAT)", "EUR"), ("Amount (total, CHF)", "CHF")),
    ],
)
def test_a_currency_in_the_header(table, label, code):
    assert codes(table.format(f'"{label}"')) == [code]


@pytest.mark.parametrize(
    ("table", "code"),
    [
        ("borrower,lender,amount_hrk\nAna,Ben,5\n", "HRK"),
        ("Payer,Cost in SOL,People\nAna,5,Ben\n", "SOL"),
        ("borrower,lender,amount\nAna,Ben,5 BGN\n", "BGN"),
        ("borrower,lender,amount,coin\nAna,Ben,5,QQQ\n", "QQQ"),
        ("Payer,Ana (CHF),Ben (CHF)\nAna,5,5\n", "CHF"),
        ("Payer,Ana,Ben\nAna,£5,£5\n", "GBP"),
    ],
)
def test_a_currency_elsewhere(table, code):
    assert codes(table) == [code]


@pytest.mark.parametrize("table", ["amount\nAna,Ben,5 QQQ", "amount (₳)\nAna,Ben,5"])
def test_an_unknown_sign_is_refused(table):
    assert "is not a" in str(refusal(f"borrower,lender,{table}\n", currency=EUR))


def test_an_unknown_word_in_the_header_is_pointed_out():
    assert warned(read(TABLES[0].format("amount (florins)"), currency=EUR), "count as EUR")


@pytest.mark.parametrize(("sign", "code"), [("$", "USD"), ("QQQ", "QQQ"), ("€", "EUR")])
def test_a_currency_that_an_app_names_freely(sign, code):
    document = json.loads(sample("spliit.json")) | {"currencyCode": None, "currency": sign}
    assert codes(json.dumps(document)) == [code]
