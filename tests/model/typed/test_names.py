import pytest

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_names import NameLookup, completions, names_in, people_from
from tests.model.support import standing_of


def test_a_full_name_is_not_completed_to_a_longer_one():
    standing = standing_of("Ana", "Anabel")
    assert completions("an", standing) == ["Ana", "Anabel"]
    assert completions("ana", standing) == ["Ana"]


def test_commas_in_amounts_and_names_separate_nothing():
    typed = people_from("Ana=12,50, Smith, J.=3,-,Ben\nCai", standing_of("Ana", "Smith, J."))
    assert typed == [("Ana", "12,50"), ("Smith, J.", "3,-"), ("Ben", ""), ("Cai", "")]


def test_several_names_at_once():
    text = "Dora\r\nEli,Mary Ann; \u200e ;\tFay\u200e\n\ndora,"
    assert names_in(text) == ["Dora", "Eli", "Mary Ann", "Fay"]


def test_nobody_joins_for_an_invisible_character_or_with_a_line_break():
    lookup = NameLookup(standing_of(), lambda _: True)
    assert lookup.member("Ana\u200e", "payers").id == "Ana"
    assert lookup.member("Dora\u200e", "payers").name == "Dora"
    for text in ("\u200e", "Eli\nFay"):
        with pytest.raises(LedgerError):
            lookup.member(text, "payers")
    assert list(lookup.newcomers) == ["dora"]


def test_members_of_an_older_group_who_look_alike_are_still_told_apart():
    names = ("Ana", "Ana\u200e", "\u200e")
    lookup = NameLookup(standing_of(*names), lambda _: False)
    assert tuple(lookup.member(name, "payers").id for name in names) == names
