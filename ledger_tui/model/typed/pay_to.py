"""How to pay a member, as it is typed: `iban:DE89 3704 0044 0532 0130 00`, `paypal:ana`."""

import re
from urllib.parse import urlsplit

from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.member import PAY_TO_FIELDS
from ledger_tui.model.money import is_currency_code
from ledger_tui.model.text import printable, visible

_MAX_LENGTH = 500
_SHORTER_MAX_LENGTHS = {"pix": 77, "holder": 70}
_UPI = re.compile(r"[A-Za-z0-9._-]+@[A-Za-z][A-Za-z0-9.-]*")
_PAYPAL = re.compile(
    r"(?:(?:https?://)?(?:www\.)?(?:paypal\.me|paypal\.com/paypalme)/|@)?([a-z0-9][a-z0-9._-]*)/?",
    re.IGNORECASE | re.ASCII,
)
_PIX = re.compile(
    r"[^@\s/]+@[^@\s/]+\.\w+"  # An email address.
    r"|\+?(?:[ ()./-]*\d){10,15}"  # A phone number, or a person's tax number (CPF).
    r"|(?:[a-z\d][./-]?){12}\d\d"  # A company's tax number (CNPJ), which may have letters.
    r"|(?:[a-f\d]-?){32}",  # A random key.
    re.IGNORECASE,
)
_LINK_WITH_CURRENCY = re.compile(r"([A-Za-z0-9]+) +(https?://.*)", re.IGNORECASE | re.ASCII)


def parse_pay_to(text: str) -> tuple[str, str]:
    """The kind and the checked value of `KIND:VALUE`. An empty value removes that kind."""
    kind, colon, value = text.partition(":")
    if not colon:
        raise LedgerError(f"{excerpt(text)} is not KIND:VALUE, like paypal:ana.", "pay_to")
    kind = kind.strip().lower()
    return kind, checked_pay_to(kind, value)


def checked_pay_to(kind: str, value: str) -> str:
    """The value as it is stored, which may be empty. An error's `field` is the kind."""
    if kind not in PAY_TO_FIELDS:
        kinds = ", ".join(PAY_TO_FIELDS)
        raise LedgerError(f"{excerpt(kind)} is not a way to pay. Use one of {kinds}.", "pay_to")
    value = printable(value) if kind == "text" else visible(value)
    if len(value) > (most := _SHORTER_MAX_LENGTHS.get(kind, _MAX_LENGTH)):
        raise LedgerError(f"A {kind} value can have at most {most} characters.", kind)
    check = {"iban": _iban, "upi": _upi, "paypal": _paypal, "link": _link}.get(kind)
    return check(value) if check and value else value


def require_pix_key(value: str) -> None:
    """Refuse an invalid Pix key. Only forms call this: files and scripts may give any text."""
    if value and not _PIX.fullmatch(value):
        kinds = "a phone number, an email address, a CPF, a CNPJ or a random key"
        raise LedgerError(f"{excerpt(value)} is not a Pix key, which is {kinds}.", "pix")


def _iban(value: str) -> str:
    from stdnum import exceptions, iban  # Slow to import, and seldom needed.

    try:
        return str(iban.validate(re.sub(r"(?i)^iban:?|\s", "", value)))
    except exceptions.InvalidChecksum:
        fault = "its check digits do not match, so look for a slip"
    except exceptions.InvalidComponent:
        fault = "its country or its bank is not known"
    except exceptions.ValidationError:
        fault = "its length or its characters are wrong"
    raise LedgerError(f"{excerpt(value, 48)} is not a valid IBAN: {fault}.", "iban")


def _upi(value: str) -> str:
    if not _UPI.fullmatch(value):
        raise LedgerError(f"{excerpt(value)} is not a UPI address like ana@bank.", "upi")
    return value


def _paypal(value: str) -> str:
    if not (found := _PAYPAL.fullmatch(value)):
        raise LedgerError(
            f"{excerpt(value)} is not a PayPal.Me name, like ana in paypal.me/ana.", "paypal"
        )
    return found[1]


def link_parts(value: str) -> tuple[str, str]:
    """The currency and the address of `USD https://…`. With no currency, the first is empty."""
    found = _LINK_WITH_CURRENCY.fullmatch(value)
    return (found[1].upper(), found[2]) if found else ("", value)


def _link(value: str) -> str:
    code, address = link_parts(value)
    if code and not is_currency_code(code):
        raise LedgerError(f"{excerpt(code)} is not a currency code like EUR or USD.", "link")
    if fault := _link_fault(address):
        raise LedgerError(f"The link {excerpt(address)} {fault}.", "link")
    return f"{code} https{address[len('https') :]}".lstrip()


def _link_fault(value: str) -> str:
    if not value.lower().startswith("https://"):
        return "must begin with https://"
    if re.search(r"""[\s<>"\\]""", value):
        return 'cannot hold a space or any of < > " \\'
    if re.search("[{}]", value.replace("{amount}", "")):
        return "can have only {amount} in braces"
    try:
        address = urlsplit(value)
        host, _ = address.hostname, address.port
    except ValueError:
        host = None
    # In https://bank.example@other.example, the site is the second one.
    if not host or re.search("[@{]", address.netloc):
        return "must name one site after https://"
    return ""
