"""How to pay one line of a plan: the account as text, and a link or a QR code where one exists."""

from dataclasses import dataclass
from urllib.parse import quote, urlencode

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line
from ledger_tui.model.text import printable, visible
from ledger_tui.model.typed.pay_to import checked_pay_to

_LABELS = {"iban": "IBAN", "upi": "UPI", "pix": "Pix", "paypal": "PayPal", "link": "Link"}
_CENTS = Currency("", 2)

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


def instructions(
    standing: Standing, line: Line, currency: Currency, reference: str
) -> list[Instruction]:
    """Each way to pay the line's receiver. `reference` is the note for their bank statement."""
    receiver = standing.members[line.receiver]
    name, reference = visible(receiver.name), visible(reference)
    return [
        _instruction(kind, value, name, line.amount, currency, reference)
        for kind, value in receiver.pay_to
        if value
    ]


def _instruction(
    kind: str, value: str, name: str, amount: int, currency: Currency, reference: str
) -> Instruction:
    label = _LABELS.get(kind, "How to pay")
    try:
        # It may have come from an imported file or another copy, and not through a form.
        value = checked_pay_to(kind, value)
    except LedgerError:
        return Instruction("text", f"{label} (not valid)", printable(value))
    cents, finer = divmod(amount * _CENTS.unit, currency.unit)
    written = _CENTS.plain(cents) if currency.decimals > 2 and not finer else currency.plain(amount)
    if kind == "iban" and currency.code == "EUR" and not finer and 0 < cents <= _EPC_CENTS:
        return Instruction(kind, label, value, code=_epc_text(value, name, cents, reference))
    if kind == "upi" and currency.code == "INR" and not finer:
        link = _upi_link(value, name, cents, reference)
        return Instruction(kind, label, value, link, link)
    if kind == "paypal":
        link = f"https://paypal.me/{value}/{written}{currency.code}"
        return Instruction(kind, label, f"paypal.me/{value}", link, link)
    if kind == "link":
        link = value.replace("{amount}", written)
        # A phone cannot be relied on to guess the encoding of a code, so its text is ASCII.
        code = quote(link, safe="%/:?#[]@!$&'()*+,;=")
        return Instruction(kind, label, link, link, code if len(code) <= _LONGEST_CODE else "")
    return Instruction(kind, label, value)


def _epc_text(iban: str, name: str, cents: int, reference: str) -> str:
    """Its lines: tag, version, UTF-8, transfer, BIC, name, IBAN, amount, two unused, text."""
    head = "BCD\n002\n1\nSCT\n\n"
    tail = f"\n{iban}\nEUR{_CENTS.plain(cents)}\n\n\n"
    text = head + _cut(name[:_EPC_NAME_LENGTH], _EPC_BYTES - len(head + tail)) + tail
    used = len(text.encode())
    can_be_small = _EPC_BYTES_IN_24_ROWS - used >= _SHORTEST_CUT_REFERENCE
    room = (_EPC_BYTES_IN_24_ROWS if can_be_small else _EPC_BYTES) - used
    return (text + _cut(reference[:_EPC_TEXT_LENGTH], room)).rstrip("\n")


def _upi_link(address: str, name: str, paise: int, reference: str) -> str:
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
