"""A stretch of time in which a recurring bill has the same terms."""

import datetime
import itertools
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import Enum, auto

from ledger_tui.model.entries.draft import Draft, entry_from
from ledger_tui.model.entries.entry import Entry, Kind, Split, Terms
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.entries.split import parts_for
from ledger_tui.model.entries.terms_json import terms_from_json, terms_to_json
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency


class Aspect(Enum):
    """The parts of a rule's terms that an edit can change separately."""

    AMOUNT = auto()
    PAYERS = auto()
    SPLIT = auto()
    NOTE = auto()
    CATEGORY = auto()


@dataclass(frozen=True, slots=True)
class Period:
    terms: Terms
    currency: Currency
    """The currency that its bills count in. With a rate, `terms` is in a different one."""
    every: Every
    start: datetime.date
    """The date from which the intervals are counted."""
    note: str = ""
    category: str = ""
    since: datetime.date = datetime.date.min
    through: datetime.date = datetime.date.max
    """The first and the last day on which it holds."""
    is_set_aside: bool = False
    """A change from a later date displaced its bills. They wait for someone to say if they fall."""

    @classmethod
    def of(cls, bill: Entry) -> "Period":
        """An entry as a period of one day, so that its aspects can be changed separately."""
        terms, day = bill.as_typed(), bill.date
        return cls(terms, bill.currency, Every("day"), day, bill.note, bill.category, day, day)

    def in_place_of(self, old: Entry) -> Entry:
        """The reverse of `of`: that entry with these terms and this date."""
        draft = replace(
            Draft.of(old), terms=self.terms, date=self.start, note=self.note, category=self.category
        )
        return entry_from(draft, self.currency, {}, old)

    def dates(self, first: datetime.date, last: datetime.date) -> Iterator[datetime.date]:
        if self.is_set_aside:
            return iter(())
        last, dates = min(last, self.through), self.every.dates(self.start, max(first, self.since))
        return itertools.takewhile(lambda day: day <= last, dates)

    def draft(self, date: datetime.date) -> Draft:
        return Draft(Kind.EXPENSE, self.terms, date, self.note, self.category)

    def within(self, first: datetime.date, last: datetime.date) -> "Period":
        return replace(self, since=max(self.since, first), through=min(self.through, last))

    def differences(self, other: "Period") -> set[Aspect]:
        ours, theirs = self._aspects(), other._aspects()
        return {aspect for aspect in Aspect if ours[aspect] != theirs[aspect]}

    def _aspects(self) -> dict[Aspect, object]:
        terms = self.terms
        return {
            Aspect.AMOUNT: (terms.amount, terms.currency, terms.rate, self.currency),
            Aspect.PAYERS: dict(terms.payers) if terms.payers[1:] else terms.payers[0][0],
            Aspect.SPLIT: (terms.split, dict(terms.weights), terms.items),
            Aspect.NOTE: self.note,
            Aspect.CATEGORY: self.category,
        }

    def taking(self, aspects: Collection[Aspect], other: "Period") -> "Period":
        """This period with some aspects from `other`.

        If the mixed amounts do not add up, it takes all the terms of `other`.
        """
        money, paying, sharing, noted, filed = (other if a in aspects else self for a in Aspect)
        payers, split = paying.terms.payers, sharing.terms
        payers = payers if payers[1:] else ((payers[0][0], money.terms.amount),)
        terms = replace(
            money.terms, payers=payers, split=split.split, weights=split.weights, items=split.items
        )
        if not _adds_up(terms, money.currency):
            terms, money = other.terms, other
        return replace(
            self, terms=terms, currency=money.currency, note=noted.note, category=filed.category
        )

    def without(self, members: Collection[str], payer: str = "") -> "Period | None":
        """The same bill, shared among the others. `payer` pays in place of any who paid."""
        terms = self.terms
        if any(member in members for member, _ in terms.payers):
            terms = terms.with_members(dict.fromkeys(members, payer))
            terms = replace(self.terms, payers=terms.payers)
        weights, split = terms.weights, terms.split
        if any(member in members for member, _ in weights):
            if split is Split.ITEMS:
                shares = parts_for(terms, self.currency, {})
                weights = tuple((part.member, Decimal(part.share)) for part in shares)
            weights = tuple((m, abs(w)) for m, w in weights if m not in members)
            split = split if split is Split.EVEN else Split.SHARES
            terms = replace(terms, split=split, weights=weights, items=())
        is_sound = "" not in terms.members and _adds_up(terms, self.currency)
        return replace(self, terms=terms) if is_sound else None

    def handed_over(self, members: Collection[str], heir: str) -> "Period":
        """This period with `heir` paying and sharing in place of `members`."""
        return replace(self, terms=self.terms.with_members(dict.fromkeys(members, heir)))

    def named(self, currency: Currency) -> "Period":
        """Give a period with no currency this one.

        It keeps its decimals if its amounts need them.
        """
        if self.currency.code:
            return self
        if self.terms.rate:
            return replace(self, currency=currency)
        typed = terms_to_json(self.terms) | {"currency": currency.code}
        try:
            terms = terms_from_json(typed | {"decimals": currency.decimals})
            parts_for(terms, currency, {})
        except LedgerError:
            terms = terms_from_json(typed)
        return replace(self, terms=terms, currency=terms.currency)


def _adds_up(terms: Terms, currency: Currency) -> bool:
    try:
        parts_for(terms, currency, {})
    except LedgerError:
        return False
    return True
