"""Our JSON: the whole group, a member or an entry on each line. docs/formats.md describes it."""

import datetime
import json
import re
from collections.abc import Iterable, Iterator, Set
from dataclasses import replace

from ledger_tui.formats.building.builder import OWN_ID, Builder, check_entry_count
from ledger_tui.formats.json_values import Record, flag_of, record_of, records_of, text_of
from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.currencies import CODE
from ledger_tui.model.books.book import Book, Reading
from ledger_tui.model.entries.entry import Entry, Kind, Part, Split, Terms, balances_of
from ledger_tui.model.entries.split import parts_for
from ledger_tui.model.entries.terms_json import terms_from_json, terms_to_json
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_DECIMALS
from ledger_tui.model.money import Currency
from ledger_tui.model.text import clean_note

FORMAT = "ledger-tui"
VERSION = 1

_DECIMAL = re.compile(r"-?[0-9]{1,40}(?:\.[0-9]{1,60})?")
# A rounding is at most one of the coarsest minor units, counted in parts of the finest.
_ROUNDING = re.compile(r"-?[0-9]{1,16}")
_dumps = json.JSONEncoder(ensure_ascii=False).encode


def write(book: Book) -> Iterator[str]:
    head = {"format": FORMAT, "version": VERSION, "name": book.name, **_named(book.currency)}
    yield "{\n" + "".join(f'  "{key}": {_dumps(value)},\n' for key, value in head.items())
    members = ({"id": each.id, "name": each.name, "left": each.left} for each in book.members)
    yield from _listed("members", members, ",")
    currencies = (
        {**_named(currency), "balances": {who: currency.plain(net) for who, net in sheet.items()}}
        for currency, sheet in balances_of(book.entries).items()
    )
    yield from _listed("currencies", currencies, ",")
    yield from _listed("entries", map(_entry_record, book.entries), "\n}")


def _named(currency: Currency) -> Record:
    return {"currency": currency.code or None, "decimals": currency.decimals}


def _listed(key: str, records: Iterable[Record], ending: str) -> Iterator[str]:
    yield f'  "{key}": ['
    for index, record in enumerate(records):
        yield f"{',' if index else ''}\n    {_dumps(record)}"
    yield f"\n  ]{ending}\n"


def _entry_record(entry: Entry) -> Record:
    plain = entry.currency.plain
    return {
        "date": entry.date.isoformat(),
        "kind": entry.kind.value,
        "note": entry.note,
        "category": entry.category,
        "currency": entry.currency.code or None,
        "parts": [
            {"member": member, "paid": plain(paid), "share": plain(share)}
            | ({"rounding": rounding} if rounding else {})
            for member, paid, share, rounding in entry.parts
        ],
        **({"terms": terms_to_json(entry.terms)} if entry.terms else {}),
        "id": entry.id,
    }


def matches(document: object) -> bool:
    return isinstance(document, dict) and document.get("format") == FORMAT


def read(document: Record, source: Source) -> Reading:
    if (version := text_of(document, "version")) != str(VERSION):
        raise LedgerError(
            f"The file has version {excerpt(version)}, and this ledger-tui reads version "
            f"{VERSION}. Update ledger-tui."
        )
    builder = Builder(source, "ledger-tui JSON")
    main = _currency(document)
    members: set[str] = set()
    for record in source.numbered(records_of(document, "members"), "member", until=0.1):
        builder.roster.add(text_of(record, "name"), flag_of(record, "left"), _id(record, members))

    currencies, totals = {main.code: main}, {}
    for record in records_of(document, "currencies"):
        currency = _currency(record)
        currencies[currency.code] = currency
        if "balances" in record:
            sheet = record_of(record, "balances")
            totals[currency] = {
                _known(who, members): _amount(sheet, who, currency) for who in sheet
            }

    records = records_of(document, "entries")
    check_entry_count(len(records))
    ids: set[str] = set()
    entries = [
        _entry(record, _id(record, ids), currencies, members, source)
        for record in source.numbered(records, "entry", until=0.95)
    ]
    wanted = builder.currencies.default
    if wanted.code and not main.code and wanted.code not in currencies:
        unnamed = currencies[""]
        main = Currency(wanted.code, max(wanted.decimals, unnamed.decimals))
        entries = [each.in_currency(main) if each.currency == unnamed else each for each in entries]
        if unnamed in totals:
            scale = main.unit // unnamed.unit
            totals[main] = {who: net * scale for who, net in totals.pop(unnamed).items()}
    return builder.assemble(entries, text_of(document, "name", ""), main, totals or None)


def _matching(record: Record, key: str, pattern: re.Pattern[str], example: str) -> str:
    if not pattern.fullmatch(text := text_of(record, key)):
        raise LedgerError(f"{excerpt(key)} is {excerpt(text)} but must be like {example}.")
    return str(text)


def _id(record: Record, taken: set[str]) -> str:
    if (found := _matching(record, "id", OWN_ID, "3f9a01c2")) in taken:
        raise LedgerError(f"The id {excerpt(found)} is used twice. Give one of them another.")
    taken.add(found)
    return found


def _known(member: str, members: Set[str]) -> str:
    if member not in members:
        raise LedgerError(f"No member has the id {excerpt(member)}. Add them to “members”.")
    return str(member)


def _currency(record: Record) -> Currency:
    code = _matching(record, "currency", CODE, "EUR") if record.get("currency") else ""
    decimals = _matching(record, "decimals", re.compile(f"[0-{MAX_DECIMALS}]"), "2")
    return Currency(code, int(decimals))


def _amount(record: Record, key: str, currency: Currency) -> int:
    whole, _, fraction = _matching(record, key, _DECIMAL, "12.50").partition(".")
    if fraction[currency.decimals :].strip("0"):
        raise LedgerError(f"{excerpt(key)} has more than {currency.decimals} decimals.")
    return int(whole + fraction[: currency.decimals].ljust(currency.decimals, "0"))


def _entry(
    record: Record,
    entry_id: str,
    currencies: dict[str, Currency],
    members: Set[str],
    source: Source,
) -> Entry:
    if (code := text_of(record, "currency", "")) not in currencies:
        raise LedgerError(f"The currency {excerpt(code)} is not listed. Add it to “currencies”.")
    currency = currencies[code]
    kind, day = text_of(record, "kind"), text_of(record, "date")
    if kind not in tuple(Kind):
        raise LedgerError(f"{excerpt(kind)} is not a kind of entry. Use {', '.join(Kind)}.")
    try:
        date = datetime.date.fromisoformat(day)
    except ValueError:
        raise LedgerError(f"{excerpt(day)} is not a date. Write it like 2025-01-31.") from None
    parts = tuple(
        Part(
            _known(text_of(part, "member"), members),
            _amount(part, "paid", currency),
            _amount(part, "share", currency),
            int(_matching(part, "rounding", _ROUNDING, "-333")) if "rounding" in part else 0,
        )
        for part in records_of(record, "parts")
    )
    note = clean_note(str(text_of(record, "note", "")))
    category = clean_note(str(text_of(record, "category", "")), "category")
    terms = _terms(record_of(record, "terms"), members) if record.get("terms") else None
    entry = Entry(Kind(kind), date, currency, parts, note, category, terms, entry_id)
    entry.check()
    if terms and not _explains(terms, entry):
        source.warn("The “terms” do not lead to the “parts”, so only the parts are kept.")
        return replace(entry, terms=None)
    return entry


def _terms(record: Record, members: Set[str]) -> Terms:
    currency = _currency(record)
    if (split := text_of(record, "split")) not in tuple(Split):
        raise LedgerError(f"{excerpt(split)} is not a way to split. Use {', '.join(Split)}.")
    checked = _named(currency) | {"split": split, "rate": None}
    for key in ("amount", "rate") if record.get("rate") is not None else ("amount",):
        checked[key] = _matching(record, key, _DECIMAL, "12.50")
    for key in ("by", "for"):
        people = record_of(record, key)
        checked[key] = {
            _known(who, members): _matching(people, who, _DECIMAL, "12.50") for who in people
        }
    return terms_from_json(checked)


def _explains(terms: Terms, entry: Entry) -> bool:
    """Whether saving the entry again as typed would move nothing but odd cents."""
    if terms.rate is None and terms.currency != entry.currency:
        return False
    try:
        again = parts_for(terms, entry.currency, {})
    except LedgerError:
        return False
    if again == entry.parts:
        return True
    gaps = {part.member: part.net for part in entry.parts}
    for part in again:
        gaps[part.member] = gaps.get(part.member, 0) - part.net
    # The entry may have been rounded before its currency gained decimals.
    odd_cent = 10 ** (entry.currency.decimals - entry.decimals_needed())
    return all(abs(gap) <= 2 * odd_cent for gap in gaps.values())
