"""An entry as text, from a form or a command line, and how it is read."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Kind, Split, Terms
from ledger_tui.model.entries.split import apportion
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.text import clean_name, fold
from ledger_tui.model.typed.amounts import parse_amount, parse_number
from ledger_tui.model.typed.dates import parse_date
from ledger_tui.model.typed.names import People


class UnknownName(LedgerError):
    def __init__(self, message: str, field: str, name: str) -> None:
        super().__init__(message, field)
        self.name = name


@dataclass(frozen=True)
class TypedEntry:
    kind: Kind
    payers: People
    sharers: People
    """For an expense, nobody means every current member."""
    fields: Mapping[str, str]
    """amount, and any of note, date, category, currency and rate."""
    split: Split = Split.EVEN

    @classmethod
    def of(cls, entry: Entry, standing: Standing) -> "TypedEntry":
        """An entry as the text that would make it again."""
        terms, name = entry.as_typed(), standing.name
        plain = terms.currency.plain
        fields = {
            "amount": plain(terms.amount),
            "note": entry.note,
            "date": entry.date.isoformat(),
            "category": entry.category,
            "currency": terms.currency.code or ("XXX" if standing.currency.code else ""),
            "rate": "" if terms.rate is None else f"{terms.rate:f}",
        }
        several, even = len(terms.payers) > 1, terms.split is Split.EVEN
        payers = [(name(member), plain(paid) if several else "") for member, paid in terms.payers]
        sharers = [(name(member), "" if even else f"{value:f}") for member, value in terms.weights]
        return cls(entry.kind, payers, sharers, fields, terms.split)

    def draft(self, standing: Standing, may_join: Callable[[str], bool] = lambda _: False) -> Draft:
        """Read every field. `may_join(name)` says whether an unknown name is a new member."""
        text = {"note": "", "date": "", "category": "", "currency": "", "rate": "", **self.fields}
        roll = _NameLookup(standing, may_join)
        currency = standing.currency_named(text["currency"])
        payers, sharers = roll.ids(self.payers, "payers"), roll.ids(self.sharers, "sharers")
        if not sharers and self.kind is Kind.EXPENSE:
            sharers = [(member.id, "") for member in (*standing.current, *roll.newcomers.values())]
        amount = parse_amount(text["amount"], currency)
        terms = Terms(
            amount,
            currency,
            _amounts(payers, amount, currency, "payers"),
            self.split,
            self._weights(sharers, amount, currency),
            parse_number(text["rate"], "rate") if text["rate"].strip() else None,
        )
        date, newcomers = parse_date(text["date"]), tuple(roll.newcomers.values())
        return Draft(self.kind, terms, date, text["note"], text["category"], newcomers)

    def _weights(
        self, sharers: People, amount: int, currency: Currency
    ) -> tuple[tuple[str, Decimal], ...]:
        if self.split is Split.EVEN and any(value for _, value in sharers):
            raise LedgerError("Values need a split: shares, percent or exact.", "sharers")
        if self.split in (Split.EVEN, Split.SHARES):
            return tuple((m, parse_number(value or "1", "sharers")) for m, value in sharers)
        if sum(not value for _, value in sharers) > 1:
            what = "an amount" if self.split is Split.EXACT else "a percentage"
            raise LedgerError(f"Give each {what}; one may be left to take the rest.", "sharers")
        if self.split is Split.EXACT:
            amounts = _amounts(sharers, amount, currency, "sharers")
            return tuple((member, currency.whole_units(each)) for member, each in amounts)
        given = {m: parse_number(value.rstrip("% "), "sharers") for m, value in sharers if value}
        rest = max(100 - sum(given.values(), Decimal(0)), Decimal(0))
        return tuple((member, given.get(member, rest)) for member, _ in sharers)


def _amounts(
    people: People, total: int, currency: Currency, field: str
) -> tuple[tuple[str, int], ...]:
    """The amount beside each name. Those who have none share what is left of `total`."""
    given = {member: parse_amount(value, currency, field) for member, value in people if value}
    if total < 0 and all(amount >= 0 for amount in given.values()):
        given = {member: -amount for member, amount in given.items()}  # The parts of a refund.
    rest = total - sum(given.values())
    others = [(member, 1) for member, value in people if not value]
    if others and rest * total > 0:
        given |= {part.member: part.share for part in apportion(rest, others, {})}
    return tuple((member, given.get(member, 0)) for member, _ in people)


class _NameLookup:
    """Looks names up, and notes those who are to join."""

    def __init__(self, standing: Standing, may_join: Callable[[str], bool]) -> None:
        self._standing = standing
        self._may_join = may_join
        self.newcomers: dict[str, Member] = {}

    def ids(self, people: People, field: str) -> list[tuple[str, str]]:
        return [(self._member(clean_name(name, field), field).id, value) for name, value in people]

    def _member(self, name: str, field: str) -> Member:
        if not self._standing.find(name) and self._may_join(name):
            return self.newcomers.setdefault(fold(name), Member(name))
        try:
            return self._standing.member_named(name, field)
        except LedgerError as error:
            raise UnknownName(str(error), field, name) from None
