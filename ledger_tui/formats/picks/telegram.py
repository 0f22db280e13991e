"""Telegram Desktop's export of one chat, result.json."""

import datetime
import json
import re
from typing import Any, NamedTuple

from ledger_tui.formats import json_values
from ledger_tui.formats.picks.chat_rows import MAX_MESSAGES, TOO_MANY_MESSAGES, ChatRows, has_digit
from ledger_tui.formats.source import Source
from ledger_tui.model.books.pick_rows import PickFile

_MESSAGES = re.compile(r'"messages"\s*:\s*\[')
_OBJECT = re.compile(r"\s*\{")
_NOT_MONEY = ("link", "email", "phone", "hashtag", "bot_command", "bank_card")
_MOST_VALUES = 10 * MAX_MESSAGES


class _TelegramMessage(NamedTuple):
    date: object = None
    unix_time: object = None
    sender: str = ""
    text: str = ""
    is_edited: bool = False


_NO_ROW = _TelegramMessage()


def matches(text: str) -> bool:
    return bool(_OBJECT.match(text) and _MESSAGES.search(text))


def read(text: str, source: Source) -> PickFile:
    if text.count('"date"') > MAX_MESSAGES or text.count("{") + text.count("[") > _MOST_VALUES:
        raise source.refusal(TOO_MANY_MESSAGES)
    try:
        document = json.loads(text, object_hook=_shrunk, strict=False)
    except (ValueError, RecursionError):
        json_values.parse(text, source)  # It words the fault.
        document = None
    if not isinstance(document, dict) or not isinstance(document.get("messages"), list):
        raise source.refusal(
            "This is not the export of one chat. In Telegram Desktop, open the chat and choose "
            "“Export chat history”, with the format JSON."
        )
    rows = ChatRows("Telegram", source)
    for message in source.numbered(document["messages"], "message", until=1):
        if not isinstance(message, _TelegramMessage):
            raise source.refusal("This is not a message with a type and a date. Export it again.")
        if message is not _NO_ROW:
            try:
                sent = datetime.datetime.fromisoformat(str(message.date))
            except ValueError:
                raise source.refusal("Its date cannot be read. Export the chat again.") from None
            # The date is on the exporter's clock, and a message's id is the exporter's own.
            moment = message.unix_time or sent.isoformat()
            rows.add(sent.date(), moment, message.sender, message.text, is_edited=message.is_edited)
    return rows.finish()


def _shrunk(record: dict[str, Any]) -> object:
    """Keep only what a row needs, as each message is parsed. That saves most of the memory."""
    if "date" not in record or "type" not in record:
        return record
    text = record.get("text")
    text = "".join(map(_text_of, text if isinstance(text, list) else [text]))
    if record["type"] != "message" or not has_digit(text):
        return _NO_ROW
    sender = record.get("from") or record.get("from_id") or "Deleted account"
    return _TelegramMessage(
        record["date"], record.get("date_unixtime"), str(sender), text, "edited" in record
    )


def _text_of(piece: object) -> str:
    if isinstance(piece, dict):
        piece = (
            " " if piece.get("type") in _NOT_MONEY and not _is_price(piece) else piece.get("text")
        )
    return piece if isinstance(piece, str) else ""


def _is_price(piece: dict[str, Any]) -> bool:
    """Telegram takes a long amount, such as 1500000, for a phone number."""
    digits = str(piece.get("text"))
    return piece["type"] == "phone" and digits.isdigit() and digits.endswith("000")
