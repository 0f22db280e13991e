"""Writing our JSON: the whole group, with a member or an entry on each line.

The file stays at version 1, so that release 1.0.0 reads it to the same balances. Whatever that
release would refuse goes in fields that it ignores. docs/formats.md describes them.
"""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from ledger_tui.formats.json_values import Record
from ledger_tui.formats.own.kinds import kind_and_subkind
from ledger_tui.model.books.book import Book
from ledger_tui.model.entries.entry import Entry, Split, Terms, balances_of
from ledger_tui.model.entries.entry_details import details_to_json
from ledger_tui.model.entries.rule import LAST_DAY, Rule
from ledger_tui.model.entries.terms_json import terms_to_json
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.plan_json import plan_to_json
from ledger_tui.model.typed.pay_to import link_parts

FORMAT = "ledger-tui"
VERSION = 1

# The numbers that release 1.0.0 takes in "terms".
_SHORT_DECIMAL = re.compile(r"-?[0-9]{1,40}(?:\.[0-9]{1,60})?")
# The intervals that release 1.1.0 takes in "rules".
_FIRST_INTERVALS = ("week", "2weeks", "month", "quarter", "year")
_dumps = json.JSONEncoder(ensure_ascii=False).encode


def write(book: Book) -> Iterator[str]:
    head = {"format": FORMAT, "version": VERSION, "name": book.name, **_named(book.currency)}
    yield "{\n" + "".join(f'  "{key}": {_dumps(value)},\n' for key, value in head.items())
    yield from _listed("members", map(_member_record, book.members), ",")
    currencies = (
        {**_named(currency), "balances": {who: currency.plain(net) for who, net in sheet.items()}}
        for currency, sheet in balances_of(book.entries).items()
    )
    yield from _listed("currencies", currencies, ",")
    remaining = [record for rule in book.rules for record in _rule_records(rule)]
    for key, is_plain in (("rules", True), ("extended_rules", False)):
        if rules := [each for each in remaining if (each["every"] in _FIRST_INTERVALS) == is_plain]:
            yield from _listed(key, rules, ",")
    if book.plans:
        yield from _listed("plans", map(plan_to_json, book.plans), ",")
    yield from _listed("entries", map(_entry_record, book.entries), "\n}")


def _named(currency: Currency) -> Record:
    return {"currency": currency.code or None, "decimals": currency.decimals}


def _listed(key: str, records: Iterable[Record], ending: str) -> Iterator[str]:
    yield f'  "{key}": ['
    for index, record in enumerate(records):
        yield f"{',' if index else ''}\n    {_dumps(record)}"
    yield f"\n  ]{ending}\n"


def _member_record(member: Member) -> Record:
    # Release 1.1.0 refuses a holder, or a link's currency, inside "pay_to".
    ways = dict(member.pay_to)
    holder = ways.pop("holder", "")
    link_currency, address = link_parts(ways.get("link", ""))
    optional = {
        "weight": "" if member.weight == 1 else f"{member.weight:f}",
        "settles_with": member.settles_with,
        "pay_to": ways | {"link": address} if address else ways,
        "holder": holder,
        "link_currency": link_currency,
        "other_names": list(member.other_names),
    }
    present = {key: value for key, value in optional.items() if value}
    return {"id": member.id, "name": member.name, "left": member.left, **present}


def _entry_record(entry: Entry) -> Record:
    plain, terms = entry.currency.plain, entry.terms
    kind, subkind = kind_and_subkind(entry.kind)
    return {
        "date": entry.date.isoformat(),
        "kind": kind,
        **({"subkind": subkind} if subkind else {}),
        "note": entry.note,
        "category": entry.category,
        "currency": entry.currency.code or None,
        "parts": [
            {"member": member, "paid": plain(paid), "share": plain(share)}
            | ({"rounding": rounding} if rounding else {})
            for member, paid, share, rounding in entry.parts
        ],
        **({_key_for(terms): terms_to_json(terms)} if terms else {}),
        **details_to_json(entry),
        "id": entry.id,
    }


def _key_for(terms: Terms) -> str:
    numbers = {terms.rate, *(weight for _, weight in terms.weights)}
    are_short = all(_SHORT_DECIMAL.fullmatch(f"{each:f}") for each in numbers if each is not None)
    return "terms" if are_short and terms.split is not Split.ITEMS else "extended_terms"


def _rule_record(rule: Rule, whole_id: str) -> Record:
    """From its next date on. The bills that it has booked are among the entries."""
    numbering = rule.as_numbered()
    return {
        "every": rule.every,
        "start": rule.start.isoformat(),
        "until": rule.until.isoformat() if rule.until else None,
        "note": rule.note,
        "category": rule.category,
        **_named(rule.currency),
        "terms": terms_to_json(rule.terms),
        "paused": rule.paused,
        "start_number": numbering.start_number,
        "next_number": numbering.next_number,
        "id": rule.id,
    } | ({"continues": whole_id} if rule.id != whole_id else {})


def _rule_records(rule: Rule) -> list[Record]:
    """Earlier releases read these as separate rules, and pass over the bills in question."""
    first, *later = (_rule_record(part, rule.id) for part in rule.remaining())
    aside = [
        _rule_record(
            Rule((replace(period, through=LAST_DAY),), period.through, id=rule.id), rule.id
        )
        for period in dict.fromkeys(period for _, period in rule.set_aside())
    ]
    return [{**first, "set_aside": aside} if aside else first, *later]
