"""The app asks about a sheet that contradicts its headers."""

from pathlib import Path

import pytest

from tests.ui.driver import using

SETTLED = "Payer,Amount,Settled\nAna,30,no\nBen,10,yes\n"


@pytest.mark.parametrize(
    ("table", "question", "keys", "outcome"),
    [
        (SETTLED, "marks this row as repaid", "1", "Ana is owed 15.00"),
        (SETTLED, "To count every row in full, press 2", "2", "Ana is owed 10.00"),
        ("Item,Ana,Ben\nTea,8,0\n", "what each person paid", "1", "Ana is owed 4.00"),
        ("Payer,Amount\nAna,-30\nBen,-10\n", "Is spending negative", "", "Ana is owed 10.00"),
    ],
)
async def test_one_key_answers_the_question(table, question, keys, outcome):
    file = Path("bills.csv")
    file.write_text(table)
    async with using(offer=file) as user:
        await user.sees(question)
        if keys:
            await user.type(keys)
            await user.sees("The first rows, as read")
        await user.type("|")
        await user.sees("Import into bills?", outcome)
