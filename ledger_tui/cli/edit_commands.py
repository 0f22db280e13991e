"""The commands that put things right: edit, delete and recurring."""

import datetime
from collections.abc import Sequence
from functools import partial

import click

from ledger_tui.cli.arguments import (
    SHORT_ID,
    absorb_option,
    bill_options,
    complete_entry,
    complete_rule,
    entry_options,
    group_argument,
    json_option,
    only_one,
)
from ledger_tui.cli.output import note, print_json, print_table, warn
from ledger_tui.cli.record_commands import asked, given, print_recorded, recording_in
from ledger_tui.cli.sources import opened_group
from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Split
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.wording.rule_words import rule_state
from ledger_tui.model.wording.sentences import shortened
from ledger_tui.workflows import recording, recurring

_id_argument = click.argument("entry_id", metavar="ID", shell_complete=complete_entry)


@click.command(short_help="Change an entry or a recurring bill.")
@group_argument
@_id_argument
@click.argument("players", metavar="[NAME=BUYIN:CASHOUT]...", nargs=-1)
@click.option("--amount", help="The new amount.")
@bill_options()
@absorb_option
@entry_options
def edit(
    group: str,
    entry_id: str,
    players: Sequence[str],
    payers: Sequence[str],
    sharers: Sequence[str],
    split: Split | None,
    items: Sequence[str],
    every: Every | None,
    until: str | None,
    yes: bool,
    absorb: str,
    add: bool,
    **fields: str | None,
) -> None:
    """Change what the options name, and keep the rest. ID may be any unique beginning.

    For a loan or a payment, --by is who gave and --for who got. A recurring bill's ID changes it
    from its next date. With a past --date, it also corrects the bills since then; a future one
    moves the next bill there, and with new terms it asks about the bills before.

    \b
    Examples:
      ledger-tui edit trip 3fa8 --amount 48.50 --note "dinner and tip"
      ledger-tui edit trip 3fa8 --for Ana --for Ben
      ledger-tui edit flat 9c1e --amount 990 --date 2026-11-01
    """
    changes = recording.NamedChanges(given(fields), payers, sharers, split, items, players, absorb)
    if changes == recording.NamedChanges() and every is until is None:
        raise LedgerError("Say what to change, as in --amount 12.50 or --note lunch.")
    ask = partial(asked, yes=yes)
    with recording_in(group) as opened:
        now = opened.standing
        things: list[Entry | Rule] = [*opened.records.entries_beginning(entry_id)]
        things += [rule for rule in now.rules if rule.id.startswith(entry_id)]
        old = only_one(things, entry_id, "entry", "entries")
        if isinstance(old, Rule):
            bill = changes.applied_to(old.next_bill(), now)
            save = partial(recurring.save, named=changes.aspects, may_join=lambda _: add, ask=ask)
            summary, notices = save(opened, bill, every or old.every, until, old)
            click.echo(summary or "Nothing differs.")
            warn(*notices.values())
        elif every or until:
            raise LedgerError("That is one entry. `ledger-tui recurring` has the rules' ids.")
        else:
            typed = changes.applied_to(old, now)
            recorded = recording.save(opened, typed, old, may_join=lambda _: add, ask=ask)
            print_recorded(recorded, opened.standing)


@click.command(short_help="Delete an entry.")
@group_argument
@_id_argument
def delete(group: str, entry_id: str) -> None:
    """Delete an entry. ID may be any unique beginning, and `undo` brings the entry back.

    \b
    Example:
      ledger-tui delete trip 3fa8
    """
    with opened_group(group) as opened:
        entry = only_one(opened.records.entries_beginning(entry_id), entry_id, "entry", "entries")
        summary, notices = recording.delete(opened, entry, confirmed=True)
        click.echo(summary)
        warn(*notices.values())


@click.command("recurring", short_help="Show, pause or stop the recurring bills.")
@group_argument
@json_option
@click.option("--stop", metavar="ID", shell_complete=complete_rule, help="End it. Its bills stay.")
@click.option("--pause", metavar="ID", shell_complete=complete_rule, help="Skip its dates.")
@click.option("--resume", metavar="ID", shell_complete=complete_rule, help="End a pause.")
@click.option("--catch-up", is_flag=True, help="Book every missed date, however many.")
def recurring_(group: str, as_json: bool, catch_up: bool, **wanted: str | None) -> None:
    """Show the recurring bills. `expense --every` makes one, and `edit` changes one.

    \b
    Examples:
      ledger-tui recurring flat
      ledger-tui recurring flat --stop 9c1e
    """
    if len(steps := given(wanted)) > 1:
        raise LedgerError("Pass only one of --stop, --pause and --resume.")
    with opened_group(group) as opened:
        done = [words for each in steps.items() for words in _steer(opened, *each)]
        done += opened.rules.book_due(confirmed=True) if catch_up else []
        now = opened.standing
    for words in done:
        click.echo(words, err=as_json)
    rules = [rule for rule in now.rules if rule.next_date]
    if as_json:
        print_json(rules=[_rule_json(rule) for rule in rules])
    elif rules and not done:
        print_table([_rule_row(rule, now) for rule in rules], "<<><<", indent="")
    elif not done:
        note("No bill repeats. `ledger-tui expense --every month` makes one.")


def _steer(group: Group, action: str, rule_id: str) -> list[str]:
    found = [rule for rule in group.standing.rules if rule.id.startswith(rule_id)]
    rule = only_one(found, rule_id, "recurring bill", "recurring")
    if action == "stop":
        return [group.rules.stop(rule)]
    return recurring.set_paused(group, rule, action == "pause")


def _rule_json(rule: Rule) -> dict[str, object]:
    return {
        "id": rule.id,
        "note": rule.note,
        "amount": rule.terms.currency.plain(rule.terms.amount),
        "currency": rule.terms.currency.code or None,
        "every": rule.every,
        "next": None if rule.paused else str(rule.next_date),
        "until": rule.until and str(rule.until),
    }


def _rule_row(rule: Rule, standing: Standing) -> list[str]:
    amount = rule.terms.currency.label(rule.terms.amount)
    state = rule_state(rule, standing, datetime.date.today())
    return [rule.id[:SHORT_ID], shortened(rule.note), amount, rule.every.words, state]
