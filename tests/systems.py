"""Marks for the tests that only some operating systems can run, each with its reason."""

import sys

import pytest


def _not_on_windows(reason):
    return pytest.mark.skipif(sys.platform == "win32", reason=f"Windows {reason}")


posix_locks = _not_on_windows("keeps a process's locks when it closes another handle")
posix_modes = _not_on_windows("has no permission bits, and ignores read-only on a folder")
moves_open_files = _not_on_windows("does not let an open file be moved, replaced or deleted")
windows_only = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows' own file locks")
