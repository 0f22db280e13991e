"""Money is an integer count of minor units; a Currency says what one unit is worth."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache

from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_WHOLE_UNITS


@dataclass(frozen=True, slots=True)
class Currency:
    """A code and its decimals. The code is empty for money with no named currency."""

    code: str
    decimals: int

    @property
    def unit(self) -> int:
        """Minor units in one whole unit."""
        return int(10**self.decimals)

    @property
    def title(self) -> str:
        return self.code or "no currency"

    def plain(self, amount: int) -> str:
        """`-1234.50`: for programs, and for fields that are read again."""
        return self._written(amount, "")

    def format(self, amount: int) -> str:
        """`-1,234.50`: for people."""
        return self._written(amount, ",")

    def label(self, amount: int) -> str:
        """`-1,234.50 EUR`: for text that stands alone."""
        return f"{self.format(amount)} {self.code}".rstrip()

    def _written(self, amount: int, grouping: str) -> str:
        whole, minor = divmod(abs(amount), self.unit)
        fraction = f".{minor:0{self.decimals}}" if self.decimals else ""
        return f"{'-' if amount < 0 else ''}{whole:{grouping}}{fraction}"

    def minor_units(self, value: Decimal | Fraction, field: str = "amount") -> int:
        """A number of whole units in minor units. It is refused rather than rounded."""
        numerator, denominator = value.as_integer_ratio()
        amount, remainder = divmod(numerator * self.unit, denominator)
        if remainder:
            most = f"at most {self.decimals}" if self.decimals else "no"
            raise LedgerError(f"{self.code or 'An amount'} has {most} decimals.", field)
        self.check_size(amount, field)
        return amount

    def whole_units(self, amount: int) -> Decimal:
        return Decimal(self.plain(amount))

    def check_size(self, amount: int, field: str = "amount") -> None:
        if abs(amount) >= MAX_WHOLE_UNITS * self.unit:
            raise LedgerError(
                f"Amounts and balances must stay below the limit of {MAX_WHOLE_UNITS:,}.", field
            )


NO_CURRENCY = Currency("", 2)


@cache
def _iso_decimals() -> dict[str, int]:
    import iso4217  # Parses an XML table, which opening a group does not need.

    return {each.code: 2 if each.exponent is None else each.exponent for each in iso4217.Currency}


def is_currency_code(code: str) -> bool:
    return code in _iso_decimals()


def currency_named(code: str) -> Currency:
    """The ISO 4217 currency with this code. No code, or XXX, means no currency."""
    code = code.strip().upper()
    if code in ("", "XXX"):
        return NO_CURRENCY
    if not is_currency_code(code):
        raise LedgerError(f"{excerpt(code)} is not a currency code like EUR or JPY.", "currency")
    return Currency(code, _iso_decimals()[code])


def round_half_away(value: Fraction) -> int:
    """Round as a till does, so that a refund mirrors its bill."""
    nearest = int(abs(value) + Fraction(1, 2))
    return nearest if value >= 0 else -nearest
