"""Draw the pictures in the docs from the real app and its page: `make screenshots`."""

import asyncio
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from textual.pilot import Pilot

from ledger_tui.group import Group
from ledger_tui.group.samples import DEMO, copy_sample
from ledger_tui.ui.app import LedgerApp
from ledger_tui.workflows.exporting import file_of, save_text

HERE = Path(__file__).parent
TERMINAL, PHONE = (80, 24), (390, 1266)
KEYS = {
    "main": [],
    "expense": ["x", *"84.50", "enter", "d", "enter", *"Pizza"],
    "structure": ["z"],
    "drawing": ["z", "z"],
    "settle": ["s"],
}
LARGER = {"drawing": (108, 30), "settle": (120, 35)}
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
BROWSER_FLAGS = [
    "--headless",
    "--hide-scrollbars",
    "--disable-lcd-text",
    "--disable-gpu",
    "--no-first-run",
    "--disable-sync",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
]


async def wait_for_jobs(pilot: Pilot[None]) -> None:
    """Until the counts, the plan and the offers are all on screen."""
    await pilot.pause(0.5)
    while any(thread.name == "job" for thread in threading.enumerate()):
        await pilot.pause(0.5)


async def draw_screen(name: str, keys: list[str]) -> None:
    app = LedgerApp()
    app.session.open_sample(DEMO)
    async with app.run_test(size=LARGER.get(name, TERMINAL)) as pilot:
        await wait_for_jobs(pilot)
        for key in keys:
            await pilot.press(key)
            await wait_for_jobs(pilot)
        svg = app.export_screenshot(title="ledger-tui --demo")
    app.session.close()
    # The picture should fetch no font from anywhere.
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    (HERE / f"{name}.svg").write_text(svg, encoding="utf-8")


def draw_page(browser: str, folder: Path) -> None:
    with Group.open(copy_sample(DEMO, folder)) as group:
        save_text(folder / "page.html", file_of(group, "html").pieces)
    # Chromium will not make a window as narrow as a phone, so a frame sets the width.
    width, height = PHONE
    phone = folder / "phone.html"
    frame = f'<iframe src="page.html" width="{width}" height="{height}" style="border:0"></iframe>'
    phone.write_text(f'<body style="margin:0">{frame}', encoding="utf-8")
    flags = [*BROWSER_FLAGS, f"--user-data-dir={folder / 'browser'}"]
    if sys.platform != "win32" and os.geteuid() == 0:
        flags.append("--no-sandbox")  # As root, Chromium does not start without this.
    flags += [f"--window-size={width},{height}", f"--screenshot={HERE / 'page.png'}"]
    subprocess.run([browser, *flags, phone.as_uri()], check=True, capture_output=True, timeout=120)


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ["LEDGER_TUI_HOME"] = home
        for name, keys in KEYS.items():
            asyncio.run(draw_screen(name, keys))
        if not (browser := next(filter(None, map(shutil.which, BROWSERS)), None)):
            sys.exit("page.png was not drawn: it needs Chromium or Chrome on the PATH.")
        draw_page(browser, Path(home))


if __name__ == "__main__":
    main()
