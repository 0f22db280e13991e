"""The rows of a card statement or a chat, as the file has them, before anyone has chosen."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from typing import NamedTuple

from ledger_tui.model.books.findings import Finding, FormatError, TableView
from ledger_tui.model.books.read_options import (
    CURRENCY,
    DATE_ORDER,
    DECIMAL,
    ENCODING,
    SHEET,
    SPENDING,
)

PICK_OPTIONS = (SPENDING, CURRENCY, DECIMAL, DATE_ORDER, ENCODING, SHEET)
STATEMENT_ROLES = ("date", "amount", "debit", "credit", "direction", "note", "currency", "ignore")
# The last characters of a row's id are the same for all the rows of one bank, or of one chat app.
ORIGIN_LENGTH = 8


class RowDoubt(Enum):
    """Why a row needs a look. Each value says so in a few words."""

    SEVERAL_AMOUNTS = "several amounts"
    TWO_READINGS = "the amount has two readings"
    MAYBE_NO_AMOUNT = "the number may not be an amount"
    NOT_SPENT = "it may be money back, a repayment or a debt"
    PROPOSAL = "it reads as a question or a proposal"
    OTHER_PERSON = "it names someone, who may have paid or been paid"
    NO_PURPOSE = "it does not say what was bought"
    TALK = "it reads as talk, not as a bill"
    TOO_FINE = "too many decimals"
    CURRENCY = "unclear currency"
    DIRECTION = "it may be money in or out"
    FEE = "it has a fee besides"
    PENDING = "pending, so it may still change"
    FAILED = "declined or reversed"
    NO_DATE = "no date"
    SENDER = "unknown sender"
    OWNER = "nobody is named as the payer"
    SHARERS = "unclear whom it is for"
    FORMER_MEMBER = "it names someone who has left"
    ALIKE = "a bill like it is already in the ledger"


class Figure(NamedTuple):
    """An amount as it is written."""

    readings: tuple[Decimal, ...]
    """In whole units, and positive for money spent. `1.200` has two."""
    sign: str = ""
    """The currency's sign, name or code."""
    codes: tuple[str, ...] = ()
    """The currencies that the sign can mean, the commonest first."""


class FileRow(NamedTuple):
    id: str
    """The same in every export that holds the row, whoever made it."""
    date: datetime.date | None
    text: str
    """The message, or the cells of the statement's line."""
    note: str
    figures: tuple[Figure, ...]
    sender: str = ""
    doubt: RowDoubt | None = None
    is_edited: bool = False
    gist: str = ""
    """Of a statement's line: the amount and what else it says, besides the shop."""
    around: tuple[str, str] = ("", "")
    """Of a message: the text before and after its amount, with times, dates and links blanked."""


class BankHabits(NamedTuple):
    """The user's answers about how to read one bank's statements."""

    columns: tuple[tuple[str, int], ...] = ()
    """Pairs of a role and a column's index."""
    spending: str | None = None
    date_order: str | None = None
    decimal: str | None = None


@dataclass(frozen=True)
class PickFile:
    format: str
    rows: Sequence[FileRow]
    warnings: Sequence[Finding] = ()
    bank: str = ""
    """A hash of a statement's header, used to recognise the same bank's next statement."""
    habits: BankHabits = BankHabits()  # noqa: RUF009
    spending: str = ""
    """The sign that was read as money spent. It is empty if the file says which rows those are."""
    table: TableView | None = None

    @property
    def is_statement(self) -> bool:
        return bool(self.bank)


class ForPicking(FormatError):
    """The file given to import is a statement or a chat, so its rows must be picked."""
