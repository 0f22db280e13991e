"""What a bill would come to, worked out while it is being typed."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from ledger_tui.group import Group
from ledger_tui.model.entries.entry import Entry, Terms
from ledger_tui.model.text import counted
from ledger_tui.model.typed.typed_entry import TypedEntry


class BillPreview(NamedTuple):
    """Amounts are written out, and keyed by name."""

    shares: Mapping[str, str]
    paid: Mapping[str, str]
    summary: str
    terms: Terms


def preview(group: Group, typed: TypedEntry, old: Entry | None) -> BillPreview:
    """Raises LedgerError as saving would, but only over the money: a date may be half typed."""
    money = {key: typed.fields[key] for key in ("amount", "currency", "rate")}
    draft = replace(typed, fields=money).draft(group.standing, lambda _: True)
    entry = group.entries.preview(draft, old)
    name = group.standing.namer(draft.newcomers)
    shares = {name(part.member): entry.currency.format(part.share) for part in entry.parts}
    paid = {name(member): draft.terms.currency.format(each) for member, each in draft.terms.payers}
    sharing = counted(sum(1 for part in entry.parts if part.share), "person", "people")
    summary = f"{sharing}, {entry.currency.label(entry.total)} in all"
    return BillPreview(shares, paid, summary, draft.terms)
