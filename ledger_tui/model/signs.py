"""Which currencies a sign or an abbreviation beside an amount can stand for."""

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
}
# Abroad, these signs are understood as their first currency.
_UNDERSTOOD_ABROAD = ("£", "₩", "c$", "lei")


def currencies_of(sign: str) -> list[str]:
    """The codes that a lower-case `sign` may mean, the commonest first; none if it is unknown."""
    return _CURRENCIES_OF_SIGN.get(sign, "").split()


def usual_currency_of(sign: str) -> str:
    """The one code that `sign` means with nothing else to go by: GBP for £, but none for $."""
    codes = currencies_of(sign)
    return codes[0] if len(codes) == 1 or sign in _UNDERSTOOD_ABROAD else ""
