"""Living with HiGHS: a host program may use it too, and it may fail."""

from concurrent.futures import ThreadPoolExecutor
from math import inf

import highspy
import numpy as np
import pytest

from ledger_tui.engine.budget import Budget
from ledger_tui.engine.search.linear_program import LinearProgram


def solve_ours():
    """Three members of one kind, and a circle that takes two of them."""
    program = LinearProgram(np.array([3]), Budget(inf))
    program.add(np.array([1]), np.array([1]), np.array([0]), np.array([2]))
    return [column.tolist() for column in program.solve()]


def solve_the_hosts():
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 3)
    highs.addVariable(0, 4)
    return highs.run()


@pytest.mark.parametrize("order", [1, -1], ids=["ours first", "the host's first"])
def test_a_host_program_keeps_its_own_thread_setting(order):
    with ThreadPoolExecutor(1) as host:
        answers = [host.submit(solve).result() for solve in [solve_ours, solve_the_hosts][::order]]
    assert answers[::order] == [[[0.5], [1.5]], highspy.HighsStatus.kOk]


def test_the_answer_of_a_failed_run_is_not_used(monkeypatch):
    run = highspy.Highs.run

    def run_and_fail(highs):
        run(highs)
        return highspy.HighsStatus.kError

    monkeypatch.setattr(highspy.Highs, "run", run_and_fail)
    assert solve_ours() == [[0], [0]]
