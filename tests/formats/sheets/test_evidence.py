"""Tables that contradict their headers are refused, and following the remedy reads them rightly."""

import csv
import io
import json
from dataclasses import replace

import pytest

from ledger_tui.cli.remedy_flags import refusal_text
from ledger_tui.formats import read_bytes
from ledger_tui.group import Group
from ledger_tui.model.books.findings import GiveRole
from ledger_tui.model.books.read_options import ReadOptions
from tests.formats.support import balances, ids, read, refusal, sample, sheets, warned, workbook


def as_workbook(table):
    separator = ";" if ";" in table.splitlines()[0] else ","
    return workbook(Sheet=list(csv.reader(io.StringIO(table), delimiter=separator)))


both_forms = pytest.mark.parametrize("form", [str.encode, as_workbook], ids=["csv", "xlsx"])


def following(data, number=0):
    """Read a refused file again as one of its remedies says."""
    remedy, options = refusal(data).finding.remedies[number], ReadOptions()
    if isinstance(remedy, GiveRole):
        assert remedy.headers
        options = replace(options, columns=tuple((remedy.role, each) for each in remedy.headers))
    else:
        options = options.with_answer(remedy.option, remedy.answers[0])
    return read_bytes(data, "file", options)


# Every table here leaves Ana owed 20, with Ben owing 2 and Cai 18.
OWED = {"Ana": "20.00", "Ben": "-2.00", "Cai": "-18.00"}
LIST = "Item,Payer,Amount,People"
EACH = "Item,Payer,Amount,Ana,Ben,Cai"


def marked(header, no, yes):
    return f"{LIST},{header}\na,Ana,30,All,{no}\nb,Ben,8,Cai,{no}\nc,Cai,90,All,{yes}\n"


REFUSED = [
    ("--spending", f"{LIST}\na,Ana,-30,All\nb,Ben,-8,Cai\n"),
    ("--spending", f"{LIST}\na,Ana,-36,All\nb,Ben,(8.00),Cai\nrefund,Ana,6,All\nTotal,,-38,\n"),
    ("--spending", "Wer hat bezahlt;Betrag;Für wen\nAna;-30,00 €;Alle\nBen;-8,00 €;Cai\n"),
    ("--spending", f"{EACH}\na,Ana,-30,x,x,x\nb,Ben,-8,,,x\n"),
    ("--spending", f"{EACH}\na,Ana,-30,-10,-10,-10\nb,Ben,-8,0,0,-8\n"),
    ("--spending", f"{EACH}\na,Ana,-30,10,10,10\nb,Ben,-8,0,0,8\n"),
    ("--spending", f"{EACH}\na,Ana,-30,2,2,2\nb,Ben,-8,0,0,3\n"),
    ("--spending", f"{EACH}\na,Ana,-30,20,-10,-10\nb,Ben,-8,0,8,-8\n"),
    ("--spending", "Payer,Ana,Ben,Cai\nAna,-10,-10,-10\nBen,0,0,-8\n"),
    ("--spending", "Creditor,Debtor,Amount\nAna,All,-30\nBen,Cai,-8\n"),
    ("repaid=Settled", marked("Settled", "No", "Yes")),
    ("repaid=Settled", marked("Settled", "No.", "Yes!")),
    ("repaid='Paid back?'", marked("Paid back?", "FALSE", "TRUE")),
    ("repaid=is_settled", marked("is_settled", "0", "1")),
    ("repaid=Reimbursed", marked("Reimbursed", "", "x")),
    ("repaid=Reimbursed", marked("Reimbursed", "✗", "✓")),
    ("repaid=Reimbursed", marked("Reimbursed", "0", "90")),
    ("repaid='Repaid on'", marked("Repaid on", "", "2025-01-05")),
    ("repaid=Refund", marked("Refund", "n", "y")),
    ("repaid=Status", marked("Status", "not settled", "settled")),
    ("repaid=Status", marked("Status", "Unpaid", "Paid")),
    ("repaid=Type", marked("Type", "expense", "refund")),
    ("repaid=Remarks", marked("Remarks", "by card", "Paid back in cash")),
    ("repaid=Beglichen", marked("Beglichen", "nein", "ja")),
    ("repaid=Statut", marked("Statut", "non remboursé", "remboursé")),
    ("repaid=Paid", marked("Paid", "no", "yes")),
    ("repaid=Settled", f"{EACH},Settled\na,Ana,30,x,x,x,\nb,Ben,8,,,x,\nc,Cai,9,x,,,x\n"),
    ("repaid=repaid", "borrower,lender,amount,repaid\nBen,Ana,2,\nCai,Ana,18,\nAna,Ben,7,yes\n"),
    ("repaid=Settled", "Name,Net,Settled\nAna,20,\nBen,-2,\nCai,-18,\nAna,5,yes\nBen,-5,yes\n"),
    ("ignore=Starred", f"{EACH},Starred\na,Ana,30,10,10,10,Yes\nb,Ben,8,0,0,8,\n"),
    ("ignore=Urgent", f"{EACH},Urgent\na,Ana,30,x,x,x,TRUE\nb,Ben,8,,,x,FALSE\n"),
    ("ignore=Guests", f"{EACH},Guests\na,Ana,30,x,x,x,3\nb,Ben,8,,,x,1\n"),
    ("ignore=Sterne", f"{EACH},Sterne\na,Ana,30,10,10,10,5\nb,Ben,8,0,0,8,4\n"),
    ("ignore=3/14", f"{EACH},3/14\na,Ana,30,1,1,1,1\nb,Ben,8,0,0,1,0\n"),
    ("ignore=Hands", "Date,Ana,Ben,Cai,Hands\n2025-01-05,20,-10,-10,3\n2025-01-06,0,8,-8,2\n"),
    (
        "ignore='Original currency'",
        "Payer,People,Amount (EUR),Original amount,Original currency\n"
        "Ana,All,30,12000,HUF\nBen,Cai,8,9,USD\n",
    ),
    ("note=Name", "Name,Total,Ana,Ben,Cai\nTea,30,20,-10,-10\nBus,8,0,8,-8\n"),
    ("note=Nom", "Nom,Montant,Catégorie,Ana,Ben,Cai\nThé,30,x,20,-10,-10\nBus,8,y,0,8,-8\n"),
    (
        "balance=Swing",
        "Player,Brought,Left with,Swing\nAna,20,40,20\nBen,20,18,-2\nCai,20,2,-18\n",
    ),
    (
        "balance='Totals ($)'",
        "Player,Totals ($),Totals (chips),Nights,3/14\nAna,$20,200,1,200\nBen,-$2,-20,1,-20\n"
        "Cai,-$18,-180,1,-180\n",
    ),
    ("paid=Ana --column paid=Ben", "Item,Ana,Ben,Cai\na,30,0,\nb,-,16,0\nTotal,30,16,0\n"),
    ("paid=Ana", ",Ana,Ben,Cai\na,30,0,0\nb,-,16,0\n"),
    ("paid=Ana", "Ana, Ben, Cai,\n30., 0., 0, a\n-, 20, 0, b\n-, -2, 2, paid back\n"),
    ("paid=Ana", "Name,Ana,Ben,Cai\nTea,30,0,0\nBus,-,16,0\n"),
    ("paid=Ana", "Was;Betrag;Ana;Ben;Cai\na;30,00;30,00;;\nb;16,00;–;16,00;\n"),
]


@both_forms
@pytest.mark.parametrize(("flag", "table"), REFUSED)
def test_following_the_remedy_gives_the_right_balances(flag, table, form):
    error = refusal(data := form(table))
    assert flag in refusal_text(error)
    number = next(n for n, r in enumerate(error.finding.remedies) if getattr(r, "headers", True))
    assert balances(following(data, number)) == OWED


INNOCENT = [
    f"{LIST}\na,Ana,36,All\nb,Ben,8,Cai\nrefund,Ana,-6,All\n",
    f"{LIST},Settled\na,Ana,30,All,No\nb,Ben,8,Cai,\n",
    f"{LIST},Status\na,Ana,30,All,paid\nb,Ben,8,Cai,paid\n",
    f"{LIST},Status\na,Ana,30,All,not settled\nb,Ben,8,Cai,to be repaid\n",
    f"{LIST},Unsettled\na,Ana,30,All,yes\nb,Ben,8,Cai,yes\n",
    f"{LIST},Receipt\na,Ana,30,All,yes\nb,Ben,8,Cai,no\n",
    f"{LIST},Type\na,Ana,36,All,bill\nb,Ben,8,Cai,bill\nc,Ana,-6,All,refund\n",
    f"{LIST},Entered by\na,Ana,30,All,Bob\nb,Ben,8,Cai,Ron\n",
    f"{LIST},Airport\na,Ana,30,All,LHR\nb,Ben,8,Cai,CDG\n",
    f'{LIST},Split details\na,Ana,30,All,"Ana 10, Ben 10, Cai 10"\nb,Ben,8,Cai,\n',
    "Payer,People,Amount (EUR),Charged in\nAna,All,30,HUF\nBen,Cai,8,USD\n",
    f"{LIST},,\na,Ana,30,All,Spent,38\nb,Ben,8,Cai,,\n",
    f"{LIST},\na,Ana,30,All,paid by card\nb,Ben,8,Cai,\n",
    f"{LIST}\na,Ana,30,All;Cai\nb,Ben,8,AllBut Ana Ben\n",
    f'{LIST}\na,Ana,30,All;Cai\nb,Ben,8,"everyone_but: Ana, Ben"\n',
    f"{LIST}\na,Ana,30,Ana;Ben;Cai\nb,Ben,8,todos excepto Ana y Ben\n",
    f"{EACH},Nights\na,Ana,30,1,1,1,3\nb,Ben,8,0,0,1,2\n",
    f"{EACH}\na,Ana,30,x,✓,✓\nb,Ben,8,,,✓\n",
    "Player,Buy-in,Cash-out,,\nAna,20,40,,\nBen,20,18,Pot,60\nCai,20,2,Check,0\n",
    "Player,Buy-in,Cash-out,,\nAna,20,40\nBen,20,18,Pot,60\nCai,20,2\n",
    "Name,Buy-in,Cash-out,Paid\nAna,20,40,yes\nBen,20,18,yes\nCai,20,2,yes\n",
    f"{EACH}\na,Ana,30,Y,Y,Yes\nb,Ben,8,N,N,Yes\n",
    f"{EACH}\na,Ana,20,,2,18\nb,Ben,4,,4,\nc,Cai,1,,,x\n",
    f"{LIST},Share link,Share\na,Ana,30,All,https://example.com/1/25,1/3\nb,Ben,8,Cai,,\n",
    "Name,Balance,Jan,Feb\nAna,20,5,-5\nBen,-2,-5,5\nCai,-18,,\n",
]


@both_forms
@pytest.mark.parametrize("table", INNOCENT)
def test_a_table_that_only_resembles_those_is_read(table, form):
    assert balances(read(form(table))) == OWED


@both_forms
@pytest.mark.parametrize(
    ("cause", "table"),
    [
        ("run on past “names”", "Item,amount,names,\na,14,Ana,\nb,18,Ben,Ana\n"),
        ("run on past “People”", f"{LIST},,\na,Ana,30,Ana,Ben,Cai\nb,Ben,8,Cai,,\n"),
        ("no column says who paid", 'Item,Price,Name\na,14,Ana\nb,18,"Ana, Ben"\n'),
        ("“Everyone else” does not look like a person", f"{LIST}\na,Ana,3,Everyone else\n"),
        ("“All four” does not look like a person", f"{LIST}\na,Ana,3,All four\n"),
        ("“AllBut” does not look like a person", f"{LIST}\na,Ana,3,AllBut\n"),
        ("“Average” does not look like a person", f"{LIST}\na,Ana,3,All\n,Average,3,\n"),
        ("“3/14” does not look like a person", "Name,Net\nAna,3\n3/14,-3\n"),
        ("may not be people", "Payer,Cost,A,B\nAna,4,x,x\nBen,2,x,\n"),
        ("“3” under “People”", "Payer,Cost,People\nAna,4,2\nBen,6,3\n"),
        ("another split", f"{LIST},Split details\na,Ana,30,All,Ana 20 / Ben 10\n"),
        ("some money was paid back", marked("Repaid", "0", "45")),
        ("some money was paid back", marked("Settled", "no", "partly")),
        (
            "not the sum of the rows above",
            "Date,Category,Cost,Currency,Ana,Ben\n2025-01-05,a,4,EUR,2,-2\n2025-01-06,,,EUR,3,-3\n",
        ),
    ],
)
def test_what_no_option_can_read_is_refused_without_one_that_misreads(cause, table, form):
    text = refusal_text(refusal(form(table)))
    assert cause in text
    assert "repaid=" not in text


def test_people_may_have_names_like_dates_and_headings():
    names = ["May", "April", "Max", "Allan Butler", "Jan 2", "7"]
    rows = "".join(f"{name},Ana,1\n" for name in names)
    assert set(balances(read(f"borrower,lender,amount\n{rows}"))) == {*names, "Ana"}


def test_the_other_remedy_keeps_what_was_doubted():
    assert balances(following(marked("Settled", "no", "yes").encode(), 1))["Cai"] == "42.00"
    assert balances(following(f"{EACH}\na,Ana,30,x,x,yes\nb,Ben,8,,x,\n".encode(), 1)) == {
        "Ana": "20.00",
        "Ben": "-10.00",
        "Cai": "-10.00",
    }
    assert balances(read(f"{LIST}\na,Ana,-3,Ben\n", spending="positive"))["Ana"] == "-3.00"


def test_someone_whose_only_bill_is_repaid_still_shares_the_others():
    table = "Payer,Amount,Settled\nAna,30,no\nBen,9,yes\n"
    assert balances(following(table.encode())) == {"Ana": "15.00", "Ben": "-15.00"}


@both_forms
@pytest.mark.parametrize("codes", [("HUF", "EUR"), ("huf", "eur"), ("Ft", "€")])
def test_several_currencies_under_any_header_stay_apart(codes, form):
    table = "Payer,Amount,Charged in,People\nAna,900,{},Ben\nBen,6,{},Ana\n".format(*codes)
    assert sheets(read(form(table)).book) == {
        "HUF": {"Ana": "900.00", "Ben": "-900.00"},
        "EUR": {"Ben": "6.00", "Ana": "-6.00"},
    }


@pytest.mark.parametrize(
    "table",
    [
        f'{LIST}\na,Ana,30,"Ben,Cai"\nb,Ben,16,Cai\n',
        'Creditor,Debtor,Amount\nAna,"Ben,Cai",30\nBen,Cai,16\n',
        f"{EACH}\na,Ana,30,,x,x\nb,Ben,16,,,x\n",
    ],
)
def test_a_payer_who_is_never_listed_can_be_counted_in_under_the_same_ids(table):
    assert warned(read(table), "use --payer-shares")
    reading = read(table, payer_shares=True)
    assert (balances(reading), ids(reading)) == (OWED, ids(read(table)))
    assert not warned(reading, "--payer-shares")


def test_the_sign_of_spending_changes_no_id():
    table = f"{LIST}\na,Ana,-30,Ben\n"
    assert ids(read(table, spending="negative")) == ids(read(table, spending="positive"))


def test_several_people_can_pay_one_row():
    paid = tuple(("paid", name) for name in ("Paid by Ana", "Ben paid", "Cai"))
    table = "Item,Paid by Ana,Ben paid,Cai\na,20,10,0\nb,10,-2,-8\n"
    assert balances(read(table, columns=paid)) == OWED
    assert "in brackets" in str(refusal(table.replace("-2", "(2)"), columns=paid))


def test_splitwise_without_descriptions_is_checked_against_its_totals():
    reading = read(
        "Date,Category,Cost,Currency,Ana,Ben\n2025-01-05,a,4,EUR,2,-2\n2025-01-06,b,6,USD,-3,3\n\n"
        "2025-02-01, , ,EUR,2,-2\n2025-02-01, , ,USD,-3,3\n"
    )
    assert (len(reading.book.entries), reading.adds_up) == (2, True)


@pytest.mark.parametrize(
    ("table", "verdict"),
    [
        (f"{LIST}\na,Ana,30,Ben\nTotal,,30,\n", "rows add up"),
        (
            f"{LIST}\na,Ana,3,Ben\nTotal,,3,\nb,Ana,4,Ben\nTotal,,4,\nTotal,,7,\n",
            "rows add up",
        ),
        (f"{LIST}\na,Ana,30,Ben\nTotal,,31,\n", "do not add up"),
        ("borrower,lender,amount\nAna,Ben,5\nTotal,,6\n", "do not add up"),
        ("Payer,Ana,Ben\nAna,2,3\nBen,2,2\nTotal,4,5\n", "rows add up"),
        ("Date,Ana,Ben\n2025-01-13,5,-5\nTotal,4,-4\n", "do not add up"),
        (f"{LIST}\na,Ana,30,Ben\n", "states no totals"),
    ],
)
def test_a_row_of_totals_is_checked(table, verdict, tmp_path):
    with Group.blank(tmp_path / "trip") as group:
        assert verdict in group.imports.preview(read(table)).totals_verdict()


def test_members_whom_everyone_leaves_out_are_named(tmp_path):
    with Group.blank(tmp_path / "trip") as group:
        imports = group.imports
        imports.carry_out(imports.preview(read("borrower,lender,amount\nAna,Dev,5\n")))
        for_all = imports.preview(read(f"{LIST}\na,Ana,30,All\nb,Ben,2,Ana\n"))
        assert warned(for_all.reading, "everyone leave out “Dev”,")
        assert not warned(imports.preview(read(f"{LIST}\na,Ana,3,Ben\n")).reading, "Dev")


def test_what_else_a_file_holds_or_lacks_is_said():
    two_sheets = workbook(Bills=[["Payer", "Amount"], ["Ana", 4]], Who=[["Ref"], ["Ben"]], Empty=[])
    assert warned(read(two_sheets), "were not read: “Who”.")
    tricount = "Who Paid;Total;Currency;Description;Involved\nAna;30.0;EUR;a;Ana, Ben\n"
    assert warned(read(tricount), "import the downloader's JSON")
    spliit = json.loads(sample("spliit.json"))
    for rule, is_said in (("NONE", False), ("MONTHLY", True)):
        spliit["expenses"][0]["recurrenceRule"] = rule
        assert warned(read(json.dumps(spliit)), "repeats in Spliit") is is_said


@pytest.mark.parametrize("text", ["Dear Ana,\nwell, you owe me 5.\n", "# Notes\nmilk\n12\n"])
def test_no_columns_are_asked_for_in_what_is_not_a_table(text):
    error = refusal(text)
    assert (error.remedy, error.table) == (None, None)


def test_cents_that_spilled_under_an_empty_header_are_not_a_side_block():
    assert "Put quotes" in str(refusal("borrower,lender,amount,\nAna,Ben,12,50\nBen,Cai,3,\n"))
    assert "in quotes" in str(refusal("Payer,Cost,Item,\nAna,12,50,tea\nBen,3,bus,\n"))


def test_names_that_run_on_in_a_table_without_a_header_are_not_lost():
    table, roles = (
        "Ana,30,Ana,Ben,Cai\nBen,8,Cai\n",
        (("payer", "1"), ("amount", "2"), ("for", "3")),
    )
    assert "run on" in str(refusal(table, columns=roles))
    assert balances(read(table, columns=(*roles, ("for", "4"), ("for", "5")))) == OWED


def test_what_each_spent_as_a_negative_amount_is_not_offered_for_absorbing():
    table = "Name,Amount\nAna,-30\nBen,-8\n"
    assert "--column payer=Name" in refusal_text(refusal(table))
    paid = read(table, columns=(("payer", "Name"),), spending="negative")
    assert balances(paid)["Ana"] == "11.00"


@pytest.mark.parametrize("second", ["EUR", "late"])
def test_currencies_among_other_remarks_are_not_added_up(second):
    rows = "".join(f"a,Ana,3,Ben,{cell}\n" for cell in ("HUF", second, "by card", "in cash"))
    assert "is not a currency" in str(refusal(f"{LIST},Extra\n{rows}"))


def test_a_statements_shops_are_not_taken_for_payers():
    rows = "".join(f"2026-06-01,{shop},card,5\n" for shop in ("GROCER 3012", "FILMS.COM", "BUS"))
    assert "name shops" in str(refusal(f"Date,Name,Description,Amount\n{rows}"))
