"""A group with no file behind it, and short ways to type an entry into it."""

from decimal import Decimal

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import entry_from
from ledger_tui.model.entries.entry import Kind, balances_of
from ledger_tui.model.member import Member
from ledger_tui.model.money import currency_named
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_names import people_from


def person(name, weight=1, **details):
    """A member whose id is their name."""
    return Member(name, name, weight=Decimal(weight), **details)


def standing_of(*people, code="EUR", entries=()):
    people = [person(p) if isinstance(p, str) else p for p in people or ("Ana", "Ben", "Cai")]
    own, sheets = currency_named(code), balances_of(entries)
    return Standing(
        1,
        own,
        {member.id: member for member in people},
        {each.code: each for each in (own, *sheets)},
        {each.code: sum(entry.currency == each for entry in entries) for each in sheets},
        {each.code: {m: net for m, net in sheet.items() if net} for each, sheet in sheets.items()},
    )


def saved(typed, standing, old=None, rounded=None):
    return entry_from(typed.draft(standing), standing.currency, rounded or {}, old)


def typed_bill(standing, amount, among="", split=None, items=(), by="Ana", **fields):
    payers, sharers = people_from(by, standing), people_from(among, standing)
    return TypedEntry(Kind.EXPENSE, payers, sharers, {"amount": amount, **fields}, split, items)


def bill(standing, *arguments, **fields):
    return saved(typed_bill(standing, *arguments, **fields), standing)


def shares(entry):
    return {part.member: entry.currency.plain(part.share) for part in entry.parts if part.share}
