"""Which currencies a sign, a name or a code beside an amount can stand for.

Choosing among several is left to the caller: a field asks, and a table takes the commonest.
"""

from ledger_tui.model.money import is_currency_code
from ledger_tui.model.text import fold

_DOLLARS = (
    "USD CAD AUD NZD MXN SGD HKD TWD ARS CLP COP BRL UYU DOP CUP JMD TTD FJD NAD XCD BSD BBD "
    "BZD BMD BND KYD GYD LRD SBD SRD NIO CVE MOP"
)
_CURRENCIES_OF_SIGN = {
    **{"$": _DOLLARS, "£": "GBP EGP GIP FKP SHP LBP SYP SSP GGP IMP JEP", "¥": "JPY CNY CNH"},
    **{"€": "EUR", "₹": "INR", "₩": "KRW KPW", "₽": "RUB", "₺": "TRY", "₪": "ILS", "₴": "UAH"},
    **{"₫": "VND", "฿": "THB", "₱": "PHP", "₦": "NGN", "₸": "KZT", "₾": "GEL", "₼": "AZN"},
    **{"֏": "AMD", "₮": "MNT", "₭": "LAK", "៛": "KHR", "৳": "BDT", "₡": "CRC", "₲": "PYG"},
    **{"₵": "GHS", "؋": "AFN", "₿": "BTC"},
    **{"us$": "USD", "ca$": "CAD", "c$": "CAD NIO", "a$": "AUD", "au$": "AUD", "nz$": "NZD"},
    **{"hk$": "HKD", "s$": "SGD", "mx$": "MXN", "r$": "BRL", "nt$": "TWD", "e£": "EGP"},
    **{"zł": "PLN", "zl": "PLN", "kč": "CZK", "kc": "CZK", "ft": "HUF", "lei": "RON MDL"},
    **{"kr": "SEK NOK DKK ISK", "fr": "CHF", "sfr": "CHF", "kn": "HRK", "tl": "TRY", "đ": "VND"},
    **{"rs": "INR PKR LKR NPR", "rp": "IDR", "rm": "MYR", "ksh": "KES", "rmb": "CNY"},
    **{"руб": "RUB", "грн": "UAH", "лв": "BGN", "дин": "RSD", "บาท": "THB"},
    **{"円": "JPY", "元": "CNY TWD", "원": "KRW"},
    **{"euro": "EUR", "euros": "EUR", "dollar": _DOLLARS, "dollars": _DOLLARS, "yen": "JPY"},
    **{"leva": "BGN", "kuna": "HRK", "bitcoin": "BTC", "baht": "THB", "kronor": "SEK"},
    **{"pounds": "GBP EGP", "francs": "CHF XOF XAF", "rupees": "INR PKR LKR NPR"},
    **{"pesos": "MXN ARS CLP COP PHP", "kroner": "NOK DKK"},
}
# Abroad, these signs are understood as their first currency.
_UNDERSTOOD_ABROAD = ("£", "₩", "c$", "lei")


def codes_of(sign: str) -> list[str]:
    """The codes that `sign` may mean, the commonest first; none if it is unknown."""
    key = fold(sign).rstrip(".")
    if key in _CURRENCIES_OF_SIGN:
        return _CURRENCIES_OF_SIGN[key].split()
    return [key.upper()] if is_currency_code(key.upper()) else []


def usual_currency_of(sign: str) -> str:
    """The one code that `sign` means with nothing else to go by: GBP for £, but none for $."""
    codes = _CURRENCIES_OF_SIGN.get(sign, "").split()
    return codes[0] if len(codes) == 1 or sign in _UNDERSTOOD_ABROAD else ""
