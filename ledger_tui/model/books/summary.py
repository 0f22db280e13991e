"""What a group spent in one currency. Loans and payments move money, but spend none."""

from typing import NamedTuple

from ledger_tui.model.money import Currency


class Summary(NamedTuple):
    currency: Currency
    total: int
    paid: dict[str, int]
    shares: dict[str, int]
    by_category: dict[str, int]
    """The largest first; entries with no category are under the empty text."""
    shares_by_category: dict[str, dict[str, int]]
    by_month: dict[str, int]
    """By `YYYY-MM`, the oldest first."""
    games: dict[str, int]
    """What each player won or lost, the biggest winner first. It is no part of the spending."""

    @property
    def is_empty(self) -> bool:
        return not (self.by_month or self.games)
