"""Reading our JSON back. A file can have been edited, so nothing in it is taken on trust."""

import re
from collections.abc import Mapping, Set
from dataclasses import replace
from decimal import Decimal

from ledger_tui.formats.building.builder import Builder, check_entry_count
from ledger_tui.formats.building.imported_terms import lead_to
from ledger_tui.formats.json_values import Record, flag_of, record_of, records_of, text_of, texts_of
from ledger_tui.formats.own.json_export import FORMAT, VERSION
from ledger_tui.formats.own.json_fields import (
    amount_of,
    count_of,
    currency_of,
    date_of,
    known,
    matching,
    new_id_of,
    note_of,
    terms_in,
)
from ledger_tui.formats.own.kinds import kind_named
from ledger_tui.formats.source import Source
from ledger_tui.model.books.book import Book, Reading
from ledger_tui.model.entries.entry import Entry, Part
from ledger_tui.model.entries.entry_details import details_from_json
from ledger_tui.model.entries.period import Period
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.entries.split import parts_for
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.member import PAY_TO_FIELDS, Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan, Coverage
from ledger_tui.model.settling.plan_json import plan_from_json
from ledger_tui.model.text import clean_name
from ledger_tui.model.typed.pay_to import checked_pay_to

# A rounding is at most one of the coarsest minor units, counted in parts of the finest.
_ROUNDING = re.compile(r"-?[0-9]{1,16}")
_WEIGHT = re.compile(r"[0-9]{1,18}(?:\.[0-9]{1,200})?")


def matches(document: object) -> bool:
    return isinstance(document, dict) and document.get("format") == FORMAT


def read(document: Record, source: Source) -> Reading:
    if (version := text_of(document, "version")) != str(VERSION):
        raise LedgerError(
            f"The file has version {excerpt(version)}, and this ledger-tui reads version "
            f"{VERSION}. Update ledger-tui."
        )
    builder = Builder(source, "ledger-tui JSON")
    main, members = currency_of(document), _members(document, builder)
    ids = {member.id for member in members}
    currencies, totals = {main.code: main}, {}
    for record in records_of(document, "currencies"):
        currency = currency_of(record)
        currencies[currency.code] = currency
        if "balances" in record:
            sheet = record_of(record, "balances")
            totals[currency] = {known(who, ids): amount_of(sheet, who, currency) for who in sheet}

    entry_ids = set[str]()
    rules = _rules(
        _optional(document, "rules") + _optional(document, "extended_rules"), ids, source
    )
    plans = [
        _plan(record, ids)
        for record in source.numbered(_optional(document, "plans"), "plan", until=0.1)
    ]
    if len({plan.currency.code for plan in plans}) < len(plans):
        raise LedgerError("Two plans are for one currency. Remove one.")
    records = records_of(document, "entries")
    check_entry_count(len(records))
    entries = [
        _entry(record, new_id_of(record, entry_ids), currencies, ids, source)
        for record in source.numbered(records, "entry", until=0.95)
    ]
    book = Book(text_of(document, "name", ""), main, members, entries, tuple(rules), tuple(plans))

    wanted = builder.currencies.default
    if wanted.code and not main.code and wanted.code not in currencies:
        unnamed = currencies[""]
        decimals = [each.currency.decimals for each in rules if not each.currency.code]
        decimals += [each.currency.decimals for each in plans if not each.currency.code]
        named = Currency(wanted.code, max(wanted.decimals, unnamed.decimals, *decimals))
        book = _with_currency_named(book, named)
        if unnamed in totals:
            scale = named.unit // unnamed.unit
            totals[named] = {who: net * scale for who, net in totals.pop(unnamed).items()}
    builder.check_balances(book.entries)
    return builder.reading(book, totals or None)


def _optional(document: Record, key: str) -> list[Record]:
    return [] if document.get(key) is None else records_of(document, key)


def _members(document: Record, builder: Builder) -> list[Member]:
    source, records, ids = builder.source, records_of(document, "members"), set[str]()
    for record in source.numbered(records, "member", until=0.05):
        builder.roster.add(text_of(record, "name"), flag_of(record, "left"), new_id_of(record, ids))
    members = [
        _with_settings(member, record, ids)
        for record, member in zip(
            source.numbered(records, "member", until=0.1), builder.roster.members, strict=True
        )
    ]
    followers = {member.id for member in members if member.settles_with}
    for member in members:
        if member.settles_with in followers:
            raise LedgerError(
                f"{excerpt(member.name)} settles with someone who does not settle for themselves. "
                "Correct “settles_with”."
            )
    return members


def _with_settings(member: Member, record: Record, ids: Set[str]) -> Member:
    weight = "1" if record.get("weight") is None else matching(record, "weight", _WEIGHT, "1.5")
    head = text_of(record, "settles_with", "")
    ways = {} if record.get("pay_to") is None else record_of(record, "pay_to")
    given = {kind: str(text_of(ways, kind)) for kind in ways}
    if holder := text_of(record, "holder", ""):
        given["holder"] = holder
    if (code := text_of(record, "link_currency", "")) and given.get("link"):
        given["link"] = f"{code} {given['link']}"
    pay_to = {kind: checked_pay_to(kind, value) for kind, value in given.items()}
    names = [] if record.get("other_names") is None else texts_of(record, "other_names")
    return replace(
        member,
        weight=Decimal(weight),
        settles_with=known(head, ids) if head else "",
        pay_to=tuple((kind, pay_to[kind]) for kind in PAY_TO_FIELDS if pay_to.get(kind)),
        other_names=tuple(clean_name(str(name)) for name in names),
    )


def _entry(
    record: Record,
    entry_id: str,
    currencies: Mapping[str, Currency],
    members: Set[str],
    source: Source,
) -> Entry:
    if (code := text_of(record, "currency", "")) not in currencies:
        raise LedgerError(f"The currency {excerpt(code)} is not listed. Add it to “currencies”.")
    currency = currencies[code]
    kind = kind_named(text_of(record, "kind"), text_of(record, "subkind", ""))
    parts = tuple(
        Part(
            known(text_of(part, "member"), members),
            amount_of(part, "paid", currency),
            amount_of(part, "share", currency),
            int(matching(part, "rounding", _ROUNDING, "-333")) if "rounding" in part else 0,
        )
        for part in records_of(record, "parts")
    )
    key = "extended_terms" if record.get("extended_terms") else "terms"
    terms = terms_in(record_of(record, key), members) if record.get(key) else None
    note, category = note_of(record, "note"), note_of(record, "category")
    try:
        more = details_from_json(record)
    except (ValueError, TypeError):
        raise LedgerError("An optional field has a value of the wrong kind. Remove it.") from None
    day = date_of(record, "date")
    entry = Entry(kind, day, currency, parts, note, category, terms, entry_id, **more)
    entry.check()
    # The entry may have been rounded before its currency gained decimals.
    if terms and not lead_to(
        terms, parts, currency, odd_cent=10 ** (currency.decimals - entry.decimals_needed())
    ):
        source.warn("The “terms” do not lead to the “parts”, so only the parts are kept.")
        return replace(entry, terms=None)
    return entry


def _rules(records: list[Record], members: Set[str], source: Source) -> list[Rule]:
    """A change that is set for a later date has a record of its own, which is joined on again."""
    ids, rules, later = set[str](), {}, []
    for record in source.numbered(records, "rule", until=0.1):
        rule = _rule(record, new_id_of(record, ids), members)
        for waiting in _optional(record, "set_aside")[::-1]:
            rule = _preceded_by(_rule(waiting, rule.id, members), rule)
        rules[rule.id] = rule
        later.append((text_of(record, "continues", ""), rule))
    for whole_id, rule in sorted(later, key=lambda each: each[1].periods[0].since):
        if whole_id in rules and (whole := rules[whole_id].followed_by(rules[rule.id])):
            rules[whole_id] = whole
            del rules[rule.id]
    return [*rules.values()]


def _preceded_by(waiting: Rule, rule: Rule) -> Rule:
    first = replace(waiting.periods[0], is_set_aside=True)
    if not (whole := replace(waiting, periods=(first,)).followed_by(rule)):
        raise LedgerError("What is set aside must end before its rule begins. Correct it.")
    return replace(rule, periods=whole.periods)


def _rule(record: Record, rule_id: str, members: Set[str]) -> Rule:
    period = Period(
        terms_in(record_of(record, "terms"), members),
        currency_of(record),
        Every(str(text_of(record, "every"))),
        date_of(record, "start"),
        note_of(record, "note"),
        note_of(record, "category"),
    )
    until = None if record.get("until") is None else date_of(record, "until")
    numbers = count_of(record, "start_number"), count_of(record, "next_number")
    if numbers[1] < numbers[0]:
        raise LedgerError("“next_number” is below “start_number”. Correct it.")
    rule = Rule.numbered(period, until, flag_of(record, "paused"), numbers, rule_id)
    if rule.terms.rate is None and rule.terms.currency.code != rule.currency.code:
        raise LedgerError("The terms are in another currency, but have no rate. Add one.")
    parts_for(rule.terms, rule.currency, {})  # Refuses terms from which no bill could be booked.
    return rule


def _plan(record: Record, members: Set[str]) -> AgreedPlan:
    currency_of(record)  # It has the clearer refusals.
    try:
        plan = plan_from_json(record)
    except (ValueError, TypeError, KeyError):
        raise LedgerError("A field is missing or malformed. Correct or remove the plan.") from None
    for member in sorted(plan.members):
        known(member, members)
    # The changes that it names are another group's, and a file's word is no proof of a minimum.
    return replace(plan, lower_bound=0, coverage=Coverage(excluded=plan.coverage.excluded))


def _with_currency_named(book: Book, named: Currency) -> Book:
    """The book with its money that has no currency counted in `named`."""
    return replace(
        book,
        currency=named,
        entries=[each if each.currency.code else each.in_currency(named) for each in book.entries],
        rules=tuple(each.named(named) for each in book.rules),
        plans=tuple(each if each.currency.code else each.in_currency(named) for each in book.plans),
    )
