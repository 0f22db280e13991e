"""The installed command, as a process in a pseudo-terminal."""

import os
import select
import signal
import subprocess
from contextlib import contextmanager
from random import Random

import pytest

from tests.ledger import COMMAND, balances, run_process

termios = pytest.importorskip("termios", reason="Windows has no pseudo-terminals")
pty = pytest.importorskip("pty")

_PATIENCE_SECONDS = 120


class Terminal:
    def __init__(self, process, master):
        self.process, self._master = process, master

    @property
    def echoes(self):
        return bool(termios.tcgetattr(self._master)[3] & termios.ECHO)

    def type(self, keys, until):
        os.write(self._master, keys.encode())
        output = b""
        while until.encode() not in output:
            assert select.select([self._master], [], [], _PATIENCE_SECONDS)[0], until
            output += os.read(self._master, 1 << 16)


@contextmanager
def app(*arguments):
    master, slave = pty.openpty()
    termios.tcsetwinsize(slave, (24, 80))
    with subprocess.Popen(
        [*COMMAND, *arguments], stdin=slave, stdout=slave, stderr=slave
    ) as process:
        try:
            terminal = Terminal(process, master)
            terminal.type("", until="Members")
            yield terminal
        finally:
            process.kill()
            os.close(master)
            os.close(slave)


def test_two_apps_see_each_other_and_a_kill_loses_nothing_that_was_shown(trip):
    with app("trip") as one, app("trip") as other:
        one.type("lBen\rAna\r10\rlunch\r", until="Saved")
        other.type("", until="lunch")
        other.type("lEve\rDan\r5\rtram\r", until="Saved")
    assert balances(trip) == {"Ben": "10.00", "Ana": "-10.00", "Eve": "5.00", "Dan": "-5.00"}


def test_quitting_in_mid_search_ends_the_process_cleanly(tmp_path):
    chance = Random(1)
    amounts = [chance.randint(-(10**7), 10**7) for _ in range(199)]
    rows = (f"P{row},{amount}\n" for row, amount in enumerate([*amounts, -sum(amounts)]))
    (tmp_path / "club.csv").write_text("name,balance\n" + "".join(rows))
    run_process("import", "club.csv", "club")
    with app("club") as club:
        club.type("s", until="Searching")
        club.type("q", until="\x1b[?1049l")  # The terminal's own screen is back.
        assert club.process.wait(_PATIENCE_SECONDS) == 0


def test_without_a_terminal_the_app_says_so(trip):
    done = run_process("trip", stdin=subprocess.DEVNULL)
    assert done.returncode == 1 and "needs a terminal" in done.stderr


def test_a_paste_with_an_escape_sequence_stays_in_the_note(trip):
    with app("trip") as one:
        one.type("lBen\rAna\r10\r\x1b[200~x\x1b[31m\ruu\x1b[201~\r", until="Saved")
    assert balances(trip) == {"Ben": "10.00", "Ana": "-10.00"}
    assert trip.records.entries(trip.standing)[0].note == "x uu"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_restores_the_terminal_and_removes_the_demo(tmp_path, monkeypatch, number):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    with app("--demo") as demo:
        assert list(tmp_path.glob("ledger-tui-*")) and not demo.echoes
        demo.process.send_signal(number)
        demo.type("", until="\x1b[?1049l")
        assert demo.process.wait(_PATIENCE_SECONDS) == 128 + number
        assert demo.echoes and not list(tmp_path.glob("ledger-tui-*"))


def test_two_copies_sync_by_themselves_and_quitting_sends_the_last_change(
    trip, tmp_path, monkeypatch
):
    run_process("sync", "trip", "box", "--as", "Ana")
    with app("trip") as anas:
        monkeypatch.setenv("LEDGER_TUI_HOME", str(tmp_path / "bens"))
        run_process("sync", "trip", "box", "--as", "Ben")
        with app("trip") as bens:
            anas.type("lAna\rBen\r10\rlunch\r", until="Saved")
            bens.type("", until="From Ana")
            bens.type("lEve\rDan\r5\rtram\rq", until="\x1b[?1049l")
            assert bens.process.wait(_PATIENCE_SECONDS) == 0
            anas.type("", until="From Ben")
    assert balances(trip) == {"Ana": "10.00", "Ben": "-10.00", "Eve": "5.00", "Dan": "-5.00"}
