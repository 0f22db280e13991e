import pytest

from tests.stories.flat_year import live_a_year


@pytest.mark.parametrize("seed", range(3))
def test_truthful_answers_give_every_copy_the_real_balances(seed, tmp_path):
    outcome = live_a_year(seed, tmp_path)
    assert outcome.is_right and outcome.questions > outcome.needless
