import datetime
import io
import json
import zipfile
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.formats import read_bytes
from ledger_tui.formats.picks import message_amounts, whatsapp
from ledger_tui.model.books.findings import FormatError
from ledger_tui.model.books.pick_rows import ForPicking, RowDoubt
from tests.formats.picks.support import amounts, picks

STAMPS = [
    "23/06/2026, 13:55 - ",
    "[23/06/26, 13:55:07] ",
    "\u200e[23/06/2026, 1:55:07\u202fpm] ",
    "6/23/26, 1:55\u202fPM - ",
    "[6/23/26, 1:55:07 PM] ",
    "23.06.26 13.55 - ",
    "23.06.26, 1:55 nachm. - ",
    "[23.06.26, 13:55:07] ",
    "2026/06/23 13:55 - ",
    "2026-06-23, 1:55 p.m. - ",
    "2026-06-23 13 h 55 - ",
    "23-06-2026 13:55 - ",
    "23/6/26, 1:55\u00a0p.\u00a0m. - ",
    "23/06/2026 1:55 da tarde - ",
    "23/06/2026 à 13:55 - ",
    "23.6.2026 klo 13.55 - ",
    "23.06.26 г., 13:55 ч. - ",
    "23. 6. 2026 13:55 - ",
    "2026. 06. 23. 13:55 - ",
    "2026. 6. 23. 오후 1:55 - ",
    "[2026/6/23 下午1:55:07] ",
    "2026年6月23日 13:55 - ",
    "23.06.2026 ÖS 1:55 - ",
    "13:55, 23/06/2026 - ",
    "23/6/2569 13:55 - ",
    "\u200f٢٣\u200f/٦\u200f/٢٠٢٦، ١:٥٥ م - ",
]
SENT = STAMPS[0] + "Ana: "


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def telegram(*messages):
    usual = {"type": "message", "date": "2026-06-23T13:55:07", "from": "Ana"}
    return json.dumps({"name": "Flat", "messages": [usual | each for each in messages]})


@pytest.mark.parametrize("stamp", STAMPS)
def test_every_locale_gives_the_same_row_whatever_the_sender_is_called(stamp):
    text = f"{stamp}Ben joined\n{stamp}Mum: groceries\nand soap 23,40\n{stamp}Ben: thanks\n"
    (row,) = picks(text).rows
    assert (row.date, row.sender) == (datetime.date(2026, 6, 23), "Mum")
    assert (row.note, row.figures[0].readings) == ("groceries and soap", (Decimal("23.40"),))
    assert row.id == picks(f"{SENT}groceries\nand soap 23,40").rows[0].id
    with pytest.raises(ForPicking):
        read_bytes(text.encode(), "chat.txt")


@pytest.mark.parametrize(
    "text",
    [
        *("home by 19:30?", "7pm or 7.30 pm", "à 19h30", "um 19.30 Uhr", "see you at 8", "7-9pm"),
        *("on 23/06", "23.06.2026", "2026-06-23", "am 23.06. ok", "23rd of June", "June 23, 2026"),
        *(
            "call +44 7700 900123",
            "07700 900123",
            "(555) 123-4567",
            "06.12.34.56.78",
            "612 345 678",
        ),
        *("https://example.org/trip/2026?a=1", "example.org/12", "ana12@example.org", "www.a.de/1"),
        *("IMG-20260627-WA0001.jpg (file attached)", "Flat 12 rules.pdf (Datei angehängt)"),
        "\u200e<attached: 00000012-PHOTO-2026-06-27-08-00-00.jpg>",
        "Bill 12.pdf • \u200e3 pages \u200e<attached: 00000013-Bill 12.pdf>",
        "Bill 12.pdf • \u200e3 pages \u200edocument omitted",
        *("<Media omitted>", "This message was deleted", "\u200eVoice call, \u200e5 min"),
        "location: https://maps.example.org/?q=52.5,13.4",
        "POLL:\nHow many?\nOPTION: 2 (1 vote)\nOPTION: 3 (0 votes)",
        *("@447700900123 look", "DE89 3704 0044 0532 0130 00", "A4 paper, 5kg", "50% off <3"),
        *("we won 3-1", "1\ufe0f\u20e3", "0", "19:30-21:00"),
    ],
)
def test_what_is_no_amount(text):
    assert not picks(SENT + text).rows


@pytest.mark.parametrize(
    ("text", "amount", "sign", "note"),
    [
        ("18 taxi", "18.00", "", "taxi"),
        ("ice cream €7.50", "7.50", "€", "ice cream"),
        ("bread 3,20€", "3.20", "€", "bread"),
        ("pain 3€20", "3.20", "€", "pain"),
        ("Miete 1.200,- EUR", "1200.00", "EUR", "Miete"),
        ("rent: 1,200.50", "1200.50", "", "rent"),
        ("loyer 1\u202f200,50 €", "1200.50", "€", "loyer"),
        ("CHF 1'200.50 flat", "1200.50", "CHF", "flat"),
        ("chai Rs.50", "50.00", "Rs.", "chai"),
        ("uber R$ 23,40", "23.40", "R$", "uber"),
        ("ランチ1200円", "1200.00", "円", "ランチ"),
        ("refund -12.50", "-12.50", "", "refund"),
        ("refund -€12.50", "-12.50", "€", "refund"),
        ("taxi - 12.50", "12.50", "", "taxi"),
        ("milk 2.10.", "2.10", "", "milk"),
        ("20 all in", "20.00", "", "all in"),
        ("dinner 45 at 19:30 on 23/06", "45.00", "", "dinner at 19:30 on 23/06"),
        ("23/06 45.50 dinner", "45.50", "", "23/06 dinner"),
        ("rent June 450", "450.00", "", "rent June"),
        ("wifi June 25€", "25.00", "€", "wifi June"),
        ("wifi June 25.50", "25.50", "", "wifi June"),
        ("12 marmalade", "12.00", "", "marmalade"),
        ("Essen 25 am Freitag", "25.00", "", "Essen am Freitag"),
        ("Essen 12 am Freitag", "12.00", "", "Essen am Freitag"),
        ("pizza 20 \u200e<This message was edited>", "20.00", "", "pizza"),
        ("IMG-20260627-WA0001.jpg (file attached)\npizza 20", "20.00", "", "pizza"),
        ("pizza 20 \u200eimage omitted", "20.00", "", "pizza"),
        ("\u200epizza 20", "20.00", "", "pizza"),
        ("tickets 30 https://a.org/12", "30.00", "", "tickets https://a.org/12"),
    ],
)
def test_one_amount(text, amount, sign, note):
    file = picks(SENT + text)
    (row,) = file.rows
    assert (amounts(file), row.figures[0].sign, row.note, row.doubt) == ([amount], sign, note, None)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("beer 12 and crisps 3", RowDoubt.SEVERAL_AMOUNTS),
        ("12+3", RowDoubt.SEVERAL_AMOUNTS),
        ("beer 3x4.50", RowDoubt.SEVERAL_AMOUNTS),
        ("beer 12\ncrisps 3", RowDoubt.SEVERAL_AMOUNTS),
        ("beer 12 €3", RowDoubt.SEVERAL_AMOUNTS),
        ("room 2 150", RowDoubt.TWO_READINGS),
        ("meet at 19.30", RowDoubt.MAYBE_NO_AMOUNT),
        ("best trip of 2026", RowDoubt.MAYBE_NO_AMOUNT),
        ("hotel 5k", RowDoubt.TWO_READINGS),
        ("call 20123456", RowDoubt.MAYBE_NO_AMOUNT),
    ],
)
def test_doubts(text, doubt):
    assert [row.doubt for row in picks(SENT + text).rows] == [doubt]


def test_events_are_no_rows():
    android = f'{STAMPS[0]}Ana changed the subject to "Flat: 12"\n{STAMPS[0]}Ana added 3 people'
    iphone = (
        f"{STAMPS[1]}Flat 12: \u200eMessages and calls are end-to-end encrypted.\n"
        f"{STAMPS[1]}Flat 12: \u200eMessages will disappear after 7 days.\n"
        f"{STAMPS[1]}Ana: \u200eAna changed the group name to “Flat 13”\n"
    )
    assert not picks(android).rows
    assert not picks(iphone).rows


def test_the_order_of_the_messages_tells_the_day_from_the_month():
    def days(*dates, **options):
        text = "".join(f"{date}, 10:00 - Ana: tea 3\n" for date in dates)
        return [f"{row.date:%d %b}" for row in picks(text, **options).rows]

    assert days("6/11/26", "7/2/26") == ["11 Jun", "02 Jul"]
    assert days("11/6/26", "2/7/26") == ["11 Jun", "02 Jul"]
    assert days("26/06/21", "26/06/27") == ["21 Jun", "27 Jun"]
    assert days("6/3/26", date_order="mdy") == ["03 Jun"]
    with pytest.raises(FormatError, match="6 March or 3 June"):
        days("6/3/26")
    with pytest.raises(FormatError, match="line 2"):
        days("23/06/26", "06/24/26")


def test_a_zip_gives_its_chat_and_not_an_attached_text():
    data = zipped({"notes.txt": "milk 3", "_chat.txt": SENT + "tea 4", "1.jpg": b"\xff"})
    assert amounts(picks(data)) == ["4.00"]
    with pytest.raises(ForPicking):
        read_bytes(data, "chat.zip")


def test_limits(monkeypatch):
    monkeypatch.setattr(whatsapp, "MAX_FILE_BYTES", 10**6)
    monkeypatch.setattr(whatsapp, "MAX_MESSAGES", 5)
    large = zipped({"_chat.txt": SENT + "a" * 2 * 10**6})
    size = (len(SENT) + 2 * 10**6).to_bytes(4, "little")
    for data, cause in [
        (large, "Unpacked, the chat is larger"),
        (large.replace(size, (100).to_bytes(4, "little")), "damaged"),
        (large[:100], "damaged"),
        (zipped({"_chat.txt": SENT}, zipfile.ZIP_BZIP2), "unusual"),
        (zipped({"a.txt": SENT, "b.txt": SENT}), "several chats"),
        (f"{SENT}hi\n" * 6, "more lines than the limit"),
    ]:
        with pytest.raises(FormatError, match=cause):
            picks(data)


def test_telegram():
    text = telegram(
        {"text": ["pizza ", {"type": "bold", "text": "20"}, {"type": "link", "text": " a.b/1"}]},
        {"text": [{"type": "phone", "text": "20123456"}]},
        {"type": "service", "text": "12"},
        {"text": "tea 3", "from": None, "edited": "2026-06-24T10:00:00"},
    )
    file = picks(text)
    assert amounts(file) == ["20.00", "3.00"]
    assert [(r.sender, r.is_edited) for r in file.rows] == [
        ("Ana", False),
        ("Deleted account", True),
    ]
    with pytest.raises(ForPicking):
        read_bytes(text.encode(), "result.json")


def test_telegram_ids_do_not_depend_on_the_exporter():
    sent = {"text": "tea 3", "date_unixtime": "1782222907"}
    abroad = sent | {"id": 7, "from": "Mum", "date": "2026-06-24T01:55:07"}
    assert picks(telegram(sent)).rows[0].id == picks(telegram(abroad)).rows[0].id


@pytest.mark.parametrize(
    "text",
    [
        telegram({"text": "tea 3"})[:-4],
        telegram({"text": "tea 3", "date": None}),
        '{"messages": [3]}',
        '{"chats": {"list": [{"messages": []}]}}',
    ],
)
def test_a_broken_telegram_export_is_refused(text):
    with pytest.raises(FormatError, match=r"(?i)export"):
        picks(text)


NOISE = ["at 19:30", "on 23/06/2026", "+44 7700 900123 ok", "https://a.org/12", "x", "IMG-1.jpg"]


@given(
    st.integers(1, 10**8),
    st.sampled_from(["{}", "€{}", "{}€", "{} EUR"]),
    st.sampled_from([("", "."), ("", ","), (",", "."), (".", ",")]),
    st.lists(st.sampled_from(NOISE), max_size=2),
    st.lists(st.sampled_from(NOISE), max_size=2),
)
def test_an_amount_is_found_among_other_numbers(cents, form, marks, before, after):
    number = f"{cents // 100:,}".replace(",", marks[0]) + f"{marks[1]}{cents % 100:02}"
    (row,) = picks(SENT + " ".join(["tea", *before, form.format(number), *after])).rows
    assert ([each.readings for each in row.figures], row.doubt) == ([(Decimal(cents) / 100,)], None)


SAID = "tea at pm June eur Rs lei min Uhr of x k"
WORDS = st.lists(st.sampled_from(SAID.split()), max_size=3)


@given(WORDS, st.sampled_from(["9", "24", "31", "450", "7.30", "25,06", "€8", "8,50$"]), WORDS)
def test_the_short_way_reads_as_the_long_one(before, number, after):
    asked = " ".join([*before, number, *after]), 2026, "RON", None
    assert message_amounts.amounts_in(*asked) == message_amounts._search(*asked)


@given(st.text("0123456789 .,:-/€$+'\n\u200e\x1b<>()@٣²ax", max_size=30))
def test_any_message_gives_printable_rows(text):
    for row in picks(SENT + text).rows:
        assert (row.note + row.text).isprintable()
        assert all(figure.readings for figure in row.figures)


def test_an_impossible_day_is_refused_though_it_would_do_with_the_year_first():
    chat = "".join(f"{day}, 13:55 - Ana: tea 2\n" for day in ("27.1.25", "30.2.26", "19.8.26"))
    with pytest.raises(FormatError, match=r"line 2: “30\.2\.26” is not a date"):
        picks(chat)
