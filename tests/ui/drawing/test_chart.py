from datetime import date

from textual.geometry import Size

from ledger_tui.model.money import currency_named
from ledger_tui.ui.drawing.chart import chart


def test_a_balance_holds_until_the_next_date_above_or_below_the_line():
    days = {1: 400, 11: -200, 16: 0, 20: 1}
    timeline = [(date(2020, 1, day), {"a": balance}) for day, balance in days.items()]
    lines = chart(timeline, ["a"], currency_named("JPY"), str.upper, Size(27, 3))
    assert [line.plain.rstrip() for line in lines[:2]] == [
        "A  ⣿⣿⣿⣿⣿⣿⣿⣿⣿⣿_________⣀  +1",
        "             ⠛⠛⠛⠛⠛",
    ]
