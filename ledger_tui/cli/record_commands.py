"""The commands that record an entry: loan, pay, expense and game."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial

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
from ledger_tui.cli.output import confirm, is_attended, print_json, print_table, remedy, warn
from ledger_tui.cli.sources import opened_group
from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Kind, Split
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError, Unusual
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_game import NobodyAbsorbs, TypedGame, player_from
from ledger_tui.model.typed.typed_names import UnknownName, people_in
from ledger_tui.model.wording.date_words import long_date
from ledger_tui.model.wording.sentences import describe
from ledger_tui.workflows import recording, recurring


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
    with recording_in(group) as opened:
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
    with recording_in(group) as opened:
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
    split: Split | None,
    items: Sequence[str],
    every: Every | None,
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
    with recording_in(group) as opened:
        now = opened.standing
        by, among = people_in(payers, now) or [(_my_name(opened), "")], people_in(sharers, now)
        typed = TypedEntry(Kind.EXPENSE, by, among, given(fields), split, items)
        if every:
            ask = partial(asked, yes=yes)
            done = recurring.save(opened, typed, every, until, may_join=lambda _: add, ask=ask)
            known = {rule.id for rule in now.rules}
            new = [rule.id for rule in opened.standing.rules if rule.id not in known]
            print_with_id(done.summary, new[-1], as_json)
            warn(*done.notices.values())
        else:
            _record(opened, typed, add, as_json, yes=yes)


def _my_name(group: Group) -> str:
    if me := group.me:
        return me.name
    how = "`ledger-tui member set GROUP NAME --me` makes it you by default."
    raise click.UsageError(f"Missing option '--by'. {how}", click.get_current_context())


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
    with recording_in(group) as opened:
        table = [player_from(text, opened.standing) for text in players]
        _record(opened, TypedGame(table, given(fields), absorb), add, as_json)


def given(fields: Mapping[str, str | None]) -> dict[str, str]:
    return {name: text for name, text in fields.items() if text is not None}


@contextmanager
def recording_in(name: str) -> Iterator[Group]:
    """The opened group. An error about an entry names the flag that would help."""
    with (
        opened_group(name) as group,
        remedy(UnknownName, "Pass --add to add them."),
        remedy(NobodyAbsorbs, "Pass --absorb NAME, or --absorb all."),
        remedy(recording.NotAGame, "To change an amount, pass --amount."),
    ):
        yield group


def asked(doubt: LedgerError, *, yes: bool) -> None:
    """The shell's `Ask`."""
    if yes:
        return
    if isinstance(doubt, Unusual) and not is_attended():
        warn(str(doubt))
    else:
        confirm(f"{doubt} Go ahead?", "--yes")


def print_with_id(summary: str, new_id: str, as_json: bool) -> None:
    if as_json:
        print_json(id=new_id)
    else:
        click.echo(f"{summary}\nId: {new_id[:SHORT_ID]}")


def _record(
    group: Group, typed: TypedEntry | TypedGame, add: bool, as_json: bool, *, yes: bool = False
) -> None:
    """A new entry may touch a former member unasked, so that scripts work. A warning follows."""

    def ask(doubt: LedgerError) -> None:
        asked(doubt, yes=yes or isinstance(doubt, recording.FormerMemberAffected))

    recorded = recording.save(group, typed, may_join=lambda _: add, ask=ask)
    if as_json:
        print_json(id=recorded.entry.id)
        warn(*recorded.notices.values())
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
    warn(*recorded.notices.values())
