"""Which currency a file's amounts are in, and how many decimals they turn out to need.

Until the whole file is read those decimals are unknown, so readers count in *fine units*:
millionths, the finest that a group can hold.
"""

import math
import re

from ledger_tui.formats.source import Source
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_DECIMALS
from ledger_tui.model.money import NO_CURRENCY, Currency, currency_named, is_currency_code
from ledger_tui.model.signs import currencies_of
from ledger_tui.model.text import fold

FINE: int = 10**MAX_DECIMALS

# Not only ISO 4217: exports also hold retired currencies and coins, such as HRK, BTC and USDT.
CODE = re.compile("[A-Z]{3,5}")
_WRITTEN_SIGNS = {
    "us$": "USD",
    "ca$": "CAD",
    "c$": "CAD",
    "a$": "AUD",
    "au$": "AUD",
    "nz$": "NZD",
    "hk$": "HKD",
    "s$": "SGD",
    "mx$": "MXN",
    "r$": "BRL",
    "zł": "PLN",
    "kč": "CZK",
    "ft": "HUF",
    "lei": "RON",
    "kr": "SEK NOK DKK ISK",
    "fr": "CHF",
    "rs": "INR PKR LKR NPR",
    "rp": "IDR",
    "rm": "MYR",
    "руб": "RUB",
    "грн": "UAH",
    "円": "JPY",
    "元": "CNY TWD",
    "원": "KRW",
    "euro": "EUR",
    "euros": "EUR",
}


def codes_of(sign: str) -> list[str]:
    """The ISO currencies that a sign, an abbreviation or a code can mean, the commonest first."""
    key = fold(sign).rstrip(".")
    if codes := currencies_of(key) or _WRITTEN_SIGNS.get(key, "").split():
        return codes
    return [key.upper()] if CODE.fullmatch(key.upper()) and is_currency_code(key.upper()) else []


def is_currency_sign(text: str) -> bool:
    return bool(codes_of(text))


def fine_step(currency: Currency) -> int:
    """Fine units in one minor unit."""
    return FINE // currency.unit


class Currencies:
    def __init__(self, source: Source) -> None:
        self._source = source
        self.default = source.options.currency or NO_CURRENCY
        self._codes: dict[str, str] = {}
        self._steps: dict[str, int] = {}

    def code(self, text: str) -> str:
        """The code that a cell names, or "" if it names no currency."""
        if text not in self._codes:
            self._codes[text] = self._code(text)
        return self._codes[text]

    def _code(self, text: str) -> str:
        code = fold(text).rstrip(".").upper()
        if code in ("", "XXX"):
            return ""
        if codes := codes_of(text):
            if self.default.code in codes:
                return self.default.code
            if len(codes) > 1:
                self._source.warn(
                    f"{excerpt(text)} was read as {codes[0]}. If it means another currency, "
                    "name that with --currency."
                )
            return codes[0]
        # In small letters, anything longer than three is a word such as "pound".
        if not CODE.fullmatch(code) or (len(code) > 3 and not text.isupper()):
            raise LedgerError(f"{excerpt(text)} is not a currency. Write a code such as EUR.")
        self._source.warn(f"{code} is not a current ISO 4217 code. It is kept as its own currency.")
        return code

    def agreed(self, cell: str, sign: str) -> str:
        """The code of an amount that has a currency cell, a sign beside it, or both."""
        code = self.code(cell)
        if code and sign and code not in codes_of(sign):
            raise LedgerError(
                f"The amount is marked {excerpt(sign)} but its currency is {code}. Correct one."
            )
        return code or self.code(sign)

    def of_free_text(self, text: str) -> str:
        """The code for a whole file whose app lets people call its currency anything."""
        codes = codes_of(text)
        if len(codes) == 1:
            return codes[0]
        if text and self.default.code not in codes:
            self._source.warn(
                f"The currency {excerpt(text)} has no certain code, so the amounts count as "
                f"{self.default.code or 'money without one'}. Name the code with --currency."
            )
        return self.default.code

    def usual(self, code: str) -> Currency:
        if code == self.default.code:
            return self.default
        return currency_named(code) if is_currency_code(code) else Currency(code, 2)

    def hold(self, code: str, *amounts: int) -> None:
        """Give the currency enough decimals for these amounts in fine units."""
        step = self._steps.get(code) or fine_step(self.usual(code))
        self._steps[code] = math.gcd(step, *amounts)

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
