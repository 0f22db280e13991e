"""From bytes to text. Only a code page has to be guessed, and that guess is always reported."""

import codecs
import re

from ledger_tui.formats.source import Source
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.read_options import ENCODING
from ledger_tui.model.errors import excerpt

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_FILES = (
    (b"%PDF", "a PDF document"),
    (b"SQLite format 3", "a database"),
    (b"\xd0\xcf\x11\xe0", "an old or password-protected Office file"),
    (b"\x1f\x8b", "a compressed file"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "cp1257", "mac_roman")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gbk", "cp949", "cp950")
_SAMPLE_BYTES = 4096
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x1a\x1c-\x1f]")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_CELL = re.compile(rb'[^,;"\t\r\n]+')
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_ODD_INSIDE_WORD = re.compile(
    r"[A-Za-z][¡¢¤¥¦§¨©¬¯±³¶¸¹¼½¾¿]|[¢¤¥¦§¨©£¬¯±³¶¸¹¼½¾][a-z]|[a-z][ŽŠŒŸ]"
)


def decode(data: bytes, source: Source) -> str:
    """The text of a file, with every line ending in a line feed."""
    text = _text_of(data, source).lstrip("\ufeff")
    if not text.strip():
        raise source.refusal("The file is empty. Export or save it again.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _text_of(data: bytes, source: Source) -> str:
    if source.options.encoding:
        return _decoded_as(source.options.encoding, data, source)
    if encoding := _wide_encoding(data):
        return _decoded_as(encoding, data, source)
    _refuse_binary(data[:_SAMPLE_BYTES], source)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError as error:
        first_fault = error.start
    text, reading = _mended_utf8(data), "UTF-8 with some cp1252 letters"
    if text is None:
        reading = _code_page(data, first_fault)
        text = _decoded_as(reading, data, source)
    line = data.count(b"\n", 0, first_fault)
    cells = re.split(r'[,;"\t\r]', text.split("\n", line + 1)[line][:_SAMPLE_BYTES])
    example = excerpt(next((cell for cell in cells if not cell.isascii()), ""))
    source.warn(
        f"The file is not in UTF-8 and was read as {reading}.",
        SetOption(ENCODING, f"If {example} on line {line + 1} looks wrong"),
    )
    return text


def _decoded_as(encoding: str, data: bytes, source: Source) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        source.place = data.count(b"\n", 0, error.start) + 1
        problem = f"The text is not valid in the encoding {excerpt(encoding)}."
    except (LookupError, ValueError):
        problem = f"{excerpt(encoding)} is not a known encoding."
    raise source.refusal(
        f"{problem} Save the file as UTF-8.",
        SetOption(ENCODING, "To name its encoding instead (cp1252, cp1251, shift_jis…)"),
    )


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each digit and separator.
    even, odd = data[:_SAMPLE_BYTES:2], data[1:_SAMPLE_BYTES:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) * 3 > len(high) and low.count(0) * 20 < len(low):
            return encoding
    return None


def _refuse_binary(start: bytes, source: Source) -> None:
    kind = next((kind for magic, kind in _OTHER_FILES if start.startswith(magic)), None)
    if kind or len(_CONTROL.findall(start)) > 2 + len(start) // 20:
        raise source.refusal(
            f"This is {kind or 'a binary file'}, not a table. Use a CSV, xlsx or JSON file."
        )


def _mended_utf8(data: bytes) -> str | None:
    """The text of a UTF-8 file into which another editor put a few cp1252 letters."""
    sound = data.decode("utf-8", "ignore")
    sound_letters = len(sound) - len(sound.encode("ascii", "ignore"))
    if sound_letters < len(data) - len(sound.encode()) and not data.startswith(codecs.BOM_UTF8):
        return None
    return _STRAY_BYTE.sub(
        lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"),
        data.decode("utf-8", "surrogateescape"),
    )


def _code_page(data: bytes, first_fault: int) -> str:
    """Judge by the cells that hold other letters: a table's digits would drown them out."""
    start = data.rfind(b"\n", 0, first_fault) + 1
    cells = _CELL.findall(data[start : start + 64 * _SAMPLE_BYTES])
    sample = b" ".join(dict.fromkeys(cell for cell in cells[:-1] or cells if not cell.isascii()))
    # Accents stand among plain letters; other scripts come in runs of high bytes.
    in_runs = sum(map(len, re.findall(rb"[\x80-\xff]{3,}", sample)))
    is_latin = in_runs * 3 <= len(_HIGH_BYTE.findall(sample))
    western = sample.decode("cp1252", "replace")
    if is_latin and "\ufffd" not in western and not _ODD_INSIDE_WORD.search(western):
        return "cp1252"

    from charset_normalizer import from_bytes  # Slow to load, and seldom needed.

    pages = [*_LATIN_PAGES[1:], *_OTHER_PAGES] if is_latin else list(_OTHER_PAGES)
    best = from_bytes(sample, cp_isolation=pages, threshold=0.5).best()
    return best.encoding if best else "cp1252"
