import pytest

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.pay_to import parse_pay_to, require_pix_key


@pytest.mark.parametrize(
    ("text", "stored"),
    [
        ("IBAN: de89 3704\u00a00044 0532 0130 00\u200e", ("iban", "DE89370400440532013000")),
        ("iban:", ("iban", "")),
        ("upi:ana.k@okbank", ("upi", "ana.k@okbank")),
        ("pix:+5511912345678", ("pix", "+5511912345678")),
        ("paypal:@Ana1", ("paypal", "Ana1")),
        ("paypal:https://www.paypal.me/Ana1/", ("paypal", "Ana1")),
        ("link:HTTPS://pay.example/a?n={amount}", ("link", "https://pay.example/a?n={amount}")),
        ("link:usd  https://pay.example/{amount}", ("link", "USD https://pay.example/{amount}")),
        ("holder: Maria\nSchneider ", ("holder", "Maria Schneider")),
        ("text:cash:\nat the\x1b door", ("text", "cash: at the door")),
    ],
)
def test_a_way_to_pay_is_stored_in_one_form(text, stored):
    assert parse_pay_to(text) == stored


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("iban:DE89370400440532013001", "IBAN: its check digits"),
        ("iban:DE8937040044053201300", "not a valid IBAN"),
        ("iban:?", "not a valid IBAN"),
        ("upi:ana@bank&am=1", "not a UPI address"),
        ("paypal:ana@mail.example", "not a PayPal.Me name"),
        ("paypal:ana/500", "not a PayPal.Me name"),
        ("link:http://pay.example", "must begin with https://"),
        ("link:javascript:alert(1)", "must begin with https://"),
        ("link:https://", "one site"),
        ("link:https://[", "one site"),
        ("link:https://bank.example@other.example", "one site"),
        ("link:https://pay.example/a\nb", "space"),
        ("link:https://pay.example/{sum}", "only {amount}"),
        ("pix:" + "1" * 78, "at most 77"),
        ("holder:" + "a" * 71, "at most 70"),
        ("link:UDS https://pay.example", "not a currency code"),
        ("link:USD http://pay.example", "must begin with https://"),
        ("venmo:ana", "not a way to pay"),
        ("DE89370400440532013000", "not KIND:VALUE"),
    ],
)
def test_a_bad_one_is_refused_by_name(text, reason):
    with pytest.raises(LedgerError, match=reason):
        parse_pay_to(text)


@pytest.mark.parametrize(
    "key",
    [
        "+55 (11) 91234-5678",
        "zoe@mail.example",
        "123.456.789-09",
        "12.ABC.345/01DE-35",
        "123e4567-e89b-12d3-a456-426614174000",
    ],
)
def test_a_pix_key_is_told_from_a_link_to_one(key):
    require_pix_key(key)
    with pytest.raises(LedgerError, match="not a Pix key"):
        require_pix_key(f"paypal.me/{key}")
