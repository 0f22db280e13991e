"""The commands that record an entry: loan, pay, expense and game."""

import datetime
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import partial
from typing import TypeVar

import click

from ledger_tui.cli.arguments import (
    SHORT_ID,
    SIGNED,
    absorb_option,
    bill_options,
    complete_member,
    entry_options,
    group_argument,
    id_option,
)
from ledger_tui.cli.output import confirm, print_json, print_table, warn
from ledger_tui.cli.sources import opened_group
from ledger_tui.group import Group
from ledger_tui.group.edits.rule_edits import ManyBills
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind, Split
from ledger_tui.model.entries.period import Aspect
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_game import NobodyAbsorbs, TypedGame, player_from
from ledger_tui.model.typed.typed_names import UnknownName, people_in
from ledger_tui.model.wording.date_words import long_date
from ledger_tui.model.wording.sentences import describe
from ledger_tui.workflows import recording, recurring

T = TypeVar("T")


@click.command(short_help="Record a loan.", context_settings=SIGNED)
@group_argument
@click.argument("lender", shell_complete=complete_member)
@click.argument("borrower", shell_complete=complete_member)
@click.argument("amount")
@entry_options
@id_option
def loan(
    group: str, lender: str, borrower: str, add: bool, as_json: bool, **fields: str | None
) -> None:
    """Record that LENDER lent AMOUNT to BORROWER.

    \b
    Example:
      ledger-tui loan trip Ben Ana 12.50 --note lunch
    """
    typed = TypedEntry(Kind.LOAN, [(lender, "")], [(borrower, "")], given(fields))
    with opened_group(group) as opened:
        _record(opened, typed, add, as_json)


@click.command(short_help="Record a payment.", context_settings=SIGNED)
@group_argument
@click.argument("sender", metavar="FROM", shell_complete=complete_member)
@click.argument("receiver", metavar="TO", shell_complete=complete_member)
@click.argument("amount")
@entry_options
@id_option
def pay(
    group: str, sender: str, receiver: str, add: bool, as_json: bool, **fields: str | None
) -> None:
    """Record that FROM paid AMOUNT to TO. Paying a line of the plan leaves the others alone.

    \b
    Example:
      ledger-tui pay trip Ana Ben 12.50
    """
    typed = TypedEntry(Kind.PAYMENT, [(sender, "")], [(receiver, "")], given(fields))
    with opened_group(group) as opened:
        _record(opened, typed, add, as_json)


@click.command(short_help="Record a shared bill, once or recurring.", context_settings=SIGNED)
@group_argument
@click.argument("amount")
@bill_options(payer_default="you, after `member set --me`")
@entry_options
@id_option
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
    as_json: bool,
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
        now = opened.standing
        by, among = people_in(payers, now) or [(_my_name(opened), "")], people_in(sharers, now)
        how = Split(split) if split else None
        typed = TypedEntry(Kind.EXPENSE, by, among, given(fields), how, items)
        if every:
            done = save_rule(opened, typed, Every(every), until, add=add, yes=yes)
            known = {rule.id for rule in now.rules}
            print_with_id(
                done, [r.id for r in opened.standing.rules if r.id not in known][-1], as_json
            )
        else:
            check_items(opened, typed, None, yes=yes)
            _record(opened, typed, add, as_json)


def _my_name(group: Group) -> str:
    if me := group.me:
        return me.name
    remedy = "`ledger-tui member set GROUP NAME --me` makes it you by default."
    raise click.UsageError(f"Missing option '--by'. {remedy}", click.get_current_context())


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
@id_option
def game(
    group: str, players: Sequence[str], absorb: str, add: bool, as_json: bool, **fields: str | None
) -> None:
    """Record a game: each player's balance moves by their cash-out minus their buy-in.

    \b
    Examples:
      ledger-tui game club Ana=20:55 Ben=20+20:5 Cai=20:20
      ledger-tui game club Ana=20:35 Ben=20:4.50 --absorb all
    """
    with opened_group(group) as opened:
        table = [player_from(text, opened.standing) for text in players]
        _record(opened, TypedGame(table, given(fields), absorb), add, as_json)


def given(fields: Mapping[str, str | None]) -> dict[str, str]:
    return {name: text for name, text in fields.items() if text is not None}


def asking(change: Callable[..., T], yes: bool) -> T:
    """Make a change, asking the user if it needs a yes. An error names the flag that would help."""
    try:
        return change(confirmed=yes)
    except (ManyBills, recording.FormerMemberAffected) as question:
        confirm(f"{question} Go ahead?", "--yes")
        return change(confirmed=True)
    except UnknownName as error:
        raise LedgerError(f"{error} Pass --add to add them.") from None
    except NobodyAbsorbs as error:
        raise LedgerError(f"{error} That is --absorb NAME, or --absorb all.") from None


def save_rule(
    group: Group,
    typed: TypedEntry | TypedGame,
    every: Every,
    until: str | None,
    rule: Rule | None = None,
    *,
    add: bool,
    yes: bool,
    named: Collection[Aspect] = (),
) -> str:
    def save(confirmed: bool) -> str:
        bill = recording.first_bill(typed, group.standing, lambda _: add, rule)
        return recurring.save(group, bill, every, until, rule, named=named, confirmed=confirmed)

    check_items(group, typed, rule.next_bill() if rule else None, yes=yes)
    return asking(save, yes)


def check_items(
    group: Group, typed: TypedEntry | TypedGame, old: Entry | None, *, yes: bool
) -> None:
    """If the items are far from the bill's amount, ask at a terminal, or else warn."""
    if yes or not (isinstance(typed, TypedEntry) and typed.items):
        return
    terms = typed.draft(group.standing, lambda _: True).terms
    if (doubt := recording.doubt_about_items(terms, old)) and sys.stdin and sys.stdin.isatty():
        confirm(f"{doubt} Go ahead?", "--yes")
    elif doubt:
        warn(doubt)


def print_with_id(summary: str, new_id: str, as_json: bool) -> None:
    if as_json:
        print_json(id=new_id)
    else:
        click.echo(f"{summary}\nId: {new_id[:SHORT_ID]}")


def _record(group: Group, typed: TypedEntry | TypedGame, add: bool, as_json: bool) -> None:
    """Save a new entry without asking, so that scripts work, and then print any warnings."""
    recorded = asking(partial(recording.save, group, typed, may_join=lambda _: add), yes=True)
    if as_json:
        print_json(id=recorded.entry.id)
        for notice in recorded.notices.values():
            warn(notice)
    else:
        print_recorded(recorded, group.standing)
        click.echo(f"Id: {recorded.entry.id[:SHORT_ID]}")


def print_recorded(recorded: recording.Recorded, standing: Standing) -> None:
    entry = recorded.entry
    name, written = standing.name, entry.currency.format
    when = "" if entry.date == datetime.date.today() else f", on {long_date(entry.date)}"
    click.echo(describe(entry, name) + when)
    if entry.kind is Kind.EXPENSE:
        print_table([(name(p.member), written(p.share)) for p in entry.parts if p.share], "<>")
    elif entry.kind is Kind.GAME:
        print_table([(name(p.member), entry.currency.signed(p.net)) for p in entry.parts], "<>")
    for notice in recorded.notices.values():
        warn(notice)


COMMANDS = (loan, pay, expense, game)
