import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.money import NO_CURRENCY, Currency, currency_named
from ledger_tui.model.settling.settlement import Line
from ledger_tui.sending import Instruction, code_rows, instructions
from tests.model.support import person, standing_of
from tests.sending.support import CHF, EUR, IBAN, INR, needs_zbar, scanned


def way(kind, value, currency=EUR, amount=1250, name="Zoë", reference="Lakes", holder=""):
    standing = standing_of("Ben", person(name, pay_to=((kind, value), ("holder", holder))))
    (found,) = instructions(standing, Line(1, "Ben", name, amount), currency, reference)
    return found


def test_an_iban_in_euros_gives_an_epc_code():
    code = f"BCD\n002\n1\nSCT\n\nZoë\n{IBAN}\nEUR12.50\n\n\nLakes"
    assert way("iban", IBAN) == Instruction("iban", "IBAN", IBAN, "", code)
    assert way("iban", IBAN, Currency("EUR", 3), 12500).code == code


@pytest.mark.parametrize(
    ("currency", "amount"),
    [(CHF, 1250), (NO_CURRENCY, 1250), (EUR, 10**11), (Currency("EUR", 3), 12505)],
)
def test_what_an_epc_code_cannot_say_gives_the_number_alone(currency, amount):
    assert way("iban", IBAN, currency, amount) == Instruction("iban", "IBAN", IBAN)


@given(st.text("aé安😀\n", min_size=1), st.text("aé安😀\r\n"), st.sampled_from([1, 40]))
def test_no_name_or_reference_breaks_the_lines_or_the_limits_of_a_code(name, reference, times):
    code = way("iban", IBAN, name="A" + name * times, reference=reference * times).code
    lines = code.split("\n")
    assert len(code.encode()) <= 331
    assert lines[6:8] == [IBAN, "EUR12.50"]
    assert len(lines) in (8, 11)
    assert len(lines[5]) <= 70
    assert len(lines[-1]) <= 140


def test_upi_gives_a_code_but_no_link_only_for_rupees_and_always_the_address():
    found = way("upi", "zoe@bank", INR, 125000, reference="Goa & am=1")
    link = "upi://pay?pa=zoe@bank&pn=Zo%C3%AB&am=1250.00&cu=INR&tn=Goa%20%26%20am%3D1"
    assert found == Instruction("upi", "UPI", "zoe@bank", "", link)
    assert way("upi", "zoe@bank") == Instruction("upi", "UPI", "zoe@bank")


def test_a_bank_code_names_the_account_holder_and_not_the_nickname():
    found = way("iban", IBAN, name="Mum 🌻", holder="Maria Schneider")
    assert found.code.split("\n")[5] == found.holder == "Maria Schneider"
    assert way("iban", IBAN, CHF, holder="Maria Schneider").holder == "Maria Schneider"


@pytest.mark.parametrize(
    ("iban", "has_code"),
    [
        ("TR330006100519786457841326", False),
        ("CH9300762011623852957", False),
        ("GB29NWBK60161331926819", False),
        ("NO9386011117947", True),
        ("LI21088100002324013AA", True),
    ],
)
def test_only_an_account_in_the_eea_gets_a_bank_code(iban, has_code):
    found = way("iban", iban)
    assert (found.label, found.account, bool(found.code)) == ("IBAN", iban, has_code)


@pytest.mark.parametrize(
    ("currency", "amount", "ending"),
    [
        (INR, 59900, ""),
        (NO_CURRENCY, 59900, ""),
        (currency_named("HUF"), 59900, "/599HUF"),
        (currency_named("HUF"), 59950, ""),
        (currency_named("TWD"), 59901, ""),
        (Currency("JPY", 2), 59900, "/599JPY"),
        (Currency("USD", 3), 12500, "/12.50USD"),
        (Currency("USD", 3), 12505, ""),
    ],
)
def test_paypal_gets_only_an_amount_that_it_can_read(currency, amount, ending):
    found = way("paypal", "zoe", currency, amount)
    assert found.link == found.code == f"https://paypal.me/zoe{ending}"
    assert bool(found.caution) == (not ending)


def test_a_link_is_not_filled_in_with_an_amount_of_another_currency():
    found = way("link", "https://pay.example/z?amount={amount}", INR)
    assert found.link == found.code == "https://pay.example/z?amount="
    assert found.caution == "The link has no amount: it counts in EUR."
    assert way("link", "https://pay.example/z", INR).caution == ""


def test_links_have_the_amount_filled_in():
    assert way("paypal", "zoe", amount=123450).link == "https://paypal.me/zoe/1234.50EUR"
    assert way("paypal", "zoe", Currency("JPY", 0)).link == "https://paypal.me/zoe/1250JPY"
    assert way("link", "https://pay.example/z/{amount}").link == "https://pay.example/z/12.50"


@pytest.mark.parametrize(
    ("kind", "value"), [("link", "javascript:alert(1)"), ("iban", IBAN[:-1] + "1")]
)
def test_a_bad_value_from_a_file_is_only_text(kind, value):
    found = way(kind, value)
    assert (found.account, found.link, found.code) == (value, "", "")
    assert "not valid" in found.label


def test_there_are_no_rows_without_a_code():
    assert code_rows(way("link", "https://pay.example/" + "😀" * 400)) == []
    assert code_rows(way("pix", "zoe@mail.example")) == []


def test_an_ordinary_code_fits_a_small_terminal_with_its_quiet_zone():
    rows = code_rows(way("iban", IBAN, name="Maria Schneider", reference="A long title " * 9))
    assert (len(rows), {len(row) for row in rows}) == (23, {45})
    assert not "".join(rows[:2] + rows[-2:] + [row[:4] + row[-4:] for row in rows]).strip()


@needs_zbar
@pytest.mark.parametrize(
    "found",
    [
        lambda: way("iban", IBAN),
        lambda: way("iban", IBAN, name="安" * 70, reference="é" * 200),
        lambda: way("upi", "zoe@bank", INR),
        lambda: way("paypal", "zoe"),
    ],
)
def test_the_terminal_code_scans(found, tmp_path):
    instruction, scale = found(), 4
    rows = code_rows(instruction)
    pixels = [
        " ".join("01"[cell in dark] for cell in row for _ in range(scale))
        for row in rows
        for dark in ("▀█", "▄█")
        for _ in range(scale)
    ]
    picture = tmp_path / "code.pbm"
    picture.write_text(f"P1\n{len(rows[0]) * scale} {len(pixels)}\n" + "\n".join(pixels) + "\n")
    assert scanned(picture) == instruction.code


def test_a_link_that_names_its_currency_is_filled_in_only_for_that():
    link = "INR https://pay.example/z/{amount}"
    assert way("link", link, INR).link == "https://pay.example/z/12.50"
    assert way("link", link, EUR).link == "https://pay.example/z/"
