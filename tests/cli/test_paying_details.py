"""The right payee, amount and currency, from the shell."""

import pytest

from tests.cli.shell import invoke, run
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
