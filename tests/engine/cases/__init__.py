"""Solver inputs with known answers. Each file's "about" says how to read it."""

import json
from pathlib import Path
from typing import Any

Case = dict[str, Any]


def _load(name: str) -> list[Case]:
    cases: list[Case] = json.loads(Path(__file__).with_name(name).read_bytes())["cases"]
    return cases


PAPER_CASES = _load("paper.json")
LARGE_CASES = _load("large.json")
