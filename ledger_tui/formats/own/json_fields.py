"""The fields of our JSON that several kinds of record share, each checked as it is read."""

import datetime
import re
from collections.abc import Set

from ledger_tui.formats.building.builder import OWN_ID
from ledger_tui.formats.json_values import Record, record_of, records_of, text_of, texts_of
from ledger_tui.formats.tables.cell_currencies import CODE
from ledger_tui.model.entries.entry import Split, Terms
from ledger_tui.model.entries.terms_json import terms_from_json
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_DECIMALS
from ledger_tui.model.money import Currency
from ledger_tui.model.text import clean_note

DECIMAL = re.compile(r"-?[0-9]{1,200}(?:\.[0-9]{1,200})?")
_DECIMALS = re.compile(f"[0-{MAX_DECIMALS}]")
_COUNT = re.compile("[0-9]{1,9}")


def matching(record: Record, key: str, pattern: re.Pattern[str], example: str) -> str:
    if not pattern.fullmatch(text := text_of(record, key)):
        raise LedgerError(f"{excerpt(key)} is {excerpt(text)} but must be like {example}.")
    return str(text)


def new_id_of(record: Record, taken: set[str]) -> str:
    if (found := matching(record, "id", OWN_ID, "3f9a01c2")) in taken:
        raise LedgerError(f"The id {excerpt(found)} is used twice. Give one of them another.")
    taken.add(found)
    return found


def known(member: str, members: Set[str]) -> str:
    if member not in members:
        raise LedgerError(f"No member has the id {excerpt(member)}. Add them to “members”.")
    return str(member)


def count_of(record: Record, key: str) -> int:
    return int(matching(record, key, _COUNT, "3"))


def note_of(record: Record, key: str) -> str:
    return clean_note(str(text_of(record, key, "")), key)


def date_of(record: Record, key: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(day := text_of(record, key))
    except ValueError:
        raise LedgerError(f"{excerpt(day)} is not a date. Write it like 2025-01-31.") from None


def currency_of(record: Record) -> Currency:
    code = matching(record, "currency", CODE, "EUR") if record.get("currency") else ""
    return Currency(code, int(matching(record, "decimals", _DECIMALS, "2")))


def amount_of(record: Record, key: str, currency: Currency) -> int:
    whole, _, fraction = matching(record, key, DECIMAL, "12.50").partition(".")
    if fraction[currency.decimals :].strip("0"):
        raise LedgerError(f"{excerpt(key)} has more than {currency.decimals} decimals.")
    return int(whole + fraction[: currency.decimals].ljust(currency.decimals, "0"))


def terms_in(record: Record, members: Set[str]) -> Terms:
    currency = currency_of(record)
    if (split := text_of(record, "split")) not in tuple(Split):
        raise LedgerError(f"{excerpt(split)} is not a way to split. Use {', '.join(Split)}.")
    checked: Record = {"currency": currency.code, "decimals": currency.decimals, "split": split}
    checked["amount"] = matching(record, "amount", DECIMAL, "12.50")
    has_rate = record.get("rate") is not None
    checked["rate"] = matching(record, "rate", DECIMAL, "1.07") if has_rate else None
    for key in ("by", "for"):
        people = record_of(record, key)
        checked[key] = {
            known(who, members): matching(people, who, DECIMAL, "12.50") for who in people
        }
    if split == Split.ITEMS:
        checked["items"] = [
            {
                "label": note_of(item, "label"),
                "for": [known(who, members) for who in texts_of(item, "for")],
                "price": matching(item, "price", DECIMAL, "12.50"),
            }
            for item in records_of(record, "items")
        ]
        if {who for item in checked["items"] for who in item["for"]} != checked["for"].keys():
            raise LedgerError("“for” must name exactly those who had an item. Correct it.")
    return terms_from_json(checked)
