import random
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from ledger_tui.group import Group, library
from ledger_tui.model import member
from ledger_tui.model.money import currency_named

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test sees the user's groups, or writes into the checkout."""
    monkeypatch.setenv("LEDGER_TUI_HOME", str(tmp_path / "home"))
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "home"


@pytest.fixture
def seeded_ids(monkeypatch):
    """Ids break ties, so a seeded test repeats only if they do too."""
    monkeypatch.setattr(member, "os", SimpleNamespace(urandom=random.Random(0).randbytes))


@pytest.fixture
def trip():
    """A group in euros, with five members and no entries."""
    names = ["Ana", "Ben", "Cai", "Dan", "Eve"]
    path = library.publish(library.new_group("trip", currency_named("EUR"), names))
    with Group.open(path) as group:
        yield group
