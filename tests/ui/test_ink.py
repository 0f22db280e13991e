import re

import pytest
from rich.cells import cell_len

from ledger_tui.ui.drawing.ink import without_middle


@pytest.mark.parametrize(
    ("news", "amount"),
    [
        ("Deleted: Dan paid 14.60 EUR (Train home) · u undoes", "14.60"),
        ("Saved: 田中 1,234,567.89 EUR for the deposit on the flat by the river", "1,234,567.89"),
    ],
)
def test_shortened_news_shows_an_amount_whole_or_not_at_all(news, amount):
    seen = set()
    for width in range(3, cell_len(news) + 1):
        short = without_middle(news, width)
        assert cell_len(short) <= width
        assert short.endswith(news[-1])
        seen.update(re.findall(r"[\d.,]+", short))
    assert seen == {amount}
