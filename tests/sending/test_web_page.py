import html
import json
import re
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest

from ledger_tui.model.books.book import Book
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.sending import instructions, page
from tests.model.support import bill, person, standing_of
from tests.sending.support import EUR, needs_zbar, scanned, trip

needs_chromium = pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
MARKUP = "<img src=x onerror=\"document.title='run'\">{{7*7}}</style>"


def words(markup, element=""):
    """The text of the page, or of the article or section with this id."""
    if element:
        markup = re.search(rf'<(\w+)[^>]* id="{element}">(.*?)</\1>', markup, re.DOTALL)[2]
    inline = re.sub(r"</?(?:b|bdi)>", "", markup.partition("</style>")[2] or markup)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", inline)).split())


def awkward_page():
    name = MARKUP + "W" * 100
    ways = (("link", "javascript:alert(1)"), ("text", MARKUP))
    people = ("Ana", replace(person(name, pay_to=ways), id='"><i>'))
    entry = bill(standing_of(*people), "99999999999", by="Ana", note=MARKUP, category=MARKUP)
    standing = standing_of(*people, entries=[entry])
    plan = Settlement(EUR, (Line(1, "Ana", '"><i>', entry.total),), 1, remarks=(MARKUP,))
    return "".join(page(Book(MARKUP, EUR, [], [entry]), standing, [plan]))


def test_a_card_says_what_to_pay_to_whom_how_and_why():
    markup = "".join(page(*trip()))
    card = words(markup, "pay-2")
    assert card.startswith("Cai (with Dan) pays Zoë 153.00 EUR")
    assert "hold to copy DE89 3704 0044 0532 0130 00 Account holder Zoë Maier" in card
    assert "take a screenshot" in card
    assert "upi://" not in markup and "ben@okbank" in words(markup, "pay-4")
    assert "Why Share of the bills −153.00 Owes 153.00 EUR" in card
    assert 'href="https://paypal.me/zoe/153.00EUR"' in markup
    assert '<a href="#pay-2"><bdi>Dan</bdi></a>' in markup
    assert words(markup, "pay-4").startswith("Zoë pays Ben 1,250.00 INR")
    assert set(re.findall('href="#(.*?)"', markup)) <= set(re.findall('id="(.*?)"', markup))


def test_it_has_the_balances_the_statements_and_the_bills():
    markup = "".join(page(*trip()))
    assert "Dan owes 76.50 EUR" in words(markup, "balances")
    assert "Cai (with Dan), together owes 153.00 EUR" in words(markup, "balances")
    assert "Cabin by the lake 1 Jul 2026 −60.00 −60.00" in words(markup, "statement-1")
    assert "Shares: Ben 11.00, Cai 16.50, Dan 16.50" in words(markup, "entries")
    assert "wine 30.00: Cai, Dan" in words(markup, "entries")


def test_the_reasons_add_up_to_a_plan_that_is_only_previewed():
    book, standing, _ = trip()
    plan = Settlement(EUR, (Line(1, "Ben", "Zoë", 2500),), 0, remarks=("Rounded to 5.00.",))
    markup = "".join(page(book, standing, [plan]))
    assert "−71.00 Rounding or exchange in this plan +2.00 Owes 25.00" in words(markup, "pay-1")
    assert "Rounded to 5.00." in words(markup, "plan")
    assert "minimum" not in markup


def test_a_long_history_is_cut_short_but_counted_in_full():
    entries = [bill(standing_of(), "3")] * 1500
    markup = "".join(page(Book("Flat", EUR, [], entries), standing_of(entries=entries), []))
    assert "The latest 1,000 of 1,500 entries" in words(markup, "entries")
    assert markup.count('class="entry"') == 1000
    statement = words(markup, "statement-2")
    assert "500 earlier entries −500.00" in statement
    assert statement.endswith("−1.00 −1,500.00 owes 1,500.00 EUR")


def test_an_empty_group_and_every_kind_of_entry_have_a_page():
    assert "Everyone is settled." in "".join(page(Book("New", EUR, [], []), standing_of(), []))
    entries = [replace(bill(standing_of(), "3"), kind=kind) for kind in Kind]
    markup = "".join(page(Book("All", EUR, [], entries), standing_of(entries=entries), []))
    assert markup.count('class="entry"') == len(Kind)


def test_importing_the_package_loads_no_heavy_library():
    heavy = "{'jinja2', 'segno', 'stdnum', 'iso4217'}"
    program = f"import sys, ledger_tui.sending; print({heavy} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"


def on_a_phone(folder, markup, *options, anchor="", scheme="light", script=""):
    """Open the page in a frame of 390 pixels: Chromium's own window cannot be that narrow."""
    (folder / "page.html").write_text(markup, encoding="utf-8")
    (folder / "phone.html").write_text(
        f'<iframe src="page.html#{anchor}" width=390 height=600 style="color-scheme: {scheme}">'
        f"</iframe><pre></pre><script>onload = () => {{ {script} }}</script>"
    )
    flags = (
        "--headless --no-sandbox --disable-gpu --disable-quic --no-first-run --disable-sync "
        "--disable-background-networking --disable-component-update --hide-scrollbars "
        "--allow-file-access-from-files --window-size=500,800"
    )
    command = ["chromium", *flags.split(), f"--user-data-dir={folder / 'profile'}", *options]
    address = (folder / "phone.html").as_uri()
    return subprocess.run([*command, address], capture_output=True, check=True, timeout=90).stdout


@needs_chromium
@needs_zbar
@pytest.mark.parametrize(
    ("scheme", "anchor", "plan"), [("light", "pay-1", 0), ("dark", "pay-4", 1)]
)
def test_after_a_tap_on_a_name_the_code_is_in_view_and_scans(scheme, anchor, plan, tmp_path):
    book, standing, plans = trip()
    picture = tmp_path / "phone.png"
    markup = "".join(page(book, standing, plans))
    on_a_phone(tmp_path, markup, f"--screenshot={picture}", anchor=anchor, scheme=scheme)
    way, *_ = instructions(standing, plans[plan].lines[0], plans[plan].currency, "Lakes")
    assert scanned(picture) == way.code != ""


@needs_chromium
def test_in_a_browser_names_stay_text_nothing_is_fetched_and_nothing_is_too_wide(tmp_path):
    script = """
        const page = frames[0].document;
        document.querySelector("pre").textContent = JSON.stringify({
            heading: page.querySelector("h1").textContent,
            active: page.querySelectorAll("script, img, i, link, [src], a:not([href^='#'])").length,
            requests: frames[0].performance.getEntriesByType("resource").length,
            policy: page.querySelector("[http-equiv]").content.split(";")[0],
            width: page.documentElement.scrollWidth,
            ground: frames[0].getComputedStyle(page.documentElement).backgroundColor,
        });
    """
    dom = on_a_phone(tmp_path, awkward_page(), "--dump-dom", scheme="dark", script=script).decode()
    assert json.loads(html.unescape(re.search("<pre>(.*?)</pre>", dom)[1])) == {
        "heading": MARKUP,
        "active": 0,
        "requests": 0,
        "policy": "default-src 'none'",
        "width": 390,
        "ground": "rgb(18, 22, 21)",
    }
