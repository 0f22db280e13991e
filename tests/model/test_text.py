import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import clean_name, fold, fold_for_id, printable, visible
from tests.formats.support import read, sample

INVISIBLE = (
    "\u200e\u200f\u200b\u200c\u200d\u2060\u2063\u00ad\u034f\u061c\u180e\ufe0f\ufeff\u202e"
    "\u3164\u115f\uffa0\u2800\U000e0041\U000e0100\U0001d173"
)
ENGLAND, SCOTLAND = (
    "🏴" + "".join(chr(0xE0000 + ord(char)) for char in f"{code}\x7f")
    for code in ("gbeng", "gbsct")
)


def test_names_compare_without_case_spaces_or_unicode_form():
    assert fold("  ZOE\u0301 ") == fold("zoé") != fold("zoe")


def test_nothing_that_a_terminal_acts_on_survives():
    assert printable("a\x1b\x07\u202eb\nc") == "ab c"


@pytest.mark.parametrize("name", [*INVISIBLE, INVISIBLE, "\u200e \u200e", "\u0301"], ids=ascii)
def test_a_name_that_cannot_be_seen_is_refused(name):
    with pytest.raises(LedgerError, match="A name is needed"):
        clean_name(name)


@pytest.mark.parametrize("char", INVISIBLE, ids=ascii)
@pytest.mark.parametrize("name", ["Ana", "Аня", "דנה", "安娜"])
def test_an_invisible_character_makes_no_second_name(name, char):
    assert fold(name + char) == fold(char + name) == fold(name)


def test_nor_does_one_inside_a_name():
    assert fold("A\u200dn\u00ada") == fold("Zoe\u200e\u0301").replace("zoé", "ana") == "ana"


@pytest.mark.parametrize(
    "name",
    ["👩\u200d💻", "❤\ufe0f\u200d🔥", "1\ufe0f\u20e3", "علی\u200cرضا", "അവന്\u200d", ENGLAND],
    ids=ascii,
)
def test_emoji_and_scripts_keep_the_joiners_that_they_need(name):
    assert clean_name(name) == visible(name + "\u200e") == name


def test_names_that_look_different_stay_different():
    assert fold(ENGLAND) != fold(SCOTLAND)
    assert fold("👩\u200d💻") != fold("👩💻")


def test_the_form_for_ids_keeps_what_it_always_kept():
    assert fold_for_id(" Café  ❤\ufe0f\u200e\u200b") == "café ❤\ufe0f\u200e"


@given(st.text(INVISIBLE + "aé ❤🏴ع्", max_size=8))
def test_a_name_as_it_is_stored_is_found_by_the_name_as_it_was_typed(text):
    assert fold(visible(text)) == fold(text)


@pytest.mark.parametrize(
    ("file", "note", "first_id"),
    [
        ("loans.csv", "Train", "34198fd9d4bb84de3f44669820166d89"),
        ("splitwise.csv", "Rent", "91b7f65ec9dda0e60cb03d86f996c100"),
        ("spliit.json", "Campsite", "3589c48a07e173956dc8af9ee60112a0"),
        ("ihatemoney.csv", "Firewood", "1e481b1c746ab443eed4ca087367e1aa"),
    ],
)
def test_imported_rows_keep_the_ids_that_the_first_release_gave_them(file, note, first_id):
    """A reader must make its ids with `fold_for_id`, or a second import would add rows again."""
    text = sample(file).replace(note, f"{note} ❤\ufe0f\u200e").replace("Björn", "Björn\u200e")
    assert [each.id for each in read(text).book.entries if note in each.note] == [first_id]
