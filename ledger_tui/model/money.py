"""Money is an integer count of minor units; a Currency says what one unit is worth."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache

from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.limits import MAX_DECIMALS, MAX_WHOLE_UNITS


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

    def signed(self, amount: int) -> str:
        """`+1,234.50`: for a gain or a loss."""
        return "+" * (amount > 0) + self.format(amount)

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


# The iso4217 package lists only today's currencies. Old files and groups also hold withdrawn
# ones, and some people keep their books in money that has never had an ISO code.
_WITHDRAWN_IN_WHOLE_UNITS = "ADP BEF BYB BYR ESP GRD ITL LUF MGF PTE ROL TPE TRL"
_WITHDRAWN_WITH_CENTS = (
    "AFA ANG AOK AON AOR ARA ARP ATS AZM BGL BGN BRB BRC BRE BRN BRR CSD CSK CUC CYP DDM DEM ECS "
    "EEK FIM FRF GHC GWP HRD HRK IEP ILP ILR LTL LVL MRO MTL MXP MZM NLG PEI PLZ RUR SDD SDP SIT "
    "SKK SLL SRG STD SUR TJR TMM UAK UGS VEB VEF XEU YDD YUD YUM YUN ZMK ZRN ZRZ ZWD ZWL ZWN ZWR"
)
_LOCAL_WITH_CENTS = "CNH FOK GGP IMP JEP KID TVD"
_COINS = "ADA AVAX BCH BNB BTC DAI DOGE ETH LTC TRX USDC USDT XBT XLM XMR XRP ZEC"


@cache
def _decimals_by_code() -> dict[str, int]:
    import iso4217  # Parses an XML table, which opening a group does not need.

    return {
        **dict.fromkeys(_WITHDRAWN_IN_WHOLE_UNITS.split(), 0),
        **dict.fromkeys(f"{_WITHDRAWN_WITH_CENTS} {_LOCAL_WITH_CENTS}".split(), 2),
        **dict.fromkeys(_COINS.split(), MAX_DECIMALS),
        **{each.code: 2 if each.exponent is None else each.exponent for each in iso4217.Currency},
    }


def is_currency_code(code: str) -> bool:
    """Whether it is an ISO 4217 code, current or withdrawn, or a well-known one such as BTC."""
    return code in _decimals_by_code()


def currency_named(code: str) -> Currency:
    """The currency with this code. No code, or XXX, means no currency."""
    code = code.strip().upper()
    if code in ("", "XXX"):
        return NO_CURRENCY
    if not is_currency_code(code):
        raise LedgerError(f"{excerpt(code)} is not a currency code like EUR or JPY.", "currency")
    return Currency(code, _decimals_by_code()[code])


def round_half_away(value: Fraction) -> int:
    """Round as a till does, so that a refund mirrors its bill."""
    nearest = int(abs(value) + Fraction(1, 2))
    return nearest if value >= 0 else -nearest
