"""Asking before a guess about a sheet's columns adds people whom the group does not know.

A column of ticks called "Scanned" looks like a friend who never paid, and a card's shops look
like payers. Only a group that already has members can tell them apart.
"""

from collections.abc import Mapping

from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.findings import Finding, FormatError, GiveRole
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import excerpt, listed
from ledger_tui.model.member import Member


def check_strangers(reading: Reading, matched: Mapping[str, Member], now: Standing) -> None:
    """`matched` has the group's member, old or new, for each member id of the file."""
    guessed, table = reading.guessed, reading.table
    if not (guessed and table and now.current):
        return
    strangers = [key for key, member in matched.items() if member.id not in now.members]
    known_count = len(matched) - len(strangers)

    if strangers and guessed.never_paid.keys() >= set(strangers):
        headers = tuple(guessed.never_paid[key] for key in strangers)
        people = tuple(
            h for h, role in zip(table.headers, table.roles, strict=True) if role == "for"
        )
        cause = (
            f"{listed(headers)} may not be {'people' if headers[1:] else 'a person'}: nobody of "
            "that name is in this group, or paid a bill."
        )
        ignore = GiveRole("To leave that out", "ignore", headers, is_for_each=True)
        confirm = GiveRole("If they are all people", "for", people, is_for_each=True)
        raise FormatError(guessed.file_name, Finding(cause, (ignore, confirm)), table)

    is_another_crowd = known_count < len(strangers) and 2 * known_count <= len(now.current)
    if is_another_crowd and (header := guessed.payers_or_shops):
        cause = (
            f"{excerpt(header)} may name shops: most of its names are not in this group. "
            "A bank's statement is for `ledger-tui pick`."
        )
        confirm = GiveRole("If they are people who paid", "payer", (header,))
        raise FormatError(guessed.file_name, Finding(cause, (confirm,)), table)
