"""Getting the plan to people: a line's code, the message and the page."""

from dataclasses import replace
from pathlib import Path

import pytest
from rich.cells import cell_len

from tests.ledger import lend, member
from tests.sending.support import IBAN, needs_zbar, scanned
from tests.ui.driver import using

_SCALE = 4
_EPC = f"BCD\n002\n1\nSCT\n\nAna\n{IBAN}\nEUR12.50\n\n\nA long weekend in the Alps"


@pytest.fixture
def payable(trip):
    ana = member(trip, "Ana")
    trip.members.change(ana, replace(ana, pay_to=(("iban", IBAN), ("paypal", "ana"))))
    lend(trip, "Ana", "Ben", "12.50")
    return trip


def picture_of(user):
    """The screen in its own colours, as a terminal draws blocks. Letters are left out."""
    rows = []
    for strip in user.app.screen._compositor.render_strips():
        for inked in ("▀█", "▄█"):
            colours = [
                segment.style.color if character in inked else segment.style.bgcolor
                for segment in strip
                for character in segment.text
                for _ in range(cell_len(character))
            ]
            rows += [b"".join(bytes(each.get_truecolor()) * _SCALE for each in colours)] * _SCALE
    picture = Path("screen.ppm")
    picture.write_bytes(b"P6 %d %d 255\n" % (len(rows[0]) // 3, len(rows)) + b"".join(rows))
    return picture


@needs_zbar
@pytest.mark.parametrize("no_color", [False, True])
async def test_the_code_scans_in_both_themes_and_is_shown_whole_or_not_at_all(
    payable, no_color, monkeypatch
):
    if no_color:
        monkeypatch.setenv("NO_COLOR", "1")
    async with using(payable) as user:
        user.app.session.group.name = "A long weekend in the Alps"  # For a code of 45×23.
        await user.type("s")
        await user.sees("H How to pay")
        await user.type("H")
        await user.sees("12.50 EUR", "DE89 3704 0044 0532 0130 00")
        assert scanned(picture_of(user)) == _EPC
        assert not {"█", "▀"} & set(user.text())  # In many fonts these leave seams.
        await user.type("t")
        assert not user.app.current_theme.dark and scanned(picture_of(user)) == _EPC
        if no_color:
            return
        await user.pilot.resize_terminal(80, 23)
        await user.sees("The QR code needs a terminal of 76×24; this one is 80×23", "DE89")
        assert "▄" not in user.text()
        await user.type("<escape>vc|")
        await user.sees("Preview", "Cai pays Ana")
        await user.type("jH")
        await user.sees("only a preview")
        assert "DE89" not in user.text()


async def test_the_account_the_link_the_message_and_the_page(payable, desktop_clipboard):
    lend(payable, "Cai", "Dan", "700", currency="JPY")
    async with using(payable) as user:
        await user.type("s")
        await user.sees("Ben pays Ana")
        await user.type("Hc")
        await user.sees("Copied the account")
        await user.type("<tab>L")
        await user.sees("Copied the link")
        assert desktop_clipboard[-2:] == [IBAN, "https://paypal.me/ana/12.50EUR"]
        lend(payable, "Ana", "Ben", "1")
        await user.sees("The plan has changed")
        assert "12.50" not in user.text()
        await user.type("<escape>$")
        await user.sees("Dan pays Cai 700")
        await user.type("H")
        await user.sees("Cai has no account", "e adds one")
        await user.type(f"e{IBAN}|")
        await user.sees("Dan pays Cai", "DE89 3704", "Copy the account")
        await user.type("<escape>c")
        await user.sees("Copied to the clipboard")
        assert f"Ben pays Ana 13.50 EUR\n  IBAN: {IBAN}" in desktop_clipboard[-1]
        assert "Dan pays Cai 700 JPY" in desktop_clipboard[-1]
        await user.type("<escape>Eplan.csv|")
        await user.sees("That is a name for csv")
        await user.type("<ctrl+u>plan.html|")
        await user.sees("Wrote plan.html")
        await user.type("<escape>E<left>||")
        await user.sees("Wrote trip.html")
    assert (
        "paypal.me/ana/13.50EUR" in Path("plan.html").read_text() == Path("trip.html").read_text()
    )


async def test_the_sender_is_told_what_is_missing(payable):
    lend(payable, "Cai", "Dan", "7")
    async with using(payable) as user:
        await user.type("s")
        await user.sees("Ben pays Ana")
        await user.type("c")
        await user.sees("does not say how to pay Cai", "holder's name is missing for Ana")
        await user.type("<escape>")
        assert "does not say" not in user.app.clipboard + user.text()
        await user.type("E|")
        await user.sees("Wrote trip.html", "does not say how to pay Cai")


async def test_the_holder_is_added_in_the_form_and_shown_beside_the_code(payable):
    async with using(payable) as user:
        await user.type("s")
        await user.sees("Ben pays Ana")
        await user.type("H")
        await user.sees("holder's name is")
        await user.type("e<tab>Ana Silva|")
        await user.sees("Account holder Ana Silva")
