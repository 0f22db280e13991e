"""An hledger journal, in which the account of each member holds their balance."""

import re
from collections.abc import Iterator, Sequence

from ledger_tui.model.books.book import Book
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency


def write(book: Book) -> Iterator[str]:
    accounts = account_names(book.members)
    yield f"; {book.name}\n; A positive balance is owed to that member.\n\n"
    # Declaring the decimal mark keeps hledger from reading 1.000 as a thousand.
    yield "decimal-mark .\n\n"
    for currency in dict.fromkeys(entry.currency for entry in book.entries):
        yield f"commodity 1000.{'0' * currency.decimals} {currency.code}".rstrip() + "\n"
    for account in accounts.values():
        yield f"account {account}\n"
    for entry in book.entries:
        yield _transaction(entry, accounts)


def account_names(members: Sequence[Member]) -> dict[str, str]:
    """An account for each member's id, as close to their name as the journal's syntax allows."""
    accounts: dict[str, str] = {}
    taken: set[str] = set()
    # Names that need no change are served first, so they keep their own spelling.
    for member in sorted(members, key=lambda member: _safe_name(member.name) != member.name):
        name = base = _safe_name(member.name)
        number = 1
        while name in taken:
            number += 1
            name = f"{base} {number}"
        taken.add(name)
        accounts[member.id] = f"members:{name}"
    return {member.id: accounts[member.id] for member in members}


def _safe_name(name: str) -> str:
    """A colon would start a subaccount, and two spaces end the account's name."""
    return " ".join(name.replace(":", "-").split())


def _transaction(entry: Entry, accounts: dict[str, str]) -> str:
    description = entry.note.replace(";", ",") or entry.kind.value.capitalize()
    # An empty code in front keeps a leading *, ! or ( from being read as a status or a code.
    code = "() " if description[0] in "*!(" else ""
    tags = f"kind:{entry.kind.value}"
    if entry.category:
        tags += f", category:{re.sub(r'[,:]', ' ', entry.category)}"
    if (terms := entry.terms) and terms.rate is not None:
        original = f"{terms.currency.plain(terms.amount)} {terms.currency.code}".rstrip()
        tags += f", original:{original}, rate:{terms.rate:f}"
    lines = [f"\n{entry.date.isoformat()} {code}{description}  ; {tags}"]
    for member, paid, share, _ in entry.parts:
        if paid:
            lines.append(_posting(accounts[member], paid, entry.currency, "paid"))
        if share or not paid:
            lines.append(_posting(accounts[member], -share, entry.currency, "share"))
    return "\n".join(lines) + "\n"


def _posting(account: str, amount: int, currency: Currency, side: str) -> str:
    written = f"{currency.plain(amount)} {currency.code}".rstrip()
    return f"    {account:<30}  {written:>16}  ; side:{side}"
