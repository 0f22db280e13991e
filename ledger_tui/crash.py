"""A crash report that is safe to paste into a public bug tracker."""

import platform
import traceback
from pathlib import Path

from ledger_tui import __version__


def crash_report(error: BaseException) -> str:
    """Where it failed, without the error's message or any variable: those may hold the ledger."""
    frames = [
        f"  {'/'.join(Path(frame.filename).parts[-3:])}:{frame.lineno} in {frame.name}"
        for frame in traceback.extract_tb(error.__traceback__)
    ]
    return "\n".join(
        [
            f"ledger-tui {__version__} stopped on a bug (Python {platform.python_version()}).",
            "Every change that it confirmed is saved. This report holds none of your data.",
            *frames,
            type(error).__name__,
        ]
    )
