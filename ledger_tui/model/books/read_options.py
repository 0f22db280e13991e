"""The options that say how to read a file when it could be read in several ways.

To add one, give `ReadOptions` an attribute and list its `ReadOption` in `OPTIONS`. The shell then
has a flag for it, and the app a field or a question. A reader suggests it with `SetOption`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ledger_tui.model.money import Currency, currency_named

# What a column of a home-made table can be said to hold.
COLUMN_ROLES = (
    *("payer", "for", "amount", "date", "note", "category", "currency"),
    *("name", "balance", "borrower", "lender", "buy-in", "cash-out", "paid", "repaid", "ignore"),
)


@dataclass(frozen=True, eq=False)
class ReadOption:
    key: str
    """Its attribute in `ReadOptions`."""
    label: str
    help: str
    metavar: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    """Each answer, with the app's words for it. With only one, the shell's flag is a switch."""
    parse: Callable[[str], Any] = str
    hint: str = ""
    question: str = ""
    """If there is one, the app asks it when a file is refused for want of the answer."""
    is_field: bool = True
    """Whether the app's form offers it before the file is read."""


CURRENCY = ReadOption(
    "currency",
    "Currency",
    "For a file's amounts that name none.",
    "CODE",
    parse=currency_named,
    hint="for amounts that name none",
)
DECIMAL = ReadOption(
    "decimal",
    "Decimals",
    "A file's decimal mark.",
    choices={"point": "point", "comma": "comma"},
    parse={"point": ".", "comma": ","}.__getitem__,
)
DATE_ORDER = ReadOption(
    "date_order",
    "Dates",
    "A file's date order.",
    choices={"dmy": "day first", "mdy": "month first"},
    question="Day or month first?",
)
ENCODING = ReadOption("encoding", "Encoding", "A file's encoding, such as cp1252.", "NAME")
SHEET = ReadOption("sheet", "Sheet", "The sheet of a workbook to read.", "NAME")
UNIT = ReadOption(
    "unit",
    "Counts",
    "What a PokerNow ledger counts in.",
    choices={"cents": "cents", "whole": "whole units"},
    question="Cents or whole units?",
    is_field=False,
)
ABSORB = ReadOption(
    "absorb",
    "Who",
    "Who takes what a table's balances are off by.",
    "NAME|all",
    hint="a name in the file, or all",
    question="Who takes the difference?",
    is_field=False,
)
SPENDING = ReadOption(
    "spending",
    "Spending",
    "The sign that a file gives to money spent.",
    choices={"negative": "negative", "positive": "positive"},
    question="Is spending negative or positive?",
    is_field=False,
)
PAYER_SHARES = ReadOption(
    "payer_shares",
    "Payer",
    "The payer shares each bill, even where its list of sharers leaves them out.",
    choices={"yes": "shares too"},
    parse=bool,
)
OPTIONS = (CURRENCY, DECIMAL, DATE_ORDER, ENCODING, SHEET, UNIT, ABSORB, SPENDING, PAYER_SHARES)


@dataclass(frozen=True, slots=True)
class ReadOptions:
    currency: Currency | None = None
    decimal: str | None = None
    """The mark itself: "." or ","."""
    date_order: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    unit: str | None = None
    absorb: str | None = None
    spending: str | None = None
    """The sign of money spent: "negative" or "positive"."""
    payer_shares: bool = False
    columns: tuple[tuple[str, str], ...] = ()
    """Pairs of one of `COLUMN_ROLES` and a header. Other columns are known by their headers."""
    dates_matter: bool = True
    """If not, an open day/month order is a warning instead of a refusal."""
    is_attended: bool = True
    """If not, as in a script, a doubt about who is a person is a warning instead of a refusal."""

    def for_group_in(self, currency: Currency) -> "ReadOptions":
        """Unless these name a currency, amounts with none are in the group's."""
        return replace(self, currency=currency) if self.currency is None and currency.code else self

    def with_answer(self, option: ReadOption, answer: str) -> "ReadOptions":
        return replace(self, **{option.key: option.parse(answer)})
