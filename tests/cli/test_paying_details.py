"""The right payee, amount and currency, from the shell."""

import json

import pytest

from tests.cli.shell import answer, invoke, run
from tests.sending.support import IBAN


@pytest.fixture(autouse=True)
def g():
    run("new g --currency EUR --member Ana --member Ben --member Cai")


@pytest.mark.parametrize("sending", ["settle g --message", "export g --format html"])
def test_the_sender_is_told_who_cannot_be_paid(sending):
    run(f"member set g Ana --pay-to iban:{IBAN}")
    run("member set g Ana --settles-with Ben")
    run("expense g 90 --by Ana")
    sent = invoke(sending)
    assert "The plan does not say how to pay Ben." in sent.stderr
    assert "does not say" not in sent.stdout
    run("member set g Ben --pay-to paypal:ben")
    assert "Warning" not in invoke(sending).stderr


def test_the_holder_is_asked_for_and_then_shown():
    run(f"member set g Ana --pay-to iban:{IBAN}")
    run("expense g 90 --by Ana")
    assert "holder's name is missing for Ana" in invoke("settle g --message").stderr
    assert "(holder)" in run("member set g Ana --pay-to 'holder:Ana Silva'")
    sent = invoke("settle g --message")
    assert "Account holder: Ana Silva" in sent.stdout and not sent.stderr
    assert "holder: Ana Silva" in run("member list g")


def test_an_export_keeps_what_older_releases_refuse_out_of_pay_to(tmp_path):
    link, path = "https://pay.example/{amount}", tmp_path / "g.json"
    run(f"member set g Ana --pay-to iban:{IBAN} --pay-to holder:Silva --pay-to 'link:USD {link}'")
    run("expense g 90 --by Ana")
    run(f"export g -o '{path}'")
    assert json.loads(path.read_text())["members"][0]["pay_to"] == {"iban": IBAN, "link": link}
    run("new copy --currency EUR")
    run(f"import '{path}' copy")
    ana = answer("member list copy", "members")[0]
    assert ana["pay_to"] == {"iban": IBAN, "link": f"USD {link}", "holder": "Silva"}


@pytest.mark.parametrize(("own", "holder"), [("iban:NL91ABNA0417164300", None), ("upi:", "Silva")])
def test_in_a_merge_a_holder_stays_with_their_iban(own, holder):
    run(f"member set g Ana --pay-to iban:{IBAN} --pay-to holder:Silva")
    run(f"member set g Ben --pay-to {own}")
    run("member merge g Ana Ben")
    assert answer("member list g", "members")[0]["pay_to"].get("holder") == holder


def heads():
    return {each["name"]: each["settles_with"] for each in answer("member list g", "members")}


@pytest.fixture
def head_has_left():
    run(f"member set g Ana --pay-to iban:{IBAN}")
    run("member set g Ben --settles-with Ana")
    run("leave g Ana --choice 1")
    run("expense g 100 --by Ben")


def test_a_household_whose_head_has_left_is_paid_through_someone_who_has_not(head_has_left):
    assert run("settle g --message").splitlines()[2:] == ["Cai pays Ben 50.00 EUR"]
    assert answer("settle g")[0]["transfers"] == [{"from": "Cai", "to": "Ben", "amount": "50.00"}]
    assert run("balances g").count("Ben") == 1
    assert IBAN not in run("export g --format html")
    assert heads() == {"Ana": "Ben", "Ben": None, "Cai": None}


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ("Cai --settles-with Ben", {"Ana": "Ben", "Ben": None, "Cai": "Ben"}),
        ("Ben --settles-with Cai", {"Ana": None, "Ben": "Cai", "Cai": None}),
        ("Ben --settles-alone", {"Ana": None, "Ben": None, "Cai": None}),
        ("Ana --settles-alone", {"Ana": None, "Ben": None, "Cai": None}),
    ],
)
def test_such_a_household_can_still_be_changed(head_has_left, change, expected):
    run(f"member set g {change}")
    assert heads() == expected


def test_friends_read_a_rate_the_natural_way_round():
    run("expense g '492 CZK' --by Ana --rate 1/24.6")
    assert "492.00 CZK at 1 EUR = 24.60 CZK" in run("export g --format html")
    run("expense g '900 CZK' --by Ana")
    assert "at 1 EUR = 24.60 CZK." in run("settle g --rate CZK=1/24.6 --message")


def test_balances_lists_a_leaver_under_their_households_total():
    run("member set g Ben --settles-with Ana")
    run("expense g 30 --by Ana")
    run("leave g Ben --choice 1")
    assert run("balances g").splitlines()[1:] == [
        "  Ana (with Ben)  settled",
        "    Ana           is owed  10.00",
        "    Ben (left)    owes     10.00",
        "  Cai             settled",
        "Only a household's total is paid. The rest is between its members.",
    ]
    assert answer("balances g")[0]["balances"] == {"Ana": "10.00", "Ben": "-10.00", "Cai": "0.00"}
