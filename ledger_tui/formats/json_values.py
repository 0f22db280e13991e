"""Parsing JSON whose shape cannot be trusted. Numbers stay text, so none becomes a float."""

import json
from typing import Any

from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.table import Number
from ledger_tui.model.errors import LedgerError

Record = dict[str, Any]


def parse(text: str, source: Source) -> Any:
    try:
        return json.loads(
            text, parse_int=Number, parse_float=Number, parse_constant=Number, strict=False
        )
    except RecursionError:
        raise source.refusal("The JSON is nested too deeply to be an export.") from None
    except json.JSONDecodeError as error:
        source.place = error.lineno
        raise source.refusal(
            f"The JSON is broken at column {error.colno} ({error.msg.removesuffix(' at')}). "
            "Correct it, or export the file again."
        ) from None


def _wrong(key: str, value: object, wanted: str) -> LedgerError:
    problem = "is missing" if value is None else f"must be {wanted}"
    return LedgerError(f"“{key}” {problem}. Correct it, or export the file again.")


def text_of(record: Record, key: str, default: str | None = None) -> str:
    """A string or a number. It is required unless there is a default."""
    value = record.get(key)
    if value is None and default is not None:
        return default
    if not isinstance(value, str):
        raise _wrong(key, value, "text or a number")
    return value if type(value) is Number else value.strip()


def flag_of(record: Record, key: str) -> bool:
    value = record.get(key)
    if not isinstance(value, bool | None):
        raise _wrong(key, value, "true or false")
    return bool(value)


def record_of(record: Record, key: str) -> Record:
    value = record.get(key)
    if not isinstance(value, dict):
        raise _wrong(key, value, "an object")
    return value


def records_of(record: Record, key: str) -> list[Record]:
    value = record.get(key)
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise _wrong(key, value, "a list of objects")
    return value


def texts_of(record: Record, key: str) -> list[str]:
    value = record.get(key)
    if not isinstance(value, list) or not all(isinstance(item, str) for item in value):
        raise _wrong(key, value, "a list of names")
    return value
