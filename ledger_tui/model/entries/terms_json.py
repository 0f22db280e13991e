"""Terms as JSON, for the group file and the JSON export. Amounts are decimal strings."""

from decimal import Decimal
from typing import Any

from ledger_tui.model.entries.entry import Item, Split, Terms
from ledger_tui.model.money import Currency
from ledger_tui.model.text import printable
from ledger_tui.model.untrusted import currency_from, number_from, of_type


def terms_to_json(terms: Terms) -> dict[str, Any]:
    plain = terms.currency.plain
    data: dict[str, Any] = {
        "amount": plain(terms.amount),
        "currency": terms.currency.code or None,
        "decimals": terms.currency.decimals,
        "rate": None if terms.rate is None else f"{terms.rate:f}",
        "by": {member: plain(paid) for member, paid in terms.payers},
        "split": terms.split.value,
        "for": {member: f"{weight:f}" for member, weight in terms.weights},
    }
    if terms.items:
        data["items"] = [
            {"label": label, "for": list(members), "price": plain(price)}
            for label, members, price in terms.items
        ]
    return data


def terms_from_json(data: dict[str, Any]) -> Terms:
    """The reverse of `terms_to_json`, for data whose shape is already known to be right."""
    currency = Currency(data["currency"] or "", data["decimals"])
    return Terms(
        currency.minor_units(Decimal(data["amount"])),
        currency,
        tuple((member, currency.minor_units(Decimal(paid))) for member, paid in data["by"].items()),
        Split(data["split"]),
        tuple((member, Decimal(weight)) for member, weight in data["for"].items()),
        None if data["rate"] is None else Decimal(data["rate"]),
        tuple(
            Item(
                printable(item["label"]),
                tuple(item["for"]),
                currency.minor_units(Decimal(item["price"])),
            )
            for item in data.get("items", ())
        ),
    )


def checked_terms(data: dict[str, Any]) -> Terms:
    """The same for data from another machine."""
    currency_from(data["currency"] or "", data["decimals"])
    numbers = [data["amount"], data["rate"] or "1", *data["by"].values(), *data["for"].values()]
    for number in (*numbers, *(item["price"] for item in data.get("items", ()))):
        number_from(number.removeprefix("-"))
    terms = terms_from_json(data)
    for member in terms.members:
        of_type(str, member)
    return terms
