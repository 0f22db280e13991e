"""How to pay one line of a plan: the account as text, and a link or a QR code where one exists."""

from dataclasses import dataclass, replace
from typing import NamedTuple
from urllib.parse import quote, urlencode

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import PAY_TO_KINDS
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line
from ledger_tui.model.text import printable, visible
from ledger_tui.model.typed.pay_to import checked_pay_to, link_parts

_LABELS = {"iban": "IBAN", "upi": "UPI", "pix": "Pix", "paypal": "PayPal", "link": "Link"}
_CENTS = Currency("", 2)

# fmt: off
# PayPal.Me is reported to open an amount in any other currency as that many dollars.
_PAYPAL_IN_CENTS = {
    "AUD", "CAD", "CHF", "CZK", "DKK", "EUR", "GBP", "HKD", "ILS",
    "MXN", "NOK", "NZD", "PHP", "PLN", "SEK", "SGD", "THB", "USD",
}
_PAYPAL_IN_WHOLE_UNITS = {"HUF", "JPY", "TWD"}
# The European Economic Area. A code for an account outside it needs a BIC, which we do not have.
_EEA = {
    "AT", "BE", "BG", "CY", "CZ", "DE", "DK", "EE", "ES", "FI", "FR", "GR", "HR", "HU", "IE",
    "IS", "IT", "LI", "LT", "LU", "LV", "MT", "NL", "NO", "PL", "PT", "RO", "SE", "SI", "SK",
}
# fmt: on

# The limits of EPC069-12, the QR code for a SEPA transfer.
_EPC_NAME_LENGTH = 70
_EPC_TEXT_LENGTH = 140
_EPC_BYTES = 331
_EPC_CENTS = 999_999_999_99
# The largest EPC code that 24 rows of a terminal can show holds this much. A long reference is
# cut to fit it, unless too little would be left to recognise.
_EPC_BYTES_IN_24_ROWS = 84
_SHORTEST_CUT_REFERENCE = 12
_UPI_TEXT_BYTES = 50
_LONGEST_CODE = 1_000


@dataclass(frozen=True, slots=True)
class Instruction:
    kind: str
    """One of `PAY_TO_KINDS`."""
    label: str
    account: str
    """What to copy or type. Always show it: a bank may decline the link or the code."""
    link: str = ""
    code: str = ""
    """The text of a QR code."""
    holder: str = ""
    """The name on a bank account, if it is known."""
    caution: str = ""
    """A sentence for the payer, when the link leaves the amount to them."""


class _Due(NamedTuple):
    name: str
    holder: str
    amount: int
    currency: Currency
    reference: str

    @property
    def cents(self) -> int:
        """The amount in hundredths, or zero if it is finer than that."""
        cents, finer = divmod(self.amount * _CENTS.unit, self.currency.unit)
        return 0 if finer else cents


def instructions(
    standing: Standing, line: Line, currency: Currency, reference: str
) -> list[Instruction]:
    """Each way to pay the line's receiver. `reference` is the note for their bank statement."""
    receiver = standing.members[line.receiver]
    given = dict(receiver.pay_to)
    holder = visible(given.get("holder", ""))
    due = _Due(visible(receiver.name), holder, line.amount, currency, visible(reference))
    return [
        _instruction(kind, given[kind], due, standing.currency)
        for kind in PAY_TO_KINDS
        if given.get(kind)
    ]


def _instruction(kind: str, value: str, due: _Due, group_currency: Currency) -> Instruction:
    label = _LABELS.get(kind, "How to pay")
    try:
        # It may have come from an imported file or another copy, and not through a form.
        value = checked_pay_to(kind, value)
    except LedgerError:
        return Instruction("text", f"{label} (not valid)", printable(value))
    way = Instruction(kind, label, value)
    match kind:
        case "iban":
            return _by_bank(way, due)
        case "upi" if due.currency.code == "INR" and due.cents:
            # UPI apps refuse a link from one person to another, but take the same text as a code.
            return replace(way, code=_upi_text(value, due.name, due.cents, due.reference))
        case "paypal":
            return _by_paypal(way, due)
        case "link":
            return _by_link(way, due, group_currency)
    return way


def _by_bank(way: Instruction, due: _Due) -> Instruction:
    code = ""
    if due.currency.code == "EUR" and way.account[:2] in _EEA and 0 < due.cents <= _EPC_CENTS:
        code = _epc_text(way.account, due.holder or due.name, due.cents, due.reference)
    return replace(way, code=code, holder=due.holder)


def _by_paypal(way: Instruction, due: _Due) -> Instruction:
    code, (whole, fraction) = due.currency.code, divmod(due.amount, due.currency.unit)
    account, amount = f"paypal.me/{way.account}", ""
    if code in _PAYPAL_IN_CENTS and due.cents:
        amount = f"/{_CENTS.plain(due.cents)}{code}"
    elif code in _PAYPAL_IN_WHOLE_UNITS and not fraction:
        amount = f"/{whole}{code}"
    link = f"https://{account}{amount}"
    caution = "" if amount else "The link has no amount: check the currency when you type it."
    return replace(way, account=account, link=link, code=link, caution=caution)


def _by_link(way: Instruction, due: _Due, group_currency: Currency) -> Instruction:
    counts_in, address = link_parts(way.account)
    counts_in = counts_in or group_currency.code
    amount, caution = due.currency.plain(due.amount), ""
    if counts_in != due.currency.code and "{amount}" in address:
        amount = ""
        caution = f"The link has no amount: it counts in {counts_in or 'another currency'}."
    elif due.currency.decimals > 2 and due.cents:
        amount = _CENTS.plain(due.cents)
    link = address.replace("{amount}", amount)
    # A phone cannot be relied on to guess the encoding of a code, so its text is ASCII.
    code = quote(link, safe="%/:?#[]@!$&'()*+,;=")
    code = code if len(code) <= _LONGEST_CODE else ""
    return replace(way, account=link, link=link, code=code, caution=caution)


def _epc_text(iban: str, name: str, cents: int, reference: str) -> str:
    """Its lines: tag, version, UTF-8, transfer, BIC, name, IBAN, amount, two unused, text."""
    head = "BCD\n002\n1\nSCT\n\n"
    tail = f"\n{iban}\nEUR{_CENTS.plain(cents)}\n\n\n"
    text = head + _cut(name[:_EPC_NAME_LENGTH], _EPC_BYTES - len(head + tail)) + tail
    used = len(text.encode())
    can_be_small = _EPC_BYTES_IN_24_ROWS - used >= _SHORTEST_CUT_REFERENCE
    room = (_EPC_BYTES_IN_24_ROWS if can_be_small else _EPC_BYTES) - used
    return (text + _cut(reference[:_EPC_TEXT_LENGTH], room)).rstrip("\n")


def _upi_text(address: str, name: str, paise: int, reference: str) -> str:
    fields = {
        "pa": address,
        "pn": _cut(name, _UPI_TEXT_BYTES),
        "am": _CENTS.plain(paise),
        "cu": "INR",
        "tn": _cut(reference, _UPI_TEXT_BYTES),
    }
    filled = {key: value for key, value in fields.items() if value}
    return f"upi://pay?{urlencode(filled, safe='@', quote_via=quote)}"


def _cut(text: str, most_bytes: int) -> str:
    return text.encode()[:most_bytes].decode(errors="ignore").rstrip()
