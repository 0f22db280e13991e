"""A whole group as one value: what a reader makes of a file, and what a writer is given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ledger_tui.model.books.findings import Finding, TableView
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan


@dataclass(frozen=True, slots=True)
class Book:
    name: str
    currency: Currency
    members: Sequence[Member]
    entries: Sequence[Entry]
    """In the order of entry. All entries with one currency code have the same decimals."""
    rules: Sequence[Rule] = ()
    plans: Sequence[AgreedPlan] = ()


class GuessedPeople(NamedTuple):
    """Who in a sheet may be no person. Its own cells cannot tell, but a group's members may."""

    file_name: str
    never_paid: Mapping[str, str]
    """The header of each column that was taken for someone who never paid, by member id."""
    payers_or_shops: str
    """The header of the payers' column, if a statement would have its shops there."""


@dataclass(frozen=True, slots=True)
class Reading:
    """A file, read. The same row of a file always gets the same entry id."""

    format: str
    book: Book
    warnings: Sequence[Finding] = ()
    totals: Mapping[Currency, Mapping[str, int]] | None = None
    """The balances that the file itself states, by member id, if it states any."""
    table: TableView | None = None
    """How the columns were understood, if the file is a table."""
    adds_up: bool | None = None
    """Whether a table's rows add up to its row of totals, if it has one."""
    has_everyone: bool = False
    """Whether some bill is for "everyone", which means only those whom the file names."""
    guessed: GuessedPeople | None = None
