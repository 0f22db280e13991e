"""WhatsApp's export of a chat: a text in the phone's locale, perhaps inside a zip archive."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ledger_tui.formats.picks.chat_rows import MAX_MESSAGES, TOO_MANY_MESSAGES, ChatRows, has_digit
from ledger_tui.formats.source import Source
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.pick_rows import PickFile
from ledger_tui.model.books.read_options import DATE_ORDER
from ledger_tui.model.errors import excerpt
from ledger_tui.model.limits import MAX_FILE_BYTES
from ledger_tui.model.written_dates import calendar_date

_MARKS = "\u200e\u200f\u202a-\u202e\ufeff"
_GAP = rf"[ \u00a0\u202f{_MARKS}]"
_DATE = rf"\d{{1,4}}{_GAP}?[./年-]{_GAP}?\d\d?{_GAP}?[./月-]{_GAP}?\d{{1,4}}"
_TIME = r"\d\d?(?:[:.]|\sh\s)\d\d(?:(?:[:.]|\smin\s)\d\d)?"
# Such as ", ", " klo ", " г., ", " p. m." or " 下午".
_WORDS = r"[^\d\n\[\]:;\"|\t]{0,16}?"
_STAMP = re.compile(
    rf"^{_GAP}*+(?P<bracket>\[)?{_GAP}*+(?:"
    rf"(?P<date>{_DATE})(?!\d){_WORDS}(?P<time>{_TIME})"
    rf"|(?P<first_time>{_TIME})(?!\d){_WORDS}(?P<last_date>{_DATE})"
    rf"){_WORDS}(?(bracket)\]{_GAP}?|{_GAP}[-–]{_GAP})",
    re.MULTILINE,
)
_NUMBERS = re.compile(r"\d+")
_SENDER = re.compile(rf"([^\n]{{1,200}}?)(?::(?:\s|$)|：){_GAP}??")
_QUOTES = re.compile('["“”„«»]')
_EDITED = re.compile(r"\s\u200e?<[^<>\d\n]{4,60}>\s*\Z")
# What the app itself writes into a message, in the phone's language.
_ADDED_BY_THE_APP = re.compile(
    r"""<[^<>\n\d][^<>\n]{3,300}>                       # <attached: 12.jpg>, <Media omitted>
    |\A[^\n]{1,255}\.[A-Za-z]\w{1,4}\ \([^\d\n()]{3,40}\)$    # Flat 12.pdf (file attached)
    |\A[^\n]{1,255}\.[A-Za-z]\w{1,4}\ (?:•\ |\u200e)[^\n]*    # Flat 12.pdf • 3 pages
    |\A[^\n]{1,255}\ •\ \u200e\d[^\n]*
    |\u200e[^\W\d][^\d\n\u200e]{1,30}\ [^\d\n\u200e\ ]{3,20}$(?<![€$£])   # image omitted
    """,
    re.VERBOSE | re.MULTILINE,
)
_MAY_BE_THE_APPS = re.compile("[<(•\u200e]")
_POLL_OPTION = re.compile(r"^\u200e?[^\W\d]{2,20} ?: [^\n]{0,200}\(\u200e?\d+ \w+\)$", re.MULTILINE)
_QUOTED = re.compile('["“„«][^\n]{0,200}["”“»]')
_FIRST_YEAR = 2009
_BUDDHIST_ERA = 543
_MOST_FILES = 100_000
_DAMAGED = "The zip archive is damaged or protected. Export the chat again."


class _WhatsAppMessage(NamedTuple):
    start: int
    date: str
    time: str
    body: str


def matches(text: str) -> bool:
    """Whether a message begins in one of the first lines. A table's notes may quote one."""
    start = text[:5000]
    found = _STAMP.search(start)
    if not found or start.count("\n", 0, found.start()) > 20:
        return False
    first_line = start.lstrip().partition("\n")[0]
    return bool(_STAMP.match(first_line)) or len(re.findall("[,;\t]", first_line)) < 2


def chat_in_zip(data: bytes, source: Source) -> bytes | None:
    """The text of the chat, or None if the archive is a workbook or holds no text file."""
    if data.count(b"PK\x01\x02") > _MOST_FILES:
        raise source.refusal(f"The zip archive has more files than the limit of {_MOST_FILES:,}.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if "xl/workbook.xml" in archive.namelist():
                return None
            texts = [
                part
                for part in archive.infolist()
                if part.filename.lower().endswith((".txt", "result.json"))
                and not part.filename.startswith("__MACOSX")
            ]
            # Other methods unpack without bounds, however little is asked for.
            if any(
                p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in texts
            ):
                raise source.refusal("The zip archive is packed in an unusual way. Unpack it.")
            if sum(part.file_size for part in texts) > MAX_FILE_BYTES:
                limit = MAX_FILE_BYTES // 10**6
                raise source.refusal(f"Unpacked, the chat is larger than the limit of {limit} MB.")
            if texts[1:]:  # Someone may have sent a text file to the chat.
                starts = [(part, _start_of(archive, part, 5000)) for part in texts]
                texts = [part for part, start in starts if matches(start.decode(errors="ignore"))]
            if texts[1:]:
                raise source.refusal("The zip archive holds several chats. Unpack it first.")
            return _start_of(archive, texts[0], texts[0].file_size + 1) if texts else None
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError):
        raise source.refusal(_DAMAGED) from None


def _start_of(archive: zipfile.ZipFile, part: zipfile.ZipInfo, size: int) -> bytes:
    with archive.open(part) as file:
        return file.read(size)


def read(text: str, source: Source) -> PickFile:
    if text.count("\n") > MAX_MESSAGES:
        raise source.refusal(TOO_MANY_MESSAGES.replace("messages", "lines"))
    days: dict[str, int] = {}
    candidates: list[tuple[_WhatsAppMessage, str]] = []
    speakers: set[str] = set()
    for message in _messages(text):
        days.setdefault(message.date, message.start)
        sender = _SENDER.match(message.body)
        # An event has no sender, but may quote a colon: Ana renamed it "Trip: 2026".
        if not sender or len(_QUOTES.findall(sender[1])) % 2:
            continue
        body = message.body[sender.end() :]
        if not body.startswith("\u200e"):
            speakers.add(sender[1])
        if has_digit(body):
            candidates.append((_WhatsAppMessage(*message[:3], body), sender[1]))
    dates = _dates(days, text, source)
    rows, group_name = ChatRows("WhatsApp", source), _group_name(text)
    for message, name in source.each(candidates, until=1):
        body, is_edited = _own_words(message.body)
        if body and (name != group_name or name in speakers):
            date = dates[message.date]
            rows.add(
                date, f"{date.isoformat()} {_clock(message.time)}", name, body, is_edited=is_edited
            )
    return rows.finish()


@lru_cache(maxsize=4096)
def _clock(time: str) -> str:
    """Android gives no seconds, and each language has its own words for a.m. and p.m."""
    hour, minute = map(int, _NUMBERS.findall(time)[:2])
    return f"{hour % 12}:{minute}"


def _messages(text: str) -> Iterator[_WhatsAppMessage]:
    """A stamp in another style than the first was pasted into a message, and begins none."""
    last: re.Match[str] | None = None
    for stamp in _STAMP.finditer(text):
        if last:
            if stamp["bracket"] != last["bracket"] or (not stamp["date"]) != (not last["date"]):
                continue
            yield _message(last, stamp.start())
        last = stamp
    if last:
        yield _message(last, len(text))


def _message(stamp: re.Match[str], end: int) -> _WhatsAppMessage:
    date, time = stamp["date"] or stamp["last_date"], stamp["time"] or stamp["first_time"]
    return _WhatsAppMessage(stamp.start(), date, time, stamp.string[stamp.end() : end].rstrip())


def _group_name(text: str) -> str:
    """An iPhone gives events the group as their sender, and the first line is one of them."""
    first = next(_messages(text[:5000]), None)
    sender = first and _SENDER.match(first.body)
    is_event = first and sender and not has_digit(first.body, sender.end())
    return sender[1] if sender and is_event else ""


def _own_words(body: str) -> tuple[str, bool]:
    """What the sender typed, and whether they have edited it since."""
    if not _MAY_BE_THE_APPS.search(body):
        return body.strip(), False
    if "(" in body and len(_POLL_OPTION.findall(body)) > 1:
        return "", False
    is_edited = body.endswith(">") and bool(_EDITED.search(body[-80:]))
    if body.startswith("\u200e"):  # An event, which may quote a name such as “Flat 12”.
        body = _QUOTED.sub(" ", body)
    return _ADDED_BY_THE_APP.sub(" ", body).strip(), is_edited


def _dates(days: dict[str, int], text: str, source: Source) -> dict[str, datetime.date]:
    """The date of each spelling. A chat runs forwards, which often tells the day from the month."""
    fields = [_NUMBERS.findall(day) for day in days]
    asked = source.options.date_order
    readings = {order: [_date(each, order) for each in fields] for order in ("dmy", "mdy", "ymd")}
    valid = {
        order: [date for date in dates if date] for order, dates in readings.items() if all(dates)
    }
    year_first = valid.pop("ymd", None)
    if year_first and not asked and _is_likelier(year_first, list(valid.values())):
        source.warn_of_file(
            f"{excerpt(next(iter(days)))} was read with the year first.",
            SetOption(DATE_ORDER, "If that is wrong"),
        )
        return dict(zip(days, year_first, strict=True))
    if asked:
        valid = {order: dates for order, dates in valid.items() if order == asked}
    if not valid:
        faulty = [dates for dates in readings.values() if None in dates]
        best = readings[asked] if asked else min(faulty, key=lambda dates: dates.count(None))
        day = list(days)[best.index(None)]
        source.place = text.count("\n", 0, days[day]) + 1
        raise source.refusal(
            f"{excerpt(day)} is not a date in the order {asked or 'of the others'}. Export the "
            "chat again, from a phone that uses the Gregorian calendar."
        )
    options = [dates for dates in valid.values() if _runs_forwards(dates)] or [*valid.values()]
    for day, one, other in zip(days, options[0], options[-1], strict=True):
        if one != other and "." not in day:  # No country puts the month first between dots.
            source.place = text.count("\n", 0, days[day]) + 1
            raise source.refusal(
                f"{excerpt(day)} can mean {one.day} {one:%B} or {other.day} {other:%B}.",
                SetOption(DATE_ORDER, "To name the order"),
            )
    return dict(zip(days, options[0], strict=True))


def _runs_forwards(dates: Sequence[datetime.date]) -> bool:
    return all(one <= other for one, other in pairwise(dates))


def _is_likelier(dates: list[datetime.date], others: list[list[datetime.date]]) -> bool:
    """Read with the day first, 26/06/21 and 26/06/27 are six years apart instead of six days."""
    if dates in others or not _runs_forwards(dates):
        return False
    return all(300 * (dates[-1] - dates[0]) < max(other) - min(other) for other in others)


def _date(fields: list[str], order: str) -> datetime.date | None:
    order = "ymd" if len(fields[0]) == 4 else order
    year = int(fields[order.index("y")])
    if year < 100:
        year += 2000 if year < 52 else 2500
    year -= _BUDDHIST_ERA * (year > 2500)
    month, day = fields[order.index("m")], fields[order.index("d")]
    return calendar_date(str(year), month, day) if year >= _FIRST_YEAR else None
