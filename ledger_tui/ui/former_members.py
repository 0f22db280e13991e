"""Noticing that a change would give a balance back to someone who has left."""

from collections import Counter

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry


def warning_about(standing: Standing, added: Entry | None, removed: Entry | None = None) -> str:
    """`Ana has left, and would owe 5.00 EUR.` Empty if no former member ends further from zero."""
    moves: Counter[tuple[str, str]] = Counter()
    entries = [(entry, sign) for entry, sign in ((added, 1), (removed, -1)) if entry]
    currencies = {entry.currency.code: entry.currency for entry, _ in entries}
    for entry, sign in entries:
        for part in entry.parts:
            moves[part.member, entry.currency.code] += sign * part.net
    warnings = []
    for (member_id, code), move in moves.items():
        member, currency = standing.members.get(member_id), currencies[code]
        before = standing.balance(member_id, currency)
        if member and member.left and abs(after := before + move) > abs(before):
            would = f"{'be owed' if after > 0 else 'owe'} {currency.label(abs(after))}"
            warnings.append(f"{member.name} has left, and would {would}.")
    return " ".join(warnings[:3] + ["So would others."] * (len(warnings) > 3))
