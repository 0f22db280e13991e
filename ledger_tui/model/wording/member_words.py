"""What is said about members."""

from collections import Counter
from collections.abc import Callable

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.member import PAY_TO_KINDS, Member


def member_changes(old: Member, new: Member, name: Callable[[str], str]) -> str:
    """`Renamed Jon to John; John settles with Ana`. An account's number is left out."""
    said = [f"Renamed {old.name} to {new.name}"] if new.name != old.name else []
    if new.weight != old.weight:
        said.append(f"{new.name}'s usual share is {new.weight:f}")
    if new.settles_with != old.settles_with:
        how = f"with {name(new.settles_with)}" if new.settles_with else "alone"
        said.append(f"{new.name} settles {how}")
    before, after = dict(old.pay_to), dict(new.pay_to)
    for kind in PAY_TO_KINDS:
        if before.get(kind) != after.get(kind):
            said.append(f"{'Set' if kind in after else 'Removed'} how to pay {new.name} ({kind})")
    return "; ".join(said)


def former_member_warning(
    standing: Standing, added: Entry | None, removed: Entry | None = None, *, done: bool = False
) -> str:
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
            verbs = ("now owes", "is now owed") if done else ("would owe", "would be owed")
            amount = currency.label(abs(after))
            warnings.append(f"{member.name} has left, and {verbs[after > 0]} {amount}.")
    return " ".join(warnings[:3] + ["And there are others."] * (len(warnings) > 3))
