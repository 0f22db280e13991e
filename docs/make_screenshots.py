"""Draw the pictures in the docs from the real app: `make screenshots`."""

import asyncio
import os
import re
import tempfile
from pathlib import Path

from ledger_tui.group.samples import DEMO
from ledger_tui.ui.app import LedgerApp

HERE = Path(__file__).parent
SMALL, LARGE = (80, 24), (160, 50)
PICTURES = {
    "main": (SMALL, []),
    "main-large": (LARGE, []),
    "settle": (SMALL, ["s"]),
    "expense": (SMALL, ["x", *"84.50", "enter", "d", "enter", *"Pizza"]),
}


async def draw(name: str, size: tuple[int, int], keys: list[str]) -> None:
    app = LedgerApp()
    app.session.open_sample(DEMO)
    async with app.run_test(size=size) as pilot:
        await pilot.press(*keys)
        await pilot.pause(2)  # For the stats and the plan.
        svg = app.export_screenshot(title="ledger-tui --demo")
    app.session.close()
    # The picture should fetch no font from anywhere.
    svg = re.sub(r"@font-face \{.*?\}", "", svg, flags=re.DOTALL)
    (HERE / f"{name}.svg").write_text(svg, encoding="utf-8")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["LEDGER_TUI_HOME"] = home
        for name, (size, keys) in PICTURES.items():
            asyncio.run(draw(name, size, keys))
