import re
import shlex
from pathlib import Path

import pytest

from ledger_tui import __version__
from ledger_tui.cli import main
from ledger_tui.cli.root import cli
from ledger_tui.group.edits.entry_edits import EntryEdits
from ledger_tui.group.samples import sample_path
from tests.cli.shell import answer, invoke, run
from tests.ledger import balances, lend, paper_example, run_process

ANA_PAYS_EVE = {"from": "Ana", "to": "Eve", "amount": "10.00"}
DAN_PAYS_BEN = {"from": "Dan", "to": "Ben", "amount": "5.00"}


def test_the_json_of_balances_settle_and_leave(trip):
    paper_example(trip)
    sheet = {"Ana": "-10.00", "Ben": "5.00", "Cai": "0.00", "Dan": "-5.00", "Eve": "10.00"}
    counts = {"active": 4, "zero_sum_sets": 3, "zero_sum_exact": True}
    proven = {"currency": "EUR", "optimal": True}
    assert answer("balances trip") == [{"currency": "EUR", "balances": sheet, **counts}]
    transfers = [ANA_PAYS_EVE, DAN_PAYS_BEN]
    assert answer("settle trip") == [
        {**proven, "lower_bound": 2, "transfers": transfers, "agreed": None}
    ]
    choices = [{"members": ["Ana", "Eve"], "transfers": [ANA_PAYS_EVE]}]
    assert answer("leave trip ana") == [{**proven, "more": False, "choices": choices}]


def test_a_file_is_settled_with_no_set_up_and_nothing_written(home):
    (plan,) = answer(f"settle {shlex.quote(str(sample_path('paper')))}")
    assert (plan["currency"], plan["transfers"]) == (None, [ANA_PAYS_EVE, DAN_PAYS_BEN])
    assert not home.exists()


def test_a_group_from_start_to_finish():
    run("new flat --currency GBP --member Maya --member 'Zoé [/]' --member 田中")
    run("expense flat 90 --by Maya --split shares --for Maya=1 --for 田中=2 --category Rent")
    run("expense flat -9 --by Maya --note refund")
    run("loan flat 'zoé [/]' Maya 500 --currency JPY")
    run("pay flat 田中 Maya 7")
    pounds, yen = (each["balances"] for each in answer("balances flat"))
    assert pounds == {"Maya": "47.00", "Zoé [/]": "3.00", "田中": "-50.00"}
    assert yen == {"Maya": "-500", "Zoé [/]": "500", "田中": "0"}
    assert "Maya left" in run("leave flat Maya --choice 1")
    assert [list(each["balances"]) for each in answer("balances flat")] == [["Zoé [/]", "田中"]] * 2
    assert run("undo flat").startswith("Undid: Maya left")
    assert "flat.sqlite" in run("list")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("loan trpi Ana Ben 5", "Did you mean “trip”"),
        ("trpi", "Did you mean “trip”"),
        ("loan trip Ana Bem 5", "Did you mean Ben"),
        ("loan trip Ana ana 5", "two different people"),
        ("loan trip Ana Ben 0", "more than zero"),
        ("loan trip Ana Ben -5", "more than zero"),
        ("loan trip Ana Ben 1.0055", "at most 2 decimals"),
        ("loan trip Ana Ben 5 --date 31.02.2026", "not a date"),
        ("loan trip Ana Ben 5 --currency EURO", "not a currency"),
        ("expense trip 5 --by Ana --rate 2", "another currency"),
        ("new TRIP", "exists already"),
        ("new ../out", "without /"),
        ("new club --member Al --member al", "already a member"),
        ("undo trip", "nothing to undo"),
        ("leave trip Ana --choice 2", "no choice 2"),
        ("settle trip --time-limit nan", "zero or more"),
        ("import missing.csv club", "no such file"),
        ("settle trip --round 0", "more than zero"),
        ("settle trip --round 0.0005", "at most 2 decimals"),
        ("settle trip --rate CHF", "not CODE=RATE"),
        ("settle trip --rate CHF=1.07", "in no entry"),
        ("settle trip --rate EUR=1", "own currency"),
        ("settle trip --via Zed --accept", "not a member"),
        ("member set trip Ana --pay-to iban:DE89370400440532013001", "IBAN"),
        ("member set trip Ana --weight 2 --pay-to link:http://pay.example", "https"),
        ("member set trip Ana --weight -1", "negative"),
        ("member set trip Ana", "Say what to set"),
        ("member add trip Fay ben", "already a member"),
        ("member rename trip Ana Ben", "member merge"),
        ("member merge trip Ana ana", "two different people"),
        ("expense trip 5 --by Ana --until 2030-01-01", "needs --every"),
        ("expense trip 5 --by Ana --every week --date 1926-01-01", "--yes"),
        ("game trip Ana=20:30 Ben=20:5", "5.00 EUR short"),
        ("edit trip abc --amount 5", "No entry has the id"),
        ("delete trip ''", "No entry has the id"),
        ("recurring trip --stop abc", "No recurring bill"),
        ("entries trip --filter '>lots'", "not an amount"),
        ("group delete trip", "--force"),
        ("group restore trip", "not archived"),
        ("export trip -o out.txt", "--format"),
        ("sync trip", "not shared yet"),
        ("sync trip missing.sqlite", "no group file"),
        ("sync trip no/such/folder", "cannot be used"),
        ("sync club .", "none to join"),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(trip, home, line, words):
    before = trip.path.read_bytes()
    result = invoke(line)
    assert result.exit_code and words in result.stderr and not result.stdout
    assert (list(home.iterdir()), trip.path.read_bytes()) == ([trip.path], before)


def test_a_name_is_added_only_on_request(trip):
    run("loan trip Ana Fay 5 --add")
    assert balances(trip) == {"Ana": "5.00", "Fay": "-5.00"}


def test_an_export_replaces_a_file_only_with_force_and_never_a_group(trip):
    lend(trip, "Ana", "Ben", "5")
    Path("out.json").write_text("precious")
    assert "--force" in invoke("export trip --format json -o out.json").stderr
    assert Path("out.json").read_text() == "precious"
    run("export trip --format json -o out.json --force")
    assert invoke(f"export trip --format json --force -o '{trip.path}'").exit_code == 1
    run("import out.json copy")
    assert answer("balances copy") == answer("balances trip")


@pytest.mark.parametrize("command", ["", *cli.list_commands(None), "member set", "group delete"])
def test_every_help_has_an_example(command):
    assert re.search(r"Examples?:\n +ledger-tui", run(f"{command} --help"))


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("tr", "trip"),
        ("settle t", "trip"),
        ("loan trip Ana b", "Ben"),
        ("member merge trip Ana c", "Cai"),
    ],
)
def test_shell_completion(trip, typed, offered):
    words = {"COMP_WORDS": f"ledger-tui {typed}", "COMP_CWORD": str(len(typed.split()))}
    env = {"_LEDGER_TUI_COMPLETE": "bash_complete", **words}
    assert invoke("", env=env, prog_name="ledger-tui").stdout.split() == [f"plain,{offered}"]


def test_a_command_loads_neither_textual_nor_numpy_to_record(trip, monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    imported = run_process("loan", "trip", "Ana", "Ben", "5").stderr
    assert "sqlite3" in imported and "textual" not in imported and "numpy" not in imported


def test_the_version():
    assert run("--version") == f"ledger-tui {__version__}\n"


def test_a_crash_report_holds_none_of_the_ledger(trip, monkeypatch):
    def crash(group, draft):
        raise KeyError(draft.note)

    monkeypatch.setattr(EntryEdits, "record", crash)
    monkeypatch.setattr("sys.argv", shlex.split("ledger-tui loan trip Ana Ben 5 --note secret"))
    with pytest.raises(SystemExit) as stop:
        main()
    assert "KeyError" in stop.value.code and "secret" not in stop.value.code


def test_the_manuals_python_example_runs():
    manual = (Path(__file__).parents[2] / "docs/commands.md").read_text(encoding="utf-8")
    scope = {}
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], scope)
    assert scope["graph"].active_count == 0


def test_a_group_named_like_a_command_opens_when_that_word_stands_alone(monkeypatch):
    opened = []
    monkeypatch.setattr("ledger_tui.cli.root.launch", lambda path: opened.append(path.stem))
    assert "Usage" in invoke("game").stderr
    for name in ("group", "game"):
        run(f"new {name} --member Ana --member Ben")
        run(name)
    assert opened == ["group", "game"] and "Game of 2" in run("game game Ana=5:10 Ben=5:0")
