"""A group's members settle what a sheet's own cells cannot: who is a person."""

import pytest

from ledger_tui.group import Group
from ledger_tui.model.books.findings import FormatError
from tests.formats.support import ids, read
from tests.ledger import balances, member

FLAGGED = "Item,Payer,Amount,Ana,Ben,Cai,Scanned\na,Ana,30,x,x,x,x\nb,Ben,8,,,x,\n"
STATEMENT = (
    "Date,Name,Description,Amount\n2026-06-13,Corner Shop,card,12.00\n"
    "2026-06-14,City Trams,card,3.00\n2026-06-15,Ben,transfer,6.00\n"
)


@pytest.fixture
def blank(tmp_path):
    with Group.blank(tmp_path / "flat") as group:
        yield group


@pytest.fixture
def flat(blank):
    take(blank, "name,balance\nAna,0\nBen,0\nCai,0\n")
    return blank


def take(group, table, **options):
    return group.imports.carry_out(group.imports.preview(read(table, **options)))


def answers(group, table):
    """The roles that each remedy of the refusal gives."""
    with pytest.raises(FormatError) as caught:
        take(group, table)
    remedies = caught.value.finding.remedies
    return [tuple((each.role, header) for header in each.headers) for each in remedies]


def test_a_column_ticked_like_a_persons_is_asked_about(flat):
    ignore, _ = answers(flat, FLAGGED)
    assert ignore == (("ignore", "Scanned"),)
    take(flat, FLAGGED, columns=ignore)
    assert balances(flat) == {"Ana": "20.00", "Ben": "-2.00", "Cai": "-18.00"}
    assert answers(flat, FLAGGED)[0] == ignore


def test_a_newcomer_who_is_confirmed_gets_the_same_ids(flat):
    table = FLAGGED.replace("Scanned", "Dev")
    _, confirm = answers(flat, table)
    assert ids(take(flat, table, columns=confirm).reading) == ids(read(table))
    assert balances(flat)["Dev"] == "-7.50"
    flat.members.rename(member(flat, "Dev"), "Devi")
    assert take(flat, table.replace("a,Ana", "c,Ana")).new_entries == 1


def test_a_sheet_that_has_only_grown_may_gain_a_person(flat):
    take(flat, "Item,Payer,Amount,Ana,Ben\na,Ana,30,x,x\n")
    take(flat, "Item,Payer,Amount,Ana,Ben,Dev\na,Ana,30,x,x,\nb,Ben,8,,x,x\n")
    assert balances(flat)["Dev"] == "-4.00"


def test_a_sheet_with_a_new_payer_shows_that_the_group_lacks_people(flat):
    table = "Payer,Amount,Ana,Eve,Dev\nAna,30,x,x,x\nEve,8,x,x,\n"
    assert [each.name for each in take(flat, table).new_members] == ["Eve", "Dev"]


def test_names_that_are_mostly_strangers_may_be_shops(flat):
    [confirm] = answers(flat, STATEMENT)
    assert confirm == (("payer", "Name"),)
    assert ids(take(flat, STATEMENT, columns=confirm).reading) == ids(read(STATEMENT))


@pytest.mark.parametrize(
    "table",
    [
        STATEMENT.replace("Corner Shop", "Ana"),
        STATEMENT.replace("Corner Shop", "Ben"),
        STATEMENT.replace("Name", "Paid by"),
        STATEMENT + "2026-06-16,Ana,tea,1\n2026-06-16,Dev,bus,1\n",
        "Date,Name,Amount,For\n2026-06-13,Dev,12,Eve\n2026-06-14,Eve,3,Dev\n",
    ],
)
def test_payers_who_cannot_be_shops_or_are_known_need_no_question(flat, table):
    assert take(flat, table).new_members


@pytest.mark.parametrize("table", [FLAGGED, STATEMENT])
def test_a_group_with_no_members_has_nothing_to_go_by(blank, table):
    assert take(blank, table).new_entries
