"""Roughly what a unit of each currency is worth: the nearest power of ten.

That is enough to tell which reading of `1,380` makes sense, and which units to offer for rounding.
No amount is ever worked out from these figures.
"""

from fractions import Fraction

from ledger_tui.model.money import Currency

# One US dollar buys about ten to this power. For a currency that is not listed, the power is 0.
_CODES_BY_POWER = {
    -5: "BTC XBT",
    -3: "BCH BNB ETH XAU XPD XPT",
    -2: "LTC XAG XMR ZEC CLF",
    -1: "AVAX",
    1: "AED ATS BOB BRL BWP CNH CNY CUP CZK DKK DOGE EEK ERN FIM FRF GHS GTQ HKD HNL HRK ILS LSL "
    "LYD MAD MDL MOP MVR MXN MYR NAD NOK PEN PGK PLN QAR RON SAR SBD SCR SEK SKK SLE STN SVC "
    "SZL TJS TMT TTD TWD ZAR ZMW ZWG",
    2: "AFN ALL BDT BEF BTN CVE DJF DOP DZD EGP ESP ETB GMD GRD GYD HTG INR ISK JMD JPY KES KGS "
    "LKR LRD LUF MKD MRU MUR MZN NIO NPR PHP PKR PTE RSD RUB SIT SRD THB TRY UAH UYU VUV XPF YER",
    3: "AMD AOA ARS BIF CDF CLP CRC HUF IQD ITL KMF KPW KRW KZT MMK MWK NGN RWF SDG SOS TZS VES "
    "XAF XOF",
    4: "BYR COP GNF IDR KHR LAK MGA MNT PYG SLL SSP SYP UGX UZS VND",
    5: "LBP",
    6: "IRR TRL",
}
_POWER = {code: power for power, codes in _CODES_BY_POWER.items() for code in codes.split()}


def rough_rate(foreign: Currency, own: Currency) -> Fraction:
    """About how much of `own` one unit of `foreign` buys."""
    return Fraction(10) ** (_POWER.get(own.code, 0) - _POWER.get(foreign.code, 0))


def is_priced_in_thousands(currency: Currency) -> bool:
    """Whether everyday prices run to thousands, as in rupiah, whatever decimals it has."""
    return _POWER.get(currency.code, 0) >= 3
