import pytest

from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_game import TypedGame, player_from
from tests.model.support import saved, standing_of

TABLE = standing_of()


def game(text, absorb="", **fields):
    return TypedGame([player_from(each, TABLE) for each in text.split()], fields, absorb)


def test_each_balance_moves_by_cash_out_less_buy_in():
    entry = saved(game("Ana=20+20:55 Ben=20:0 Cai=20:25", note="poker"), TABLE)
    assert (entry.kind, entry.note) == (Kind.GAME, "poker")
    assert [part[:3] for part in entry.parts] == [
        ("Ana", 5500, 4000),
        ("Ben", 0, 2000),
        ("Cai", 2500, 2000),
    ]
    reopened = TypedGame.of(entry, TABLE)
    assert reopened.players[1] == ("Ben", "20.00", "0.00")
    assert saved(reopened, TABLE, old=entry) == entry


@pytest.mark.parametrize(
    ("text", "absorb", "nets"),
    [
        ("Ana=20:35 Ben=20:0", "ben", [1500, -1500]),
        ("Ana=20:45 Ben=20:0", "Ben", [2500, -2500]),
        ("Ana=20:45 Ben=20:0", "all", [2250, -2250]),
        ("Ana=20:30 Ben=20:9 Cai=20:20", "all", [1033, -1067, 34]),
    ],
)
def test_the_difference_is_absorbed_by_one_or_by_all(text, absorb, nets):
    entry = saved(game(text, absorb), TABLE)
    assert sorted(part.net for part in entry.parts) == sorted(nets)
    assert min(min(part.paid, part.share) for part in entry.parts) >= 0
    assert sum(part.net for part in entry.parts) == 0


def test_the_difference_is_known_while_the_table_is_being_filled_in():
    typed = TypedGame([("Ana", "20", ""), ("Nobody", "", "5"), ("Cai", "", "")], {})
    assert typed.difference(TABLE) == -1500


def test_an_empty_row_did_not_play_and_a_sign_names_the_currency():
    typed = TypedGame([("Ana", "£20", ""), ("Ben", "", "20"), ("Cai", "", "")], {"rate": "1.5"})
    assert [(part.member, part.net) for part in saved(typed, TABLE).parts] == [
        ("Ana", -3000),
        ("Ben", 3000),
    ]


@pytest.mark.parametrize(
    ("text", "absorb", "reason"),
    [
        ("Ana=20:35 Ben=20:0", "", "5.00 EUR short of the buy-ins"),
        ("Ana=20:45 Ben=20:0", "", "5.00 EUR more than the buy-ins"),
        ("Ana=20:35 Ben=20:0", "Cai", "did not play"),
        ("Ana=20:20", "", "two players"),
        ("Ana=20:30 ana=20:10", "", "named twice"),
        ("Ana=20:50 Ben=20:-10", "", "negative"),
        ("Ana=0:0 Ben=0:0", "", "buy-in"),
        ("Ana=20 Ben=20:40", "", "BUYIN:CASHOUT"),
        ("Ana=20:0 Zed=20:40", "", "not a member"),
    ],
)
def test_a_table_that_cannot_be_booked_is_refused(text, absorb, reason):
    with pytest.raises(LedgerError, match=reason):
        game(text, absorb).draft(TABLE)


@pytest.mark.parametrize(
    ("text", "absorb", "said"),
    [
        ("Ana=20:35 Ben=20:0", "Ben", "(Ben +5.00). The saved cash-outs include this."),
        (
            "Ana=20:62 Ben=20:0 Cai=20:4",
            "all",
            "(Ana -2.00, Ben -2.00 and Cai -2.00). A cash-out cannot go below zero, so Ben's "
            "buy-in is saved as 22.00, which makes the total 62.00 instead of 60.00.",
        ),
    ],
)
def test_every_figure_that_absorbing_changes_is_explained(text, absorb, said):
    typed = game(text, absorb)
    assert typed.absorption(typed.draft(TABLE), TABLE).endswith(said)
