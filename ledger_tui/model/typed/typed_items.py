"""The lines of an itemised bill as text: `wine: Ana, Ben=40`, `Ana=12.50`, `bread: all=4`."""

from collections.abc import Sequence

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Item
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.money import Currency
from ledger_tui.model.text import clean_note, has_breaks
from ledger_tui.model.typed.typed_amounts import amount_text, parse_amount
from ledger_tui.model.typed.typed_names import NameLookup, means_everyone, people_from

_FIELD = "items"
_MOST_COLONS_TRIED = 8


def item_text(item: Item, currency: Currency, standing: Standing) -> str:
    names = ", ".join(map(standing.name, item.members))
    label = f"{item.label}: " if item.label else ""
    return f"{label}{names}={amount_text(item.price, currency)}"


def item_fields(text: str, standing: Standing) -> tuple[str, list[str], str]:
    """The label, the names and the price of one line, all still as text."""
    head, sign, price = text.rpartition("=")
    label, names = _label_and_names(head, standing)
    people = people_from(names, standing)
    if not (sign and people) or has_breaks(text) or any(value for _, value in people):
        raise LedgerError(f"{excerpt(text)} is not an item like “wine: Ana,Ben=40”.", _FIELD)
    return label, [name for name, _ in people], price.strip()


def _label_and_names(head: str, standing: Standing) -> tuple[str, str]:
    """Labels and names may both hold colons: the label ends where known names begin."""
    colons = [index for index, char in enumerate(head) if char == ":"][-_MOST_COLONS_TRIED:]
    for end in [-1, *colons]:
        label, names = head[: max(end, 0)], head[end + 1 :]
        if all(standing.find(name) for name, _ in people_from(names, standing)):
            break
    return label, names


def items_from(texts: Sequence[str], currency: Currency, lookup: NameLookup) -> tuple[Item, ...]:
    standing = lookup.standing
    lines = [item_fields(text, standing) for text in texts]
    # Every name is looked up first, so that “all” includes those who join on a later line.
    named = {
        name: lookup.member(name, _FIELD).id
        for _, names, _ in lines
        for name in names
        if not means_everyone(name, standing)
    }
    items = []
    for label, names, price in lines:
        members = [named[name] for name in names if name in named]
        if len(members) < len(names):
            members = list(dict.fromkeys(lookup.usual_sharers() + members))
        amount = parse_amount(price, currency, _FIELD)
        items.append(Item(clean_note(label, _FIELD), tuple(members), amount))
    return tuple(items)
