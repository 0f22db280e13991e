"""The commands that only show: balances, entries and history."""

import itertools
from typing import Any

import click

from ledger_tui.cli.arguments import (
    SHORT_ID,
    group_argument,
    json_option,
    reading_options,
    source_argument,
)
from ledger_tui.cli.output import note, print_heading, print_json, print_table
from ledger_tui.cli.sources import opened_group, opened_source, warn_of_questions
from ledger_tui.group.solver import ZeroSumCount
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.money import Currency
from ledger_tui.model.typed.entry_filter import parse_filter
from ledger_tui.model.wording import sentences


@click.command(short_help="Show who owes and who is owed.")
@source_argument
@json_option
@reading_options
def balances(source: str, as_json: bool, reading: dict[str, Any]) -> None:
    """Show each member's balance. In JSON, a positive one is owed.

    \b
    Examples:
      ledger-tui balances trip
      ledger-tui balances export.csv --json
    """
    with opened_source(source, reading) as group:
        now = group.standing
        counts = {each: group.graph(each).count_zero_sums() for each in now.in_use}
    if as_json:
        print_json(currencies=[_balances_json(now, *each) for each in counts.items()])
        return
    for currency, count in counts.items():
        number = sentences.set_count(*count, at_least=count.at_least)
        sets = f"{number} zero-sum set{'' if count.value == 1 else 's'}"
        print_heading(currency, f"|V*| {len(now.nets(currency)):,} unsettled, |S⁰| {sets}")
        rows = [(member.name, now.balance(member.id, currency)) for member in now.listed]
        heads = filter(now.partners, now.households)
        rows += [(now.node_name(head), now.nets(currency).get(head, 0)) for head in heads]
        written = currency.format
        print_table(
            [(who, sentences.position(n), written(abs(n)) if n else "") for who, n in rows], "<<>"
        )


def _balances_json(now: Standing, currency: Currency, count: ZeroSumCount) -> dict[str, object]:
    found: dict[str, object] = {
        "currency": currency.code or None,
        "balances": {m.name: currency.plain(now.balance(m.id, currency)) for m in now.listed},
        "active": len(now.nets(currency)),
        "zero_sum_sets": count.value,
        "zero_sum_exact": count.exact,
    }
    return found if count.exact else found | {"zero_sum_at_least": count.at_least}


@click.command(short_help="Show the entries, with their ids.")
@group_argument
@click.option("--filter", "matching", default="", metavar="TEXT", help="As / does in the app.")
@json_option
def entries(group: str, matching: str, as_json: bool) -> None:
    """Show the entries, newest first.

    The filter takes words and names, amounts like >100 or 20..50, and dates like 2026-12 or
    2026-10-01..2026-12-24.

    \b
    Examples:
      ledger-tui entries trip
      ledger-tui entries trip --filter "ana >100" --json
    """
    with opened_group(group) as opened:
        now = opened.standing
        parse_filter(matching, now, strict=True)
        found = opened.records.all_entries(matching)[::-1]
        contested = {conflict.about for conflict in opened.records.conflicts()}
        asked = {key for each in opened.questions.open() for key in each.subjects}
        warn_of_questions(opened)
    if as_json:
        print_json(entries=[entry_json(each, now, each.id in contested) for each in found])
        return
    rows = [
        (
            each.id[:SHORT_ID],
            each.date.isoformat(),
            sentences.headline(each, now.name),
            each.currency.label(each.total),
            sentences.shortened(each.note) + " (in question)" * (each.id in asked),
        )
        for each in found
    ]
    print_table(rows, "<<<><", indent="")
    if not rows:
        note("No entry matches." if matching else "There are no entries.")


def entry_json(entry: Entry, standing: Standing, contested: bool = False) -> dict[str, object]:
    plain = entry.currency.plain
    found: dict[str, object] = {
        "id": entry.id,
        "date": entry.date.isoformat(),
        "kind": entry.kind.value,
        "note": entry.note,
        "category": entry.category,
        "currency": entry.currency.code or None,
        "amount": plain(entry.total),
        "parts": [
            {
                "member": standing.name(part.member),
                "paid": plain(part.paid),
                "share": plain(part.share),
            }
            for part in entry.parts
        ],
    }
    return found | {"conflict": True} if contested else found


@click.command(short_help="Show the changes, and who made each.")
@group_argument
@click.option("--last", type=click.IntRange(min=1), default=30, show_default=True, metavar="N")
def history(group: str, last: int) -> None:
    """Show the last changes, newest first.

    \b
    Example:
      ledger-tui history flat --last 100
    """
    with opened_group(group) as opened:
        changes = list(itertools.islice(opened.records.changes(opened.standing), last))
        seen = opened.history.look()
    rows = [
        (
            f"{c.time.astimezone():%Y-%m-%d %H:%M}",
            c.author.who,
            "(undone) " * c.undone + "(new) " * (c.received and c.number > seen) + c.summary,
        )
        for c in changes
    ]
    print_table(rows, "<<<", indent="")


COMMANDS = (balances, entries, history)
