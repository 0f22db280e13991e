"""Invented files in the shapes that people bring, each with balances worked out beforehand."""

import json
from pathlib import Path

import pytest

from tests.formats.support import FILES, read, sheets

EXPECTED = json.loads((Path(__file__).parent / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_balances(name):
    assert sheets(read((FILES / name).read_bytes(), unit="whole").book) == EXPECTED[name]


def test_the_sheet_that_the_manual_offers():
    manual = (Path(__file__).parents[2] / "docs" / "formats.md").read_text(encoding="utf-8")
    sheet = manual.split("```csv\n")[1].split("```")[0]
    assert sheets(read(sheet).book) == {"": {"Ana": "150.00", "Ben": "-88.00", "Cai": "-62.00"}}
