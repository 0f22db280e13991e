"""A program in a real pseudo-terminal, and the time until something shows on its screen."""

from __future__ import annotations

import fcntl
import os
import pty
import re
import select
import struct
import subprocess
import termios
import time
from collections.abc import Sequence
from pathlib import Path

import pyte

QUIET_SECONDS, BATCH_SECONDS, PATIENCE_SECONDS = 0.15, 1.0, 60.0


class Terminal:
    def __init__(self, command: Sequence[str], columns: int = 80, rows: int = 24) -> None:
        self.quiet_seconds = QUIET_SECONDS
        """How long the output must pause before the screen is read and the next key pressed."""
        self._master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))
        self._screen = pyte.Screen(columns, rows)
        self._stream = pyte.ByteStream(self._screen)
        env = {**os.environ, "TERM": "xterm-256color", "COLORTERM": "truecolor"}
        self._since = time.perf_counter()
        self._process = subprocess.Popen(command, stdin=slave, stdout=slave, stderr=slave, env=env)
        os.close(slave)

    def __enter__(self) -> Terminal:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.wait()
        os.close(self._master)

    def press(self, keys: str, *patterns: str) -> float:
        self._since = time.perf_counter()
        os.write(self._master, keys.encode())
        return self.until(*patterns)

    def until(self, *patterns: str) -> float:
        """Seconds from the start, or the last key, to the output that put all these on screen."""
        found = None
        while found is None:
            if time.perf_counter() - self._since > PATIENCE_SECONDS:
                raise TimeoutError(f"{patterns} never showed:\n" + "\n".join(self._screen.display))
            # Output is stamped as it comes and only then parsed, because parsing is slow.
            for arrival, output in self._batch():
                self._stream.feed(output)
                if found is None and self.shows(*patterns):
                    found = arrival - self._since
            if found is None and self._process.poll() is not None:
                raise EOFError("The program has ended:\n" + "\n".join(self._screen.display))
        return found

    def wait_for(self, *patterns: str) -> None:
        if not self.shows(*patterns):
            self.until(*patterns)

    def shows(self, *patterns: str) -> bool:
        """Whether the output read so far has all these on screen."""
        text = self.text
        return all(re.search(pattern, text) for pattern in patterns)

    @property
    def text(self) -> str:
        """The screen, with each run of spaces as one."""
        return re.sub(" +", " ", "\n".join(self._screen.display))

    def time_to_exit(self, keys: str) -> float:
        began = time.perf_counter()
        os.write(self._master, keys.encode())
        while self._process.poll() is None:
            self._read(0.005)
        return time.perf_counter() - began

    def peak_megabytes(self) -> float:
        status = Path(f"/proc/{self._process.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) / 1024

    def _batch(self) -> list[tuple[float, bytes]]:
        chunks, end = [], time.perf_counter() + BATCH_SECONDS
        while time.perf_counter() < end and (output := self._read(self.quiet_seconds)):
            chunks.append((time.perf_counter(), output))
        return chunks

    def _read(self, seconds: float) -> bytes:
        try:
            ready = select.select([self._master], [], [], seconds)[0]
            return os.read(self._master, 1 << 16) if ready else b""
        except OSError:  # The program has ended.
            return b""
