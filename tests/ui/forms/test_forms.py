from pathlib import Path

import pytest
from textual import events

from ledger_tui.group import Group, library
from tests.ledger import balances, lend, member, paper_example, shares, spend
from tests.ui.driver import using


def newest(group):
    group.refresh()
    return group.records.entries(group.standing)[0]


REFUSALS = [
    ("lAna|ana|", "Borrower Ana It takes two different people."),
    ("lAna|Ben|0|", "Amount 0 The amount must be more than"),
    ("lAna|Ben|-5|", "Amount -5 The amount must be more than"),
    ("lAna|Ben|1.0055|", "Amount 1.0055 EUR has at most 2 decimals."),
    ("lAna|Ben|5|<tab>soon|", "Date soon “soon” is not a date"),
    ("l<ctrl+s>", "Lender A name is needed."),
    ("m ANA |", "ANA Ana is already a member."),
    ("x9|Ana|<tab><tab>*|", "Tick at least one member."),
]


async def test_an_error_stands_beside_its_field_and_keeps_what_was_typed(trip):
    async with using(trip) as user:
        for keys, line in REFUSALS:
            await user.type(f"<escape>{keys}")
            await user.sees(line)
    trip.refresh()
    assert trip.standing.revision == 0


async def test_names_complete_but_a_full_name_is_taken_as_typed(trip):
    trip.members.add(["Al B"])
    trip.members.add(["Al"])
    async with using(trip) as user:
        await user.type("lal|c|90/3+4")
        await user.sees("= 34.00 EUR")
        await user.type("||")
    assert balances(trip) == {"Al": "34.00", "Cai": "-34.00"}


async def test_an_unknown_name_joins_only_when_confirmed_and_saved(trip):
    async with using(trip) as user:
        await user.type("lFay|")
        await user.sees("Fay is not a member.")
        await user.type("|<escape>lGus||Ana|5||")
    assert balances(trip) == {"Gus": "5.00", "Ana": "-5.00"}
    assert not trip.standing.find("Fay")


async def test_a_paste_keeps_its_place_among_the_keys(trip):
    async with using(trip) as user:
        await user.type("pAna|Ben|")
        user.app.post_message(events.Paste("12,50\n"))
        await user.type("|quds|")
    assert (newest(trip).total, newest(trip).note) == (1250, "quds")


async def test_a_failed_write_keeps_what_was_typed_and_shows_nothing_unsaved(trip):
    async with using(trip) as user:
        trip.path.chmod(0o400)
        await user.type("lAna|Ben|5|tram|")
        await user.sees("Nothing was saved", "Note tram")
        assert user.app.session.group.standing.entry_count == 0
        trip.path.chmod(0o600)
        await user.type("|")
        await user.sees("Ana lent Ben 5.00 tram")


async def test_an_even_bill_is_the_amount_the_payer_a_note_and_enter(trip):
    async with using(trip) as user:
        await user.type("x50")
        await user.sees("✓ Eve 10.00")
        await user.type("|b|pizza|")
    assert balances(trip)["Ben"] == "40.00"


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("<tab>*b d ", {"Ben": "30.00", "Dan": "30.00"}),
        ("<tab>*2<down>1", {"Ana": "40.00", "Ben": "20.00"}),
        ("p<tab>25e75", {"Ana": "15.00", "Eve": "45.00"}),
        ("<left><tab>*10,01c ", {"Ana": "10.01", "Cai": "49.99"}),
    ],
)
async def test_each_split_is_saved_and_reopens_unchanged(trip, keys, expected):
    async with using(trip) as user:
        await user.type(f"x60|a=20, b|<tab>{keys}<ctrl+s>")
        saved = newest(trip)
        assert shares(trip, saved) == expected
        await user.type("e")
        await user.sees("Paid by Ana=20.00, Ben=40.00", f"● {saved.as_typed().split}")
        await user.type("||note|")
    assert (newest(trip).parts, newest(trip).terms) == (saved.parts, saved.terms)


async def test_a_split_that_does_not_add_up_says_by_how_much(trip):
    async with using(trip) as user:
        await user.type("x60|a|<tab><left><tab>25<down>30")
        await user.sees("5.00 short of 60.00")


async def test_enter_on_an_uneven_split_goes_on_to_its_values(trip):
    async with using(trip) as user:
        await user.type("x60|a|<tab>s|6|||||")
    assert shares(trip, newest(trip))["Ana"] == "36.00"


@pytest.mark.parametrize(("keys", "code"), [("|", "EUR"), ("<backspace>|", "CHF")])
async def test_the_last_rate_is_offered_again(trip, keys, code):
    lend(trip, "Ana", "Ben", "40", currency="CHF", rate="1.07")
    async with using(trip) as user:
        await user.type("lCai|Dan|100 chf||")
        await user.sees("Rate 1.07 As last time.")
        await user.type(keys)
    assert balances(trip, code)["Cai"] == {"EUR": "107.00", "CHF": "100.00"}[code]


async def test_an_edit_previews_the_odd_cent_where_it_is(trip):
    spend(trip, "1", "Ana", "Ana, Ben, Cai", date="2030-01-01")
    for _ in range(3):
        spend(trip, "0.01", "Ana", "Ana, Ben")
    async with using(trip) as user:
        await user.type("e")
        await user.sees("Ana 0.34", "Cai 0.33")


async def test_calling_it_even_previews_both_balances_first(trip):
    paper_example(trip)
    async with using(trip) as user:
        await user.type("fAna|Ben|")
        await user.sees("Ana owes 10.00 → owes 5.00", "Ben is owed 5.00 → settled")
        assert "Ben" in balances(trip)
        await user.type("|")
    assert "Ben" not in balances(trip)


async def test_an_import_completes_its_path_and_waits_for_the_preview(trip):
    Path("friends.csv").write_text("borrower,lender,amount\nAna,Fay,5\n")
    async with using(trip) as user:
        await user.type("ifr<tab>|")
        await user.sees("1 new entry", "New members: Fay", "Known members: Ana", "Fay is owed 5.00")
        assert not balances(trip)
        await user.type("|")
        await user.sees("Imported 1 entry", "Fay lent Ana")
        await user.type("u")
        assert not balances(trip)


async def test_an_ambiguous_file_on_offer_asks_and_becomes_a_new_group():
    file = Path("club.csv")
    file.write_text("borrower,lender,amount,date\nAna,Fay,5,03/04/2026\n")
    async with using(offer=file) as user:
        await user.sees("Day or month first?", "3 April or 4 March.")
        assert "Name the order" not in user.text()
        await user.type("m|")
        await user.sees("Import into club?")
        assert not library.group_files()
        await user.type("|")
        await user.sees("Fay lent Ana")
    with Group.open(library.require("club")) as club:
        assert newest(club).date.isoformat() == "2026-03-04"


async def test_an_export_asks_before_it_replaces_a_file(trip):
    lend(trip, "Ana", "Ben", "5")
    Path("trip.json").write_text("precious")
    async with using(trip) as user:
        await user.type("Ej||")
        await user.sees("That file exists.")
        assert Path("trip.json").read_text() == "precious"
        await user.type("|")
        await user.sees("Wrote trip.json")
    assert member(trip, "Ana").id in Path("trip.json").read_text()


async def test_an_import_in_a_sample_makes_a_group_that_is_kept():
    Path("friends.csv").write_text("borrower,lender,amount\nAna,Fay,5\n")
    async with using(sample="paper") as user:
        await user.type("ifriends.csv|")
        await user.sees("Import into friends?")
        await user.type("|")
        await user.sees("Borrowings (1)")
    assert library.find("friends")


async def test_the_form_reads_signs_and_rates_as_saving_will(trip):
    async with using(trip) as user:
        await user.type("lAna|Ben|£20")
        await user.sees("= 20.00 GBP")
        await user.type("<ctrl+u>101 czk|<tab><tab><tab>1/24.6")
        await user.sees("1 EUR = 24.60 CZK")
        await user.type("<ctrl+u>1 EUR = 25.25 CZK|")
    assert balances(trip)["Ana"] == "4.00"
