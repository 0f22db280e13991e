"""A small trip with every way to pay, and a real scanner."""

import shutil
import subprocess

import pytest

from ledger_tui.model.books.book import Book
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.money import currency_named
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.typed.typed_entry import TypedEntry
from tests.model.support import bill, person, saved, standing_of

EUR, INR, CHF = map(currency_named, ("EUR", "INR", "CHF"))
IBAN = "DE89370400440532013000"
PEOPLE = (
    person("Zoë", pay_to=(("iban", IBAN), ("paypal", "zoe"), ("holder", "Zoë Maier"))),
    person("Ben", pay_to=(("upi", "ben@okbank"), ("text", "Cash is fine"))),
    person("Cai"),
    person("Dan", settles_with="Cai"),
)

needs_zbar = pytest.mark.skipif(not shutil.which("zbarimg"), reason="zbar is not installed")


def trip():
    """The book, its standing and its plans."""
    empty = standing_of(*PEOPLE)
    loan = TypedEntry(Kind.LOAN, [("Ben", "")], [("Zoë", "")], {"amount": "₹1250"})
    entries = [
        bill(empty, "240", by="Zoë", note="Cabin by the lake", date="2026-07-01"),
        bill(empty, "44", by="Ben", items=["Ben=10", "wine: Cai,Dan=30"], note="Dinner"),
        saved(loan, empty),
    ]
    standing = standing_of(*PEOPLE, entries=entries)
    plans = [
        Settlement(EUR, (Line(1, "Ben", "Zoë", 2700), Line(1, "Cai", "Zoë", 15300)), 2),
        Settlement(INR, (Line(1, "Zoë", "Ben", 125000),), 1),
    ]
    return Book("Lakes", EUR, PEOPLE, entries), standing, plans


def scanned(picture):
    """The text of a QR code in the picture, or nothing."""
    options = ["--quiet", "--raw", "--oneshot", "-Sdisable", "-Sqrcode.enable", "-Sbinary"]
    done = subprocess.run(["zbarimg", *options, picture], capture_output=True, timeout=60)
    return done.stdout.decode()
