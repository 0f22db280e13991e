"""The rules of each edit: from where the group stands and what is asked, to an Action.

Every function here runs inside the write transaction, so `now` is what the file holds.
"""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ledger_tui.group.structures import graph_of
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Debt, Entry, Kind, transfer_parts
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.limits import MAX_ENTRIES, MAX_MEMBERS
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Choice, Line, balances_cleared_by
from ledger_tui.model.text import clean_name, counted, fold
from ledger_tui.model.wording.sentences import describe

BALANCES_MOVED = "The balances were changed elsewhere just now. Look again."


def check_limits(members: int, entries: int) -> None:
    if members > MAX_MEMBERS:
        raise LedgerError(f"A group can have at most {MAX_MEMBERS:,} members.", "name")
    if entries > MAX_ENTRIES:
        raise LedgerError(f"A group can have at most {MAX_ENTRIES:,} entries.")


def check_names(people: Iterable[Member], now: Standing | None = None) -> list[Member]:
    """The people with clean names, none of which is taken."""
    taken = dict(now.by_name) if now else {}
    cleaned = [replace(member, name=clean_name(member.name)) for member in people]
    for member in cleaned:
        holder = taken.setdefault(fold(member.name), member)
        if holder.id != member.id:
            who = "a former member" if holder.left else "a member"
            raise LedgerError(f"{holder.name} is already {who}.", "name")
    return cleaned


def join(now: Standing, name: str) -> tuple[Member, Action]:
    """Add a member, or take back one who left."""
    former = now.find(name)
    if former and former.left:
        back = replace(former, left=False)
        return back, Action(f"{back.name} rejoined", [(former, back)])
    (member,) = check_names([Member(name)], now)
    return member, Action(f"Added {member.name}", [(None, member)])


def rename(now: Standing, member: Member, name: str) -> Action:
    if now.members.get(member.id) != member:
        raise ConflictError(f"{member.name} was changed elsewhere just now. Nothing was saved.")
    (renamed,) = check_names([replace(member, name=name)], now)
    return Action(f"Renamed {member.name} to {renamed.name}", [(member, renamed)])


def put_entry(
    now: Standing, verb: str, entry: Entry, newcomers: Sequence[Member], old: Entry | None = None
) -> Action:
    joining = check_names(newcomers, now)
    people = {**now.members, **{member.id: member for member in joining}}
    counted_in = now.currencies.get(entry.currency.code, entry.currency)
    if any(part.member not in people for part in entry.parts):
        raise ConflictError("Someone in this entry was removed elsewhere. Nothing was saved.")
    if counted_in.decimals < entry.currency.decimals:
        raise ConflictError("The currency's decimals were changed elsewhere. Nothing was saved.")
    summary = describe(entry, lambda member: people[member].name)
    if old and (before := describe(old, now.name)) != summary:
        summary += f", was: {before}"
    return Action(
        f"{verb}: {summary}" if verb else summary,
        [(None, member) for member in joining],
        added=[entry],
        removed=[old] if old else [],
    )


def forgiveness(now: Standing, one: str, other: str, currency: Currency) -> Debt:
    """What RemoveArc would cancel between two members."""
    if one == other:
        raise LedgerError("It takes two different people.", "sharers")
    graph = graph_of(now, currency)
    arc = graph.remove_arc(one, other) if one in graph and other in graph else None
    if arc is None:
        raise LedgerError("Nothing to call even: one must owe, and the other be owed.", "sharers")
    return Debt(arc.receiver, arc.sender, arc.amount)


def call_even(now: Standing, previewed: Debt, currency: Currency) -> Action:
    debtor, creditor, amount = previewed
    if forgiveness(now, debtor, creditor, currency) != previewed:
        raise ConflictError(BALANCES_MOVED)
    parts = transfer_parts(debtor, creditor, amount)
    return put_entry(now, "", Entry(Kind.FORGIVEN, datetime.date.today(), currency, parts), ())


def pay(now: Standing, currency: Currency, lines: Sequence[Line]) -> Action:
    payments = _payments(currency, lines)
    if len(payments) == 1:
        return put_entry(now, "", payments[0], ())
    return Action(f"Settled up with {counted(len(payments), 'payment')}", added=payments)


def leave(
    now: Standing, member_id: str, circles: dict[Currency, Choice], whole_circle: bool
) -> Action:
    member = now.members.get(member_id)
    cleared = [(c, balances_cleared_by(way.lines)) for c, way in circles.items()]
    if member is None or any(
        now.balance(each, currency) != balances.get(each, 0)
        for currency, balances in cleared
        for each in (member_id, *balances)
    ):
        raise ConflictError(BALANCES_MOVED)
    if any(now.balance(member_id, each) for each in now.in_use if each not in circles):
        raise ConflictError(f"{member.name} still has a balance to settle. Look again.")
    payments = [
        payment
        for currency, way in circles.items()
        for payment in _payments(currency, way.lines if whole_circle else way.lines_of(member_id))
    ]
    if member.left and not payments:
        raise LedgerError(f"{member.name} has left already.")
    summary = f"{member.name} left"
    if payments:
        summary += f", with {counted(len(payments), 'payment')}"
    return Action(summary, [(member, replace(member, left=True))], added=payments)


def _payments(currency: Currency, lines: Sequence[Line]) -> list[Entry]:
    today = datetime.date.today()
    return [
        Entry(Kind.PAYMENT, today, currency, transfer_parts(sender, receiver, amount))
        for _, sender, receiver, amount in lines
    ]
