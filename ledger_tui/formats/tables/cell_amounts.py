"""Amounts as tables spell them. The decimal mark is decided once, for all of a table's amounts.

A cell is a printed number, so brackets or a minus after it make it negative.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ledger_tui.formats.source import Source, T
from ledger_tui.formats.tables.cell_currencies import FINE
from ledger_tui.formats.tables.conventions import convention_shown
from ledger_tui.formats.tables.table import CellTable, Number
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.read_options import DECIMAL
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_DECIMALS, MAX_WHOLE_UNITS
from ledger_tui.model.signs import codes_of
from ledger_tui.model.text import printable
from ledger_tui.model.written_numbers import is_ambiguous, plain_characters, values_of

_MAX_LENGTH = 80
# Most amounts are this plain, and take a shorter way.
_PLAIN = {mark: re.compile(rf"-?[0-9]{{1,12}}(?:[{mark}][0-9]{{1,2}})?") for mark in ".,"}
_MOST_REMEMBERED = 100_000
_SPELLING = re.compile(
    r"(?P<before>[^\d]*?)(?P<digits>(?:(?<![^\W\d])[.,٫])?\d(?:[\d.,٫' ]*\d)?)"
    r"(?:[eE](?P<exponent>[-+]?\d+))?(?P<no_cents>[.,٫](?:--?)?(?![\d.,]))?(?P<after>[^\d]*)"
)
# A spreadsheet's accounting format shows zero as a dash, as in "$ -".
_ACCOUNTING_ZERO = re.compile(r"[^\d-]*-[^\d-]*")
_MARK_NAMES = {".": "point", ",": "comma"}


class _Spelling(NamedTuple):
    values: dict[str, Decimal]
    """What the text means under each decimal mark that it is valid with."""
    sign: str


@lru_cache(maxsize=4096)
def _spelling(text: str) -> _Spelling | None:
    if len(text) > _MAX_LENGTH:
        return None
    text = plain_characters(printable(text)).lstrip("'")
    if _ACCOUNTING_ZERO.fullmatch(text):
        text = text.replace("-", "0")
    if not (match := _SPELLING.fullmatch(text)):
        return None
    around = f"{match['before']} {match['after']}"
    signs = re.sub(r"[^-+()]", "", around)
    currency = re.sub(r"[-+()]", " ", around).strip()
    if signs not in ("", "+", "-", "()") or (currency and not codes_of(currency)):
        return None
    minus = "-" if signs in ("-", "()") else ""
    # Beyond these bounds an amount is refused anyway, and the power would take long to compute.
    exponent = max(-200, min(int(match["exponent"] or 0), 200))
    unsigned = values_of(match["digits"] + (match["no_cents"] or ""))
    values = {mark: Decimal(f"{minus}{value:f}e{exponent}") for mark, value in unsigned.items()}
    return _Spelling(values, currency) if values else None


def is_amount(text: str) -> bool:
    return bool(_PLAIN["."].fullmatch(text) or _spelling(text))


def rough_value(text: str) -> Decimal:
    """What a cell probably means, to judge a table by. Text that is no amount counts as zero."""
    spelling = _spelling(text) if text else None
    return next(iter(spelling.values.values())) if spelling else Decimal(0)


def rough_sum(cells: Sequence[str], columns: Iterable[int]) -> Decimal:
    return sum((rough_value(cells[column]) for column in columns), Decimal(0))


def sign_of(text: str) -> int:
    """1 for a positive amount, -1 for a negative one, and 0 for zero or any other text."""
    value = rough_value(text)
    return (value > 0) - (value < 0)


def is_sum_of_amounts(text: str) -> bool:
    """An amount, or several as in 20+20."""
    return is_amount(text) or all(map(is_amount, text.split("+")))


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
    """Reads the amounts of one file. `cells` show every way they are spelt, each with its line.

    `as_exported` says that the file is still as a program wrote it, with decimal points.
    `where` names the column of a cell, for a message.
    """

    def __init__(
        self,
        source: Source,
        cells: Mapping[str, int],
        as_exported: bool = False,
        where: Callable[[str], str] = lambda _: "",
    ) -> None:
        self._source, self._where = source, where
        texts = source.each(list(cells), until=0.2)
        spellings = {text: spelling for text in texts if (spelling := _spelling(text))}
        self.signs = {spelling.sign for spelling in spellings.values()} - {""}
        """The currency signs and codes that stand beside any of the amounts."""
        meanings = {
            text: values
            for text, (values, _) in spellings.items()
            if not as_exported or "," in text or not is_ambiguous(values)
        }
        self._mark = source.options.decimal or self._decide(meanings, cells)
        self._is_plain = _PLAIN[self._mark].fullmatch
        self.fines, self.values = self._for_rows(self.fine), self._for_rows(self.value)

    @classmethod
    def of(
        cls,
        table: CellTable,
        columns: Sequence[int],
        as_exported: bool = False,
        amounts_in: Callable[[str], Iterable[str]] = lambda cell: [cell],
    ) -> "Amounts":
        """For the amounts in these columns of a table, where a cell may hold more than that."""
        cells = table.spellings(columns).items()
        lines = {
            text: n for cell, n in cells for text in amounts_in(cell) if type(text) is not Number
        }
        return cls(table.source, lines, as_exported, lambda text: table.where(text, columns))

    def _for_rows(self, read: Callable[[str], T]) -> Callable[[Iterable[str]], list[T]]:
        """A reader of many cells, in which an empty one is zero. Wide tables repeat a few."""
        # A stored number keeps its point, so it must not be taken for text that looks the same.
        cached = lru_cache(_MOST_REMEMBERED, typed=self._mark == ",")(
            lambda text: read(text or "0")
        )
        return lambda cells: list(map(cached, cells))

    def _decide(self, meanings: Mapping[str, dict[str, Decimal]], lines: Mapping[str, int]) -> str:
        clash = "use different decimal marks. Write all amounts with the same one."
        mark, unclear = convention_shown(meanings, lines, self._source, clash)
        if unclear:
            low, high = sorted(meanings[unclear].values(), key=abs)
            self._source.place = lines[unclear]
            raise self._source.refusal(
                f"{excerpt(unclear)} can mean {low.normalize():f} or {high:f}.",
                SetOption(DECIMAL, "To name the decimal mark"),
            )
        return mark or "."

    def sign(self, text: str) -> str:
        """The currency sign or code that stands beside this amount, if any."""
        spelling = _spelling(text) if self.signs else None
        return spelling.sign if spelling else ""

    def _exact(self, text: str) -> Fraction:
        """The amount in whole units, however many decimals it has."""
        is_float = type(text) is Number
        mark = "." if is_float else self._mark
        spelling = _spelling(text)
        if not spelling:
            found = f"{excerpt(text)} is not an amount" if text else "The amount is missing"
            raise LedgerError(f"{found}{self._where(text)}. Write a number such as 12{mark}50.")
        if mark not in spelling.values:
            raise self._source.refusal(
                f"{excerpt(text)} is not an amount with a decimal {_MARK_NAMES[mark]}"
                f"{self._where(text)}. Correct it.",
                SetOption(
                    DECIMAL, "If it is right", tuple(map(_MARK_NAMES.__getitem__, spelling.values))
                ),
            )
        if spelling.values[mark].copy_abs() >= MAX_WHOLE_UNITS:
            raise LedgerError(
                f"{excerpt(text)} is too large{self._where(text)}: amounts must stay below "
                f"the limit of {MAX_WHOLE_UNITS:,}."
            )
        return _without_noise(spelling.values[mark], is_float)

    def value(self, text: str) -> int | Fraction:
        """The amount in fine units: a Fraction only if it is finer still."""
        if self._is_plain(text):
            whole, _, fraction = text.partition(self._mark)
            return int(whole + fraction.ljust(MAX_DECIMALS, "0"))
        value = self._exact(text) * FINE
        return value.numerator if value.denominator == 1 else value

    def fine(self, text: str) -> int:
        """The amount in fine units. It is refused rather than rounded."""
        value = self.value(text)
        if not isinstance(value, int):
            raise LedgerError(
                f"{excerpt(text)} has more than the limit of {MAX_DECIMALS} decimals"
                f"{self._where(text)}. Round it in the file."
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
