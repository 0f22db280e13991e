"""Every released format opens, unchanged or through its migrations."""

import contextlib
import json
import shutil
import sqlite3
from pathlib import Path

import pytest
import time_machine

from ledger_tui.group import Group, joining
from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.errors import LedgerError
from ledger_tui.storage.tables import migrations, schema
from tests.ledger import answer, balances, contents, lend, member, shown_plan, spoken
from tests.storage.file.test_bad_files import execute

FIXTURES = Path(__file__).parents[1] / "fixtures"


def fixture(name):
    return Path(shutil.copy(FIXTURES / f"{name}.sqlite", Path.cwd()))


@pytest.fixture
def version_1():
    return fixture("version-1")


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
        assert group.history.redo().summary == "Ana lent Ben 9.00 EUR (undone)"
        changes = group.records.log.changes(group.standing)
        (deletion,) = (change for change in changes if change.summary.startswith("Deleted"))
        assert group.records.deleted_by(deletion).note == "deleted"
        while group.records.log.next_undo():
            group.history.undo()
        assert (group.standing.entry_count, balances(group)) == (0, {})


def test_a_version_1_file_is_backed_up_and_keeps_its_plan(version_1):
    with contextlib.closing(sqlite3.connect(version_1)) as sql:
        before, plans = list(sql.iterdump()), dict(sql.execute("SELECT currency, lines FROM plans"))
    with Group.open(version_1) as group:
        shown = [line[1:] for line in json.loads(plans["EUR"]) if line[3]]
        assert [list(line[1:]) for line in shown_plan(group).lines] == shown != []
    with contextlib.closing(sqlite3.connect(f"{version_1}.v1.bak")) as sql:
        assert list(sql.iterdump()) == before


def test_a_read_only_version_1_file_opens_and_stays_as_it_is(version_1):
    version_1.chmod(0o400)
    before = version_1.read_bytes()
    with Group.open(version_1) as group:
        assert balances(group)["Ben"] == "39.31"
        with pytest.raises(LedgerError, match="read-only"):
            lend(group, "Ana", "Ben", "1")
    assert list(Path.cwd().iterdir()) == [version_1] and version_1.read_bytes() == before


def test_a_version_1_file_whose_totals_are_wrong_is_not_migrated(version_1):
    execute(version_1, "UPDATE parts SET paid = paid + 1, share = share - 1")
    before = version_1.read_bytes()
    with pytest.raises(LedgerError, match="damaged"):
        Group.open(version_1)
    assert list(Path.cwd().iterdir()) == [version_1] and version_1.read_bytes() == before


def test_copies_that_parted_under_version_1_merge():
    paths = fixture("version-1-parted-here"), fixture("version-1-parted-there")
    untouched = paths[1].read_bytes()
    with Group.open(paths[0]) as here:
        here.copies.take_in_file(paths[1])
        assert paths[1].read_bytes() == untouched
        notes = {entry.note for entry in here.records.all_entries()}
        assert notes == {"kept", "edited in both", "new here", "new there"}
        assert balances(here)["Dan"] == "160.00"
        (conflict,) = here.records.conflicts()
        assert {side.value.total for side in conflict.sides} == {1600, 6400}
        with Group.open(paths[1]) as there:
            there.copies.take_in_file(paths[0])
            assert contents(there) == contents(here)


def test_a_version_2_group_opens_whole():
    with Group.open(fixture("version-2")) as group:
        group.verify(in_full=True)
        now, entries = group.standing, group.records.all_entries()
        owing = {"Ana": "-118.73", "Ben": "-61.27"}
        assert balances(group) == {**owing, "Zoé [/]": "55.00", "John": "125.00"}
        assert spoken(group, shown_plan(group).lines) == ["Ana>John 180.00", "John>Zoé [/] 55.00"]
        assert {Kind.GAME, Kind.CONVERSION, Kind.ROUNDING} < {entry.kind for entry in entries}
        assert [item.label for item in entries[1].terms.items] == ["", "wine"]
        assert (member(group, "Jon").name, str(member(group, "Ben").weight)) == ("John", "0.5")
        assert member(group, "Zoé [/]").pay_to == (("iban", "DE89370400440532013000"),)
        assert [str(rule.next_date) for rule in now.rules] == ["None", "2262-01-01"]
        assert [side.value.total for side in group.records.conflicts()[0].sides] == [1700, 1600]
        assert group.history.redo().summary == "Ana lent Ben 9.00 EUR (undone)"
        while group.records.log.next_undo():
            group.history.undo()
        assert [entry.note for entry in group.records.all_entries()] == ["yen"]  # The other copy's.


def test_a_version_1_folder_gives_the_same_group():
    path, _ = joining.join("joined", FIXTURES / "folder-1")
    with Group.open(path) as joined, Group.open(fixture("version-2")) as group:
        assert contents(joined) == contents(group)


@time_machine.travel("2026-03-02 13:00")
def test_a_version_3_group_and_its_folder_open_whole():
    path, _ = joining.join("joined", FIXTURES / "folder-2")
    with Group.open(path) as joined, Group.open(fixture("version-3")) as group:
        group.verify(in_full=True)
        assert contents(joined) == contents(group)
        assert balances(group) == {"Ana": "1360.00", "Ben": "-370.00", "Cai": "-990.00"}
        assert [period.terms.amount for period in group.standing.rules[0].periods] == [90000, 96000]
        assert spoken(group, shown_plan(group).lines) == ["Ben>Ana 450.00", "Cai>Ana 950.00"]
        answer(group, "One bill: keep Ben")  # The pizza. The payment was answered already.
        assert (balances(group)["Ben"], group.questions.open()) == ("-410.00", [])


@pytest.mark.parametrize("name", ["version-1", "version-2", "version-3"])
def test_every_released_file_comes_to_the_tables_of_a_new_one(trip, name):
    def tables(path):
        Group.open(path).close()
        with contextlib.closing(sqlite3.connect(path)) as sql:
            return sorted(sql.execute("SELECT name, sql FROM sqlite_master"))

    assert tables(fixture(name)) == tables(trip.path)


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
