"""Which currencies a sign beside an amount can stand for."""

_CURRENCIES_OF_SIGN = {
    "€": "EUR",
    "$": "USD CAD AUD NZD MXN SGD HKD TWD ARS CLP COP BRL UYU DOP CUP JMD TTD FJD NAD XCD BSD BBD "
    "BZD BMD BND KYD GYD LRD SBD SRD NIO CVE MOP",
    "£": "GBP EGP GIP FKP SHP LBP SYP SSP",
    "¥": "JPY CNY",
    "₹": "INR",
    "₩": "KRW KPW",
    "₽": "RUB",
    "₺": "TRY",
    "₪": "ILS",
    "₴": "UAH",
    "₫": "VND",
    "฿": "THB",
    "₱": "PHP",
    "₦": "NGN",
}


def currencies_of(sign: str) -> list[str]:
    """The codes that `sign` may mean, the commonest first; none for a sign that is not known."""
    return _CURRENCIES_OF_SIGN.get(sign, "").split()
