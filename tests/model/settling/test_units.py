import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.money import currency_named
from ledger_tui.model.settling.units import round_units, usual_unit


@pytest.mark.parametrize(
    ("code", "debt", "usual", "units"),
    [
        ("EUR", 43_87, "1.00", "0.05 1.00 5.00 10.00"),
        ("EUR", 2_37, "0.10", "0.05 0.10 1.00"),
        ("EUR", 43_00, "1.00", "5.00 10.00"),
        ("EUR", 4_387_11, "1.00", "0.05 1.00 5.00 10.00 100.00"),
        ("", 43_87, "1.00", "0.05 1.00 5.00 10.00"),
        ("JPY", 4_387, "100", "10 100 500 1000"),
        ("HUF", 14_387_00, "100.00", "10.00 100.00 500.00 1000.00"),
        ("INR", 1_387_50, "10.00", "1.00 10.00 50.00 100.00"),
        ("VND", 438_711, "1000", "100 1000 5000 10000"),
        ("KWD", 43_871, "1.000", "0.050 1.000 5.000 10.000"),
        ("EUR", 3, "0.01", ""),
    ],
)
def test_units_suit_the_currency_and_the_debts(code, debt, usual, units):
    currency, nets = currency_named(code), {"Ana": debt, "Ben": -debt}
    assert currency.plain(usual_unit(currency, nets)) == usual
    assert [currency.plain(unit) for unit in round_units(currency, nets)] == units.split()


@given(st.sampled_from(["EUR", "JPY", "BTC", "IDR"]), st.lists(st.integers(1, 10**12), max_size=5))
def test_every_unit_changes_a_balance_and_the_usual_one_is_small_beside_the_debts(code, debts):
    currency, nets = currency_named(code), dict(enumerate([*debts, -sum(debts)] if debts else []))
    for unit in round_units(currency, nets):
        assert any(net % unit for net in nets.values()) and unit <= sum(debts)
    assert 1 <= usual_unit(currency, nets) <= max(sum(debts) // 4, 1)
