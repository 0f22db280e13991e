"""The commands that only show: balances, entries, summary, statement and history."""

import itertools
from typing import TYPE_CHECKING

import click

from ledger_tui.cli.arguments import (
    SHORT_ID,
    complete_member,
    group_argument,
    json_option,
    source_argument,
)
from ledger_tui.cli.file_sources import opened_source
from ledger_tui.cli.output import note, print_heading, print_json, print_table
from ledger_tui.cli.reading_flags import ReadingCommand, reading_options
from ledger_tui.cli.sources import opened_group, warn_of_questions
from ledger_tui.group.graphs import LiveGraphs
from ledger_tui.model.books.change import Change
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.books.statement import StatementLine
from ledger_tui.model.books.summary import Summary
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.money import Currency
from ledger_tui.model.typed.entry_filter import Filter, parse_filter
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.wording import sentences
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.filter_words import days_text, month_text, totals_text, up_or_down

if TYPE_CHECKING:
    from ledger_tui.group.solver import ZeroSumCount

_filter_option = click.option(
    "--filter",
    "matching",
    default="",
    metavar="TEXT",
    help="Words, amounts and dates, as / takes in the app: 'food march', 'ana >100', '..1 june'.",
)


@click.command(short_help="Show who owes and who is owed.", cls=ReadingCommand)
@source_argument
@click.option("--on", metavar="DATE", help="Count the entries up to and including this day.")
@json_option
@reading_options
def balances(source: str, on: str | None, as_json: bool, reading: ReadOptions) -> None:
    """Show each member's balance. In JSON, a positive one is owed.

    \b
    Examples:
      ledger-tui balances trip
      ledger-tui balances flat --on "1 June"
      ledger-tui balances export.csv --json
    """
    day = None if on is None else parse_date(on)
    with opened_source(source, reading, dates_matter=bool(day)) as group:
        now = group.records.standing_on(day) if day else group.standing
        graph = LiveGraphs(now).graph if day else group.graph
        counts = {each: graph(each).count_zero_sums() for each in now.in_use}
    if as_json:
        print_json(currencies=[_balances_json(now, *each) for each in counts.items()])
        return
    if day:
        click.echo(f"Balances on {full_date(day)}")
    for currency, count in counts.items():
        number = sentences.set_count(*count, at_least=count.at_least)
        sets = f"{number} zero-sum set{'' if count.value == 1 else 's'}"
        print_heading(currency, f"|V*| {len(now.nets(currency)):,} unsettled, |S⁰| {sets}")
        rows, written = _balance_rows(now, currency), currency.format
        cells = [(who, sentences.position(n), written(abs(n)) if n else "") for who, n in rows]
        print_table(cells, "<<>")
    if any(map(now.partners, now.households)):
        click.echo("Only a household's total is paid. The rest is between its members.")


def _balance_rows(now: Standing, currency: Currency) -> list[tuple[str, int]]:
    """A row for each member. Those of a household are indented under a row for their net."""
    rows, nets = [], now.nets(currency)
    for node in now.nodes:
        if partners := now.partners(node):
            rows.append((now.node_name(node), nets.get(node, 0)))
        for member in (now.members[node], *partners):
            name = "  " * bool(partners) + member.name + " (left)" * member.left
            rows.append((name, now.balance(member.id, currency)))
    return rows


def _balances_json(now: Standing, currency: Currency, count: "ZeroSumCount") -> dict[str, object]:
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
@_filter_option
@json_option
def entries(group: str, matching: str, as_json: bool) -> None:
    """Show the entries, newest first.

    The filter takes words and names, amounts like 23.40, >100 or 20..50, and dates like march,
    nov..feb or 2026-10-01..2026-12-24. The total of what it finds follows on stderr.

    \b
    Examples:
      ledger-tui entries trip
      ledger-tui entries trip --filter "ana >100" --json
    """
    with opened_group(group) as opened:
        now = opened.standing
        wanted = parse_filter(matching, now, strict=True)
        found = opened.records.all_entries(matching)[::-1]
        totals = opened.records.select(matching).totals if matching and not as_json else {}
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
    elif matching and (total := totals_text(totals)):
        note(f"Total{_during(wanted)}: {total}")


def _during(wanted: Filter) -> str:
    when = days_text(wanted.start, wanted.end)
    return when and f", {when}"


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


@click.command(short_help="Show what was spent: by whom, on what and when.")
@group_argument
@_filter_option
@json_option
def summary(group: str, matching: str, as_json: bool) -> None:
    """Show the bills by member, category and month, and who is up or down over the games.

    Each currency stands by itself. Loans and payments are not spending.

    \b
    Examples:
      ledger-tui summary flat
      ledger-tui summary flat --filter "food march"
    """
    with opened_group(group) as opened:
        now = opened.standing
        wanted = parse_filter(matching, now, strict=True)
        summaries = opened.records.summaries(matching)
        warn_of_questions(opened)
    if as_json:
        print_json(currencies=[_summary_json(each, now) for each in summaries])
        return
    shown = [each for each in summaries if not each.is_empty]
    for each in shown:
        click.echo("\n" * (each is not shown[0]), nl=False)
        _print_summary(each, now, _during(wanted))
    if not shown:
        note("No bill or game matches." if matching else "There are no bills or games.")


def _summary_json(found: Summary, now: Standing) -> dict[str, object]:
    plain = found.currency.plain
    return {
        "currency": found.currency.code or None,
        "spent": plain(found.total),
        "members": {
            member.name: {"paid": plain(found.paid[key]), "share": plain(found.shares[key])}
            for key, member in now.members.items()
            if key in found.paid
        },
        "categories": {name: plain(total) for name, total in found.by_category.items()},
        "months": {month: plain(total) for month, total in found.by_month.items()},
        "games": {now.name(member): plain(net) for member, net in found.games.items()},
    }


def _print_summary(found: Summary, now: Standing, during: str) -> None:
    written = found.currency.format
    if found.by_month:
        print_heading(found.currency, f"{written(found.total)} spent{during}")
        people = [
            (member.name, written(found.paid[key]), written(found.shares[key]))
            for key, member in now.members.items()
            if key in found.paid
        ]
        print_table([("", "Paid", "Share"), *people], "<>>")
        click.echo("By category")
        rows = []
        for category, total in found.by_category.items():
            shares = found.shares_by_category[category].items()
            whose = ", ".join(f"{now.name(member)} {written(n)}" for member, n in shares if n)
            rows.append((category or "No category", written(total), whose))
        print_table(rows, "<><")
        click.echo("By month")
        print_table([(month_text(key), written(n)) for key, n in found.by_month.items()], "<>")
    if found.games:
        print_heading(found.currency, f"over the games{during}")
        nets = found.games.items()
        print_table([(now.name(m), up_or_down(n), written(abs(n))) for m, n in nets], "<<>")


@click.command(short_help="Show a member's entries, with a running balance.")
@group_argument
@click.argument("name", shell_complete=complete_member)
@_filter_option
@json_option
def statement(group: str, name: str, matching: str, as_json: bool) -> None:
    """Show what each entry did to NAME's balance, oldest first. A positive balance is owed.

    A filter only hides lines: each balance still counts every entry before it.

    \b
    Examples:
      ledger-tui statement flat Ana
      ledger-tui statement flat Ana --filter march --json
    """
    with opened_group(group) as opened:
        now = opened.standing
        member = now.member_named(name)
        parse_filter(matching, now, strict=True)
        lines = [*opened.records.statement(member.id, None, matching)][::-1]
        warn_of_questions(opened)
    if as_json:
        print_json(lines=[*map(_line_json, lines)])
        return
    rows = [
        (
            entry.id[:SHORT_ID],
            entry.date.isoformat(),
            sentences.headline(entry, now.name),
            sentences.shortened(entry.note),
            entry.currency.signed(net),
            sentences.position(balance),
            entry.currency.label(abs(balance)) if balance else "",
        )
        for entry, net, balance in lines
    ]
    print_table(rows, "<<<<><>", indent="")
    if not rows:
        note("No entry matches." if matching else f"No entry touches {member.name}.")


def _line_json(line: StatementLine) -> dict[str, object]:
    entry = line.entry
    return {
        "id": entry.id,
        "date": entry.date.isoformat(),
        "note": entry.note,
        "currency": entry.currency.code or None,
        "effect": entry.currency.plain(line.net),
        "balance": entry.currency.plain(line.balance),
    }


@click.command(short_help="Show the changes, and who made each.")
@group_argument
@click.option("--last", type=click.IntRange(min=1), default=30, show_default=True, metavar="N")
@json_option
def history(group: str, last: int, as_json: bool) -> None:
    """Show the last changes, newest first.

    \b
    Example:
      ledger-tui history flat --last 100
    """
    with opened_group(group) as opened:
        changes = list(itertools.islice(opened.records.log.changes(opened.standing), last))
        seen = opened.history.look()
    if as_json:
        print_json(changes=[_change_json(each, seen) for each in changes])
        return
    rows = [
        (
            f"{c.time.astimezone():%Y-%m-%d %H:%M}",
            c.author.who,
            "(undone) " * c.undone + "(new) " * (c.received and c.number > seen) + c.summary,
        )
        for c in changes
    ]
    print_table(rows, "<<<", indent="")


def _change_json(change: Change, seen: int) -> dict[str, object]:
    return {
        "time": change.time.isoformat(timespec="seconds"),
        "who": change.author.who,
        "summary": change.summary,
        "undone": change.undone,
        "new": change.received and change.number > seen,
    }
