from ledger_tui.group import Group
from tests.storage.file.test_bad_files import execute
from tests.storage.test_migrations import fixture


def test_an_older_files_notes_are_found_without_their_accents():
    path = fixture("version-2")
    execute(path, "UPDATE entries SET note = 'Łódź', search = 'łódź' WHERE note = 'yen'")
    with Group.open(path) as group:
        assert [each.note for each in group.records.all_entries("lodz")] == ["Łódź"]
