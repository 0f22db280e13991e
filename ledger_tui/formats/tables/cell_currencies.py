"""Which currency a file's amounts are in, and how many decimals they turn out to need.

Until the whole file is read those decimals are unknown, so readers count in *fine units*:
millionths, the finest that a group can hold.
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from ledger_tui.formats.source import Source, words_of
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.read_options import CURRENCY
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_DECIMALS
from ledger_tui.model.money import NO_CURRENCY, Currency, currency_named, is_currency_code
from ledger_tui.model.signs import codes_of
from ledger_tui.model.text import fold

FINE: int = 10**MAX_DECIMALS
CENT = FINE // 100
NAME_ONE = SetOption(CURRENCY, "To name one for all such rows")

# Not only ISO 4217: exports also hold retired currencies and coins, such as HRK, BTC and USDT.
CODE = re.compile("[A-Z]{3,5}")
# Short words that stand beside "Amount" in a header and are no currency, though ALL is a code.
_NOT_CURRENCIES = words_of(
    "all net vat gst hst tax tip fee ttc tva iva btw mwst ust incl excl inc sum total "
    "gross due owed owes paid lent each per out raw est avg old new cash card debt "
    "loan cost"
)


def is_plain_remark(text: str) -> bool:
    """Whether a remark in a header, as in "Amount (net)", surely names no currency."""
    return text.lower().rstrip(".") in _NOT_CURRENCIES or not any(map(str.isalpha, text))


def may_be_currency(word: str, alone: bool) -> bool:
    """Whether a word of a header names a currency. If it stands `alone`, unknown codes count."""
    if word.lower() in _NOT_CURRENCIES and word != "ALL":
        return False
    has_sign = len(word) <= 4 and any(unicodedata.category(char) == "Sc" for char in word)
    is_like_code = CODE.fullmatch(word.upper() if len(word) == 3 else word)
    return bool(has_sign or codes_of(word) or (alone and is_like_code))


def fine_step(currency: Currency) -> int:
    """Fine units in one minor unit."""
    return FINE // currency.unit


def fine_text(fine: int | Fraction) -> str:
    """An amount in fine units for a message, with two decimals or as many as it needs."""
    text = Currency("", MAX_DECIMALS).format(round(fine))
    return text.rstrip("0") if round(fine) % CENT else text[: 2 - MAX_DECIMALS]


class Currencies:
    """The currencies that one file uses."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.default = source.options.currency or NO_CURRENCY
        self._usual = {self.default.code: self.default}
        self._steps: dict[str, int] = {}
        # Most rows repeat a few texts. Each is read, and warned of, only once.
        self.code = cache(self._code)

    @property
    def count(self) -> int:
        """How many currencies have amounts so far."""
        return len(self._steps)

    def _code(self, text: str) -> str:
        """The code that a cell names, or "" if it names no currency."""
        code = fold(text).rstrip(".").upper()
        if code in ("", "XXX"):
            return ""
        if codes := codes_of(text):
            if self.default.code in codes:
                return self.default.code
            if len(codes) > 1:
                self._source.warn(
                    f"{excerpt(text)} was read as {codes[0]}.",
                    SetOption(CURRENCY, "If it means another currency"),
                )
            return codes[0]
        # In small letters, anything longer than three is a word such as "pound".
        if not CODE.fullmatch(code) or (len(code) > 3 and not text.isupper()):
            raise LedgerError(f"{excerpt(text)} is not a currency. Write a code such as EUR.")
        self._source.warn(
            f"{code} is not a known currency code. It is kept as a currency of its own."
        )
        return code

    def agreed(self, cell: str, *signs: str) -> str:
        """The code of a row that has a currency cell, signs beside its amounts, or both."""
        if not (code := self.code(cell)):
            codes = set(map(self.code, signs)) - {""}
            if len(codes) > 1:
                raise LedgerError("The amounts of one row must be in one currency.")
            return next(iter(codes), "")
        for sign in signs:
            if sign and code not in codes_of(sign):
                raise LedgerError(
                    f"The amount is marked {excerpt(sign)} but its currency is {code}. Correct one."
                )
        return code

    def of_free_text(self, text: str) -> str:
        """The code for a whole file whose app lets people call its currency anything."""
        codes = codes_of(text)
        # A sign that cannot mean the group's currency must not be counted as it.
        is_another = codes and self.default.code and self.default.code not in codes
        if len(codes) == 1 or is_another or CODE.fullmatch(text):
            return self.code(text) or self.default.code
        if text and self.default.code not in codes:
            self._source.warn(
                f"The currency {excerpt(text)} has no certain code, so the amounts count as "
                f"{self.default.code or 'money without one'}.",
                SetOption(CURRENCY, "To name the code"),
            )
        return self.default.code

    def usual(self, code: str) -> Currency:
        """The currency with its usual decimals."""
        if code not in self._usual:
            self._usual[code] = (
                currency_named(code) if is_currency_code(code) else Currency(code, 2)
            )
        return self._usual[code]

    def hold(self, code: str, amounts: Iterable[int]) -> None:
        """Give the currency enough decimals for these amounts in fine units."""
        step = self._steps.get(code) or fine_step(self.usual(code))
        self._steps[code] = math.gcd(step, *amounts)

    def can_hold(self, code: str, amounts: Iterable[int | Fraction]) -> bool:
        """Whether these amounts of a shared bill are meant exactly, rather than left by division.

        Hundredths are meant in any currency, even the yen. So is every decimal of an unknown one.
        """
        is_unknown = code and not is_currency_code(code)
        step = 1 if is_unknown else min(CENT, fine_step(self.usual(code)))
        return not any(amount % step for amount in amounts)

    def hold_bill(self, code: str, amount: int | Fraction) -> None:
        if code not in self._steps or amount % self._steps[code]:
            self.hold(code, [int(amount)] if self.can_hold(code, [amount]) else [])

    def final(self) -> dict[str, Currency]:
        """Each currency that was held, with the decimals that the whole file needs."""
        currencies = {}
        for code, step in self._steps.items():
            currency = usual = self.usual(code)
            while step % fine_step(currency):
                currency = Currency(code, currency.decimals + 1)
            if currency != usual:
                self._source.warn(
                    f"{code or 'Money'} is kept with more decimals than usual "
                    f"({currency.decimals}), because some amounts have them."
                )
            currencies[code] = currency
        return currencies
