import pytest

from ledger_tui.model.wording.sentences import set_count


@pytest.mark.parametrize(
    ("value", "exact", "shown"),
    [
        (1234, True, "1,234"),
        (12, False, "≈12"),
        (123456, False, "≈1.2e5"),
        (2**100, True, "1.26…e30"),
        (2**5000, False, "≈1.4e1505"),
    ],
    ids=range(5),
)
def test_an_estimate_never_looks_like_a_count(value, exact, shown):
    assert set_count(value, exact) == shown
