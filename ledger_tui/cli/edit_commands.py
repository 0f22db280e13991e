"""The commands that put things right: edit, delete, recurring, undo and redo."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace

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
from ledger_tui.cli.output import confirm, note, print_json, print_table, warn
from ledger_tui.cli.record_commands import asking, draft_of, given, last_day, pairs, print_entry
from ledger_tui.cli.sources import opened_group
from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind, Split
from ledger_tui.model.entries.rule import Every, Rule
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_entry import TypedEntry
from ledger_tui.model.typed.typed_game import TypedGame, player_from
from ledger_tui.model.wording.member_words import former_member_warning
from ledger_tui.model.wording.rule_words import rule_state
from ledger_tui.model.wording.sentences import shortened

_id_argument = click.argument("entry_id", metavar="ID", shell_complete=complete_entry)


@dataclass(frozen=True)
class _Changes:
    """The options of `edit` that were given."""

    payers: Sequence[str]
    sharers: Sequence[str]
    split: str | None
    items: Sequence[str]
    players: Sequence[str]
    absorb: str
    fields: dict[str, str]

    def applied_to(self, entry: Entry, standing: Standing) -> TypedEntry | TypedGame:
        if entry.kind is Kind.GAME:
            return self._game(TypedGame.of(entry, standing), standing)
        if self.players or self.absorb:
            raise LedgerError("Only a game has players. To change an amount, pass --amount.")
        old = TypedEntry.of(entry, standing)
        new = replace(old, fields=self._fields(dict(old.fields)))
        if self.payers:
            new = replace(new, payers=pairs(self.payers, standing))
        if not (self.sharers or self.split or self.items):
            return new
        sharers, split = pairs(self.sharers, standing), Split(self.split) if self.split else None
        if not sharers and not self.items:
            same = split is old.split
            sharers = [(name, value if same else "") for name, value in old.sharers]
        elif not split and any(value for _, value in sharers) and old.split is not Split.ITEMS:
            split = old.split
        return replace(new, sharers=sharers, split=split, items=self.items)

    def _game(self, old: TypedGame, standing: Standing) -> TypedGame:
        if self.payers or self.sharers or self.split or self.items or "amount" in self.fields:
            raise LedgerError("A game is changed by its players, like Ana=20:55.")
        table = {fold(row[0]): row for row in old.players}
        for name, buy_in, cash_out in (player_from(text, standing) for text in self.players):
            member = standing.find(name)
            table[fold(member.name if member else name)] = name, buy_in, cash_out
        return TypedGame(list(table.values()), self._fields(dict(old.fields)), self.absorb)

    def _fields(self, old: dict[str, str]) -> dict[str, str]:
        if fold(self.fields.get("currency", old["currency"])) != fold(old["currency"]):
            old["rate"] = ""  # It was the rate of another currency.
        return old | self.fields


@click.command(short_help="Change an entry or a recurring bill.")
@group_argument
@_id_argument
@click.argument("players", metavar="[NAME=BUYIN:CASHOUT]...", nargs=-1)
@click.option("--amount", help="The new amount.")
@bill_options(payer_required=False)
@absorb_option
@entry_options
def edit(
    group: str,
    entry_id: str,
    players: Sequence[str],
    payers: Sequence[str],
    sharers: Sequence[str],
    split: str | None,
    items: Sequence[str],
    every: str | None,
    until: str | None,
    yes: bool,
    absorb: str,
    add: bool,
    **fields: str | None,
) -> None:
    """Change what the options name, and keep the rest. ID may be any unique beginning.

    For a loan or a payment, --by is who gave and --for who got. A recurring bill's ID changes it
    from its next date, which is --date.

    \b
    Examples:
      ledger-tui edit trip 3fa8 --amount 48.50 --note "dinner and tip"
      ledger-tui edit trip 3fa8 --for Ana --for Ben
    """
    changes = _Changes(payers, sharers, split, items, players, absorb, given(fields))
    if changes == _Changes((), (), None, (), (), "", {}) and every is until is None:
        raise LedgerError("Say what to change, as in --amount 12.50 or --note lunch.")
    with opened_group(group) as opened:
        now = opened.standing
        things: list[Entry | Rule] = [*opened.records.entries_beginning(entry_id)]
        things += [rule for rule in now.rules if rule.id.startswith(entry_id)]
        old = only_one(things, entry_id, "entry", "entries")
        if isinstance(old, Rule):
            draft = draft_of(changes.applied_to(old.next_bill(), now), now, add)
            how, last = Every(every or old.every), old.until if until is None else last_day(until)
            done = asking(lambda ok: opened.rules.change(old, draft, how, last, confirmed=ok), yes)
            click.echo(done or "Nothing differs.")
            return
        if every or until:
            raise LedgerError("That is one entry. `ledger-tui recurring` has the rules' ids.")
        draft = draft_of(changes.applied_to(old, now), now, add)
        if not yes and (
            warning := former_member_warning(now, opened.entries.preview(draft, old), old)
        ):
            confirm(f"{warning} Go ahead?", "--yes")
        entry = opened.entries.edit(old, draft)
        print_entry(entry, opened.standing)
        if old.terms and old.terms.rate and not draft.terms.rate and "rate" not in changes.fields:
            warn(f"It has no rate now, so it counts in {entry.currency.title}.")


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
        warning = former_member_warning(opened.standing, None, entry, done=True)
        click.echo(opened.entries.delete(entry))
        if warning:
            warn(warning)


@click.command(short_help="Show, pause or stop the recurring bills.")
@group_argument
@json_option
@click.option("--stop", metavar="ID", shell_complete=complete_rule, help="End it. Its bills stay.")
@click.option("--pause", metavar="ID", shell_complete=complete_rule, help="Skip its dates.")
@click.option("--resume", metavar="ID", shell_complete=complete_rule, help="End a pause.")
@click.option("--catch-up", is_flag=True, help="Book every missed date, however many.")
def recurring(group: str, as_json: bool, catch_up: bool, **wanted: str | None) -> None:
    """Show the recurring bills. `expense --every` makes one, and `edit` changes one.

    \b
    Examples:
      ledger-tui recurring flat
      ledger-tui recurring flat --stop 9c1e
    """
    if len(asked := given(wanted)) > 1:
        raise LedgerError("Pass only one of --stop, --pause and --resume.")
    with opened_group(group) as opened:
        done = [_steer(opened, action, rule_id) for action, rule_id in asked.items()]
        done += opened.rules.book_due(confirmed=catch_up) if catch_up or "resume" in asked else []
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


def _steer(group: Group, action: str, rule_id: str) -> str:
    found = [rule for rule in group.standing.rules if rule.id.startswith(rule_id)]
    rule = only_one(found, rule_id, "recurring bill", "recurring")
    return (
        group.rules.stop(rule) if action == "stop" else group.rules.pause(rule, action == "pause")
    )


def _rule_json(rule: Rule) -> dict[str, object]:
    return {
        "id": rule.id,
        "note": rule.note,
        "amount": rule.terms.currency.plain(rule.terms.amount),
        "currency": rule.terms.currency.code or None,
        "every": rule.every.value,
        "next": None if rule.paused else str(rule.next_date),
        "until": rule.until and str(rule.until),
    }


def _rule_row(rule: Rule, standing: Standing) -> list[str]:
    amount = rule.terms.currency.label(rule.terms.amount)
    state = rule_state(rule, standing, datetime.date.today())
    return [rule.id[:SHORT_ID], shortened(rule.note), amount, rule.every.words, state]


@click.command(short_help="Take back the last change.")
@group_argument
def undo(group: str) -> None:
    """Take back the last change that was made to this copy, in the app or the shell.

    \b
    Example:
      ledger-tui undo trip
    """
    with opened_group(group) as opened:
        click.echo(f"Undid: {opened.history.undo().summary}")
        if remark := opened.history.remark_on_undo():
            warn(remark)


@click.command(short_help="Make an undone change again.")
@group_argument
def redo(group: str) -> None:
    """Make the last undone change again.

    \b
    Example:
      ledger-tui redo trip
    """
    with opened_group(group) as opened:
        click.echo(f"Redid: {opened.history.redo().summary}")
        if remark := opened.history.remark_on_undo():
            warn(remark)


COMMANDS = (edit, delete, recurring, undo, redo)
