"""Every released format opens, unchanged or through its migrations."""

import shutil
from pathlib import Path

import pytest

from ledger_tui.group import Group
from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage.tables import migrations, schema
from tests.ledger import balances, lend, member, shown_plan, spoken


@pytest.fixture
def version_1(tmp_path):
    return Path(shutil.copy(Path(__file__).parents[1] / "fixtures/version-1.sqlite", tmp_path))


def test_a_version_1_group_opens_whole(version_1):
    with Group.open(version_1) as group:
        entries = group.records.all_entries()
        assert {entry.kind for entry in entries} == set(list(Kind)[:5])
        assert {entry.as_typed().split for entry in entries} == set(Split) - {Split.ITEMS}
        assert [str(each.terms.rate) for each in entries if each.note == "toll"] == ["1.0725"]
        assert member(group, "Dan").left
        assert balances(group) == {"Ana": "-6.62", "Ben": "39.31", "Zoé [/]": "-32.69"}
        assert balances(group, "JPY") == {"Ana": "-1500", "田中": "1500"}
        assert balances(group, "KWD") == {"Ana": "1.234", "Ben": "-1.234"}
        assert spoken(group, shown_plan(group).lines) == ["Ana>Ben 6.62", "Zoé [/]>Ben 32.69"]


def test_a_version_1_history_can_be_walked_to_its_start(version_1):
    with Group.open(version_1) as group:
        assert group.redo().summary == "Ana lent Ben 9.00 EUR (undone)"
        changes = group.records.changes(group.standing)
        (deletion,) = (change for change in changes if change.summary.startswith("Deleted"))
        assert group.records.deleted_by(deletion).note == "deleted"
        while group.records.next_undo():
            group.undo()
        assert (group.standing.entry_count, balances(group)) == (0, {})


def pretend_upgrade(monkeypatch, *statements):
    def migrate(sql):
        for statement in statements:
            sql.execute(statement)

    monkeypatch.setattr(migrations, "MIGRATIONS", {schema.FORMAT_VERSION: migrate})
    monkeypatch.setattr(schema, "FORMAT_VERSION", schema.FORMAT_VERSION + 1)


def test_a_migration_backs_the_file_up_first(trip, monkeypatch):
    lend(trip, "Ana", "Ben", "1")
    with monkeypatch.context() as later:
        pretend_upgrade(later, "UPDATE versions SET value = upper(value) WHERE key LIKE '%/name'")
        with Group.open(trip.path) as upgraded:
            assert balances(upgraded) == {"ANA": "1.00", "BEN": "-1.00"}
    with Group.open(Path(f"{trip.path}.v{schema.FORMAT_VERSION}.bak")) as backup:
        assert balances(backup) == {"Ana": "1.00", "Ben": "-1.00"}
    with pytest.raises(LedgerError, match="newer version"):
        lend(trip, "Ana", "Ben", "1")


def test_a_migration_that_fails_changes_nothing(trip, monkeypatch):
    before = trip.path.read_bytes()
    pretend_upgrade(monkeypatch, "DELETE FROM versions", "NOT SQL")
    with pytest.raises(LedgerError):
        Group.open(trip.path)
    assert trip.path.read_bytes() == before
