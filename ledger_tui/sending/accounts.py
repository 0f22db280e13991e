"""Each member's account in each currency: what it adds up from, and its latest entries."""

from collections import Counter, defaultdict, deque
from collections.abc import Iterable

from ledger_tui.model.books.statement import StatementLine
from ledger_tui.model.entries.entry import Entry, Kind, Part

# What an entry is called in someone's account, when it raises their balance and when it lowers it.
_HEADINGS = {
    Kind.EXPENSE: ("Bills paid", "Share of the bills"),
    Kind.LOAN: ("Lent", "Borrowed"),
    Kind.PAYMENT: ("Payments made", "Payments received"),
    Kind.FORGIVEN: ("Debts forgiven",) * 2,
    Kind.OPENING: ("Opening balance",) * 2,
    Kind.GAME: ("Cashed out", "Bought in"),
    Kind.CONVERSION: ("Changed between currencies",) * 2,
    Kind.ROUNDING: ("Rounding",) * 2,
}


class Account:
    def __init__(self, lines_kept: int) -> None:
        self.balance = 0
        self.sums: Counter[str] = Counter()
        """By heading. They add up to the balance."""
        self.lines: deque[StatementLine] = deque(maxlen=lines_kept)
        self._count = 0

    def add(self, entry: Entry, part: Part) -> None:
        paid, share = _HEADINGS[entry.kind]
        self.sums[paid] += part.paid
        self.sums[share] -= part.share
        self.balance += part.net
        self.lines.append(StatementLine(entry, part.net, self.balance))
        self._count += 1

    @property
    def earlier_count(self) -> int:
        """How many entries come before `lines`."""
        return self._count - len(self.lines)

    @property
    def brought_forward(self) -> int:
        return self.lines[0].balance - self.lines[0].net


def accounts_of(entries: Iterable[Entry], lines_kept: int) -> dict[str, dict[str, Account]]:
    """By member and then by currency code, for entries that come oldest first."""
    accounts: dict[str, dict[str, Account]] = defaultdict(dict)
    for entry in entries:
        code = entry.currency.code
        for part in entry.parts:
            theirs = accounts[part.member]
            if code not in theirs:
                theirs[code] = Account(lines_kept)
            theirs[code].add(entry, part)
    return dict(accounts)


def sums_of(accounts: Iterable[Account]) -> list[tuple[str, int]]:
    """The headings of these accounts added together, always in one order, without empty ones."""
    sums: Counter[str] = Counter()
    for account in accounts:
        sums.update(account.sums)
    headings = dict.fromkeys(heading for pair in _HEADINGS.values() for heading in pair)
    return [(heading, sums[heading]) for heading in headings if sums[heading]]
