"""Invented files in the shapes that people bring, each with balances worked out beforehand."""

import json
from pathlib import Path

import pytest

from tests.formats.support import FILES, read, sheets

EXPECTED = json.loads((Path(__file__).parent / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_balances(name):
    assert sheets(read((FILES / name).read_bytes(), unit="whole").book) == EXPECTED[name]
