"""The commands that record an entry: loan, pay, expense and game."""

import datetime
from collections.abc import Callable, Mapping, Sequence

import click

from ledger_tui.cli.arguments import (
    SIGNED,
    absorb_option,
    bill_options,
    complete_member,
    entry_options,
    group_argument,
)
from ledger_tui.cli.output import confirm, print_table, warn
from ledger_tui.cli.sources import opened_group
from ledger_tui.group import Group
from ledger_tui.group.edits.rule_edits import ManyBills
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Kind, Split
from ledger_tui.model.entries.rule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.typed.typed_entry import TypedEntry, UnknownName
from ledger_tui.model.typed.typed_game import TypedGame, imbalance, player_from
from ledger_tui.model.typed.typed_names import name_and_value
from ledger_tui.model.wording.date_words import long_date
from ledger_tui.model.wording.member_words import former_member_warning
from ledger_tui.model.wording.sentences import describe


@click.command(short_help="Record a loan.", context_settings=SIGNED)
@group_argument
@click.argument("lender", shell_complete=complete_member)
@click.argument("borrower", shell_complete=complete_member)
@click.argument("amount")
@entry_options
def loan(group: str, lender: str, borrower: str, add: bool, **fields: str | None) -> None:
    """Record that LENDER lent AMOUNT to BORROWER.

    \b
    Example:
      ledger-tui loan trip Ben Ana 12.50 --note lunch
    """
    with opened_group(group) as opened:
        _record(opened, TypedEntry(Kind.LOAN, [(lender, "")], [(borrower, "")], given(fields)), add)


@click.command(short_help="Record a payment.", context_settings=SIGNED)
@group_argument
@click.argument("sender", metavar="FROM", shell_complete=complete_member)
@click.argument("receiver", metavar="TO", shell_complete=complete_member)
@click.argument("amount")
@entry_options
def pay(group: str, sender: str, receiver: str, add: bool, **fields: str | None) -> None:
    """Record that FROM paid AMOUNT to TO. Paying a line of the plan leaves the others alone.

    \b
    Example:
      ledger-tui pay trip Ana Ben 12.50
    """
    typed = TypedEntry(Kind.PAYMENT, [(sender, "")], [(receiver, "")], given(fields))
    with opened_group(group) as opened:
        _record(opened, typed, add)


@click.command(short_help="Record a shared bill, once or recurring.", context_settings=SIGNED)
@group_argument
@click.argument("amount")
@bill_options(payer_required=True)
@entry_options
def expense(
    group: str,
    payers: Sequence[str],
    sharers: Sequence[str],
    split: str | None,
    items: Sequence[str],
    every: str | None,
    until: str | None,
    yes: bool,
    add: bool,
    **fields: str | None,
) -> None:
    """Record a bill that some paid and some share. A negative AMOUNT is a refund.

    \b
    Examples:
      ledger-tui expense trip 84.50 --by Ana --note dinner
      ledger-tui expense trip 90 --by Ana --split shares --for Ana=2 --for Ben=1
      ledger-tui expense trip 110 --by Ana --item Ana=60 --item "wine: Ana,Ben=40"
      ledger-tui expense trip 40 --by Ben --currency CHF --rate 1.07
      ledger-tui expense flat 900 --by Ana --note rent --date 2027-01-01 --every month
    """
    if until is not None and not every:
        raise LedgerError("--until needs --every.")
    with opened_group(group) as opened:
        by, among = (pairs(each, opened.standing) for each in (payers, sharers))
        how = Split(split) if split else None
        typed = TypedEntry(Kind.EXPENSE, by, among, given(fields), how, items)
        if not every:
            _record(opened, typed, add)
            return
        draft, last = draft_of(typed, opened.standing, add), last_day(until)
        click.echo(
            asking(lambda ok: opened.rules.add(draft, Every(every), last, confirmed=ok), yes)
        )


@click.command(short_help="Record a card night.")
@group_argument
@click.argument(
    "players",
    metavar="NAME=BUYIN:CASHOUT...",
    nargs=-1,
    required=True,
    shell_complete=complete_member,
)
@absorb_option
@entry_options
def game(group: str, players: Sequence[str], absorb: str, add: bool, **fields: str | None) -> None:
    """Record a game: each player's balance moves by their cash-out minus their buy-in.

    \b
    Examples:
      ledger-tui game club Ana=20:55 Ben=20+20:5 Cai=20:20
      ledger-tui game club Ana=20:35 Ben=20:4.50 --absorb all
    """
    with opened_group(group) as opened:
        table = [player_from(text, opened.standing) for text in players]
        _record(opened, TypedGame(table, given(fields), absorb), add)


def given(fields: Mapping[str, str | None]) -> dict[str, str]:
    return {name: text for name, text in fields.items() if text is not None}


def pairs(texts: Sequence[str], standing: Standing) -> list[tuple[str, str]]:
    return [name_and_value(text, standing) for text in texts]


def last_day(until: str | None) -> datetime.date | None:
    return parse_date(until, field="until") if until else None


def asking(change: Callable[[bool], str], yes: bool) -> str:
    """Make a change to a rule, asking first if it would book very many bills."""
    try:
        return change(yes)
    except ManyBills as question:
        confirm(f"{question} Go ahead?", "--yes")
        return change(True)


def draft_of(typed: TypedEntry | TypedGame, standing: Standing, add: bool) -> Draft:
    try:
        draft = typed.draft(standing, may_join=lambda _: add)
    except UnknownName as error:
        raise LedgerError(f"{error} Pass --add to add them.") from None
    except LedgerError as error:
        remedy = " That is --absorb NAME, or --absorb all." if error.field == "absorb" else ""
        raise LedgerError(f"{error}{remedy}") from None
    if isinstance(typed, TypedGame) and (difference := typed.difference(standing)):
        warn(f"{imbalance(difference, draft.terms.currency)}; booked to {typed.absorb}.")
    return draft


def _record(group: Group, typed: TypedEntry | TypedGame, add: bool) -> None:
    before = group.standing
    entry = group.entries.record(draft_of(typed, before, add))
    print_entry(entry, group.standing)
    for notice in group.entries.notices(entry):
        warn(notice)
    if warning := former_member_warning(before, entry, done=True):
        warn(warning)


def print_entry(entry: Entry, standing: Standing) -> None:
    name, written = standing.name, entry.currency.format
    when = "" if entry.date == datetime.date.today() else f", on {long_date(entry.date)}"
    click.echo(describe(entry, name) + when)
    if entry.kind is Kind.EXPENSE:
        print_table([(name(p.member), written(p.share)) for p in entry.parts if p.share], "<>")
    elif entry.kind is Kind.GAME:
        print_table([(name(p.member), entry.currency.signed(p.net)) for p in entry.parts], "<>")


COMMANDS = (loan, pay, expense, game)
