"""Amounts as tables spell them. The decimal mark is decided once, for all of a table's amounts."""

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from ledger_tui.formats.source import Source
from ledger_tui.formats.tables.currencies import FINE, is_currency_sign
from ledger_tui.formats.tables.table import Number
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_DECIMALS, MAX_WHOLE_UNITS
from ledger_tui.model.text import printable

_MAX_LENGTH = 80
_PLAIN = re.compile(r"-?[0-9]{1,12}(?:\.[0-9]{1,2})?")
_LOOKALIKES = str.maketrans("−–—‒’‘`٫٬", "----'''.,", "\u200e\u200f")
_SPELLING = re.compile(
    r"(?P<before>[^\d]*?)(?P<digits>(?:(?<![^\W\d])[.,])?\d(?:[\d.,' ]*\d)?)"
    r"(?:[eE](?P<exponent>[-+]?\d+))?(?:[.,](?:--?)?(?![\d.,]))?(?P<after>[^\d]*)"
)
# A spreadsheet's accounting format shows zero as a dash, as in "$ -".
_ACCOUNTING_ZERO = re.compile(r"[^\d-]*-[^\d-]*")
_GROUPED = {
    # Groups of three, or the Indian 12,34,567.
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?P<gap>[{other}' ])(?:\d{{2,3}}(?P=gap))*\d{{3}})"
        rf"(?:[{mark}](?P<fraction>\d+))?"
    )
    for mark, other in (".,", ",.")
}
_MARK_NAMES = {".": "point", ",": "comma"}


class _Spelling(NamedTuple):
    values: dict[str, Decimal]
    """What the text means under each decimal mark that it is valid with."""
    sign: str


def _spelling(text: str) -> _Spelling | None:
    if len(text) > _MAX_LENGTH:
        return None
    text = unicodedata.normalize("NFKC", printable(text)).translate(_LOOKALIKES).lstrip("'")
    if _ACCOUNTING_ZERO.fullmatch(text):
        text = text.replace("-", "0")
    if not (match := _SPELLING.fullmatch(text)):
        return None
    around = f"{match['before']} {match['after']}"
    signs = re.sub(r"[^-+()]", "", around)
    currency = re.sub(r"[-+()]", " ", around).strip()
    if signs not in ("", "+", "-", "()") or (currency and not is_currency_sign(currency)):
        return None
    minus = "-" if signs in ("-", "()") else ""
    # Beyond these bounds an amount is refused anyway, and the power would take long to compute.
    exponent = max(-200, min(int(match["exponent"] or 0), 200))
    values = {}
    for mark, pattern in _GROUPED.items():
        if parts := pattern.fullmatch(match["digits"]):
            whole = parts["whole"].replace(parts["gap"] or " ", "")
            values[mark] = Decimal(f"{minus}{whole}.{parts['fraction'] or ''}e{exponent}")
    return _Spelling(values, currency) if values else None


def is_amount(text: str) -> bool:
    return _spelling(text) is not None


def _without_noise(value: Decimal, is_float: bool) -> Fraction:
    """0.30000000000000004 is what binary arithmetic makes of 0.3."""
    exact = Fraction(value)
    if is_float or -int(value.as_tuple().exponent) >= 10:
        noise = max(Fraction(1, 10**9), abs(exact) / (2 * 10**15))
        for decimals in range(MAX_DECIMALS + 1):
            if abs((rounded := round(exact, decimals)) - exact) <= noise:
                return rounded
    return exact


class Amounts:
    """Reads the amounts of one table. `cells` are all of them, as `Table.cells` gives them.

    `as_exported` says that the file is still as a program wrote it, with decimal points.
    """

    def __init__(self, source: Source, cells: Mapping[str, int], as_exported: bool = False) -> None:
        self._source = source
        self._spellings: dict[str, _Spelling] = {}
        examples: dict[str, str] = {}  # For ".", "," and "either": the first cell that says so.
        for text in source.each(list(cells), until=0.2):
            if _PLAIN.fullmatch(text):
                if "." in text:
                    examples.setdefault(".", text)
            elif spelling := _spelling(text):
                self._spellings[text] = spelling
                if len(spelling.values) == 1:
                    examples.setdefault(next(iter(spelling.values)), text)
                elif len(set(spelling.values.values())) > 1:
                    is_settled = as_exported and "," not in text
                    examples.setdefault("exported" if is_settled else "either", text)
        self._mark = source.options.decimal or self._decide(examples, cells)
        self.signs = {spelling.sign for spelling in self._spellings.values()} - {""}

    def _decide(self, examples: Mapping[str, str], lines: Mapping[str, int]) -> str:
        source = self._source
        if "." in examples and "," in examples:
            first, second = sorted((examples["."], examples[","]), key=lines.__getitem__)
            source.place = lines[second]
            raise source.refusal(
                f"{excerpt(second)} and {excerpt(first)} ({source.place_word} {lines[first]}) "
                "use different decimal marks. Write all amounts with the same one."
            )
        if "," in examples:
            return ","
        if "either" in examples and "." not in examples:
            text = examples["either"]
            low, high = sorted(self._spellings[text].values.values(), key=abs)
            source.place = lines[text]
            raise source.refusal(
                f"{excerpt(text)} can mean {low.normalize():f} or {high:f}. "
                "Name the decimal mark with --decimal point or --decimal comma.",
                "decimal",
            )
        return "."

    def sign(self, text: str) -> str:
        """The currency sign or code that stands beside this amount, if any."""
        spelling = self._spellings.get(text)
        return spelling.sign if spelling else ""

    def exact(self, text: str) -> Fraction:
        """The amount in whole units, however many decimals it has."""
        is_float = type(text) is Number
        mark = "." if is_float else self._mark
        spelling = self._spellings.get(text) or _spelling(text)
        if not spelling:
            found = f"{excerpt(text)} is not an amount" if text else "The amount is missing"
            raise LedgerError(f"{found}. Write a number such as 12{mark}50.")
        if mark not in spelling.values:
            raise self._source.refusal(
                f"{excerpt(text)} is not an amount with a decimal {_MARK_NAMES[mark]}. "
                "Correct it, or change --decimal.",
                "decimal",
            )
        if spelling.values[mark].copy_abs() >= MAX_WHOLE_UNITS:
            raise LedgerError(
                f"{excerpt(text)} is too large: amounts must stay below the limit of "
                f"{MAX_WHOLE_UNITS:,}."
            )
        return _without_noise(spelling.values[mark], is_float)

    def value(self, text: str) -> int | Fraction:
        """The amount in fine units: a Fraction only if it is finer still."""
        if _PLAIN.fullmatch(text) and (self._mark == "." or "." not in text):
            whole, _, fraction = text.partition(".")
            return int(whole + fraction.ljust(MAX_DECIMALS, "0"))
        value = self.exact(text) * FINE
        return value.numerator if value.denominator == 1 else value

    def fine(self, text: str) -> int:
        """The amount in fine units. It is refused rather than rounded."""
        value = self.value(text)
        if not isinstance(value, int):
            raise LedgerError(
                f"{excerpt(text)} has more than the limit of {MAX_DECIMALS} decimals. "
                "Round it in the file."
            )
        return value


def weight_of(text: str) -> Decimal:
    """A member's weight or number of shares. These never have a thousands separator."""
    if text.isascii() and text.isdigit() and len(text) < 18:
        return Decimal(text)
    spelling = _spelling(text.replace(",", "."))
    weight = spelling.values.get(".") if spelling and not spelling.sign else None
    if weight is None or weight.copy_abs() >= 10**18 or int(weight.as_tuple().exponent) < -30:
        raise LedgerError(f"{excerpt(text)} is not a number such as 1 or 1.5. Correct it.")
    return Decimal(f"{weight.normalize():f}")
