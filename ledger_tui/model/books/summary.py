"""What a group spent. Only expenses count: a loan or a payment moves money but spends none."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Summary:
    total: int
    paid: dict[str, int]
    shares: dict[str, int]
    by_category: dict[str, int]
    """The largest first; entries with no category are under the empty text."""
    by_month: dict[str, int]
    """By `YYYY-MM`, the oldest first."""
