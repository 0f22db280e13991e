"""The command that picks bills from a card statement or a chat."""

import shlex
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import click

from ledger_tui.cli.arguments import complete_member, group_argument, json_option
from ledger_tui.cli.output import json_text, note, print_table, progress, remedy, warn
from ledger_tui.cli.reading_flags import ReadingCommand, reading_options
from ledger_tui.cli.remedy_flags import refusing_with_flags, with_flags
from ledger_tui.cli.sources import opened_group
from ledger_tui.group import Group
from ledger_tui.model.books.pick_rows import PICK_OPTIONS, STATEMENT_ROLES, PickFile, RowDoubt
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import counted
from ledger_tui.model.typed.typed_names import means_everyone
from ledger_tui.model.wording.sentences import describe, listing
from ledger_tui.workflows.picking.offered_rows import OfferedRow, State
from ledger_tui.workflows.picking.review import (
    NoAmount,
    NoPayer,
    Review,
    other_spending,
    reader_for,
)

_MOST_NAMED = 200
_NOTE_WIDTH = 40
_ROWS_AT_ONCE = 1_000


@click.command(
    short_help="Pick shared bills from a card statement or a group chat.", cls=ReadingCommand
)
@group_argument
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@click.option(
    "--by",
    metavar="NAME",
    shell_complete=complete_member,
    help="Whose statement it is.  [default: the member whose copy this is]",
)
@click.option(
    "--sender", "senders", multiple=True, metavar="TEXT=NAME", help="Who a chat's sender is."
)
@click.option(
    "--take",
    "takes",
    multiple=True,
    metavar="N|all",
    help="Book a row, or all the new ones of money spent that are in no doubt.",
)
@click.option(
    "--skip", "skips", multiple=True, metavar="N|rest", help="Do not offer a row as new again."
)
@click.option(
    "--for",
    "sharers",
    multiple=True,
    metavar="NAME",
    shell_complete=complete_member,
    help="Who shares what is taken.  [default: those whom a message names, or everyone]",
)
@json_option
@partial(reading_options, options=PICK_OPTIONS, roles=STATEMENT_ROLES)
def pick(
    group: str,
    file: Path,
    by: str | None,
    senders: Sequence[str],
    takes: Sequence[str],
    skips: Sequence[str],
    sharers: Sequence[str],
    as_json: bool,
    reading: ReadOptions,
) -> None:
    """List the rows of FILE, and book those that --take names as expenses.

    FILE is a bank's or a card's statement (CSV or xlsx), or a chat exported from WhatsApp or
    Telegram. A later export offers only its new rows. Rows that are not taken stay private.

    \b
    Examples:
      ledger-tui pick flat june.csv --by Ana
      ledger-tui pick flat june.csv --by Ana --take 1 --take 5 --skip rest
      ledger-tui pick flat chat.zip --sender "+44 7700 900123=Cai" --take all
    """
    if sharers and not takes:
        raise click.UsageError("--for needs --take.")
    with opened_group(group) as opened:
        owner = None if by is None else opened.standing.member_named(by)
        review = Review(opened, _read(file, opened, reading), reading, owner)
        if owner and not review.file.is_statement:
            warn("--by is for a statement. In a chat the sender pays: --sender says who that is.")
        for text in senders:
            _name_sender(review, text)
        review.refresh()
        left = _choose(review, takes, skips, sharers)
        if takes or skips:
            _book(review, left, to_stderr=as_json)
        review.remember_answers()
        if as_json:
            if takes or skips:
                review.refresh()
            _print_json(review.offers, opened.standing)
        elif not (takes or skips):
            _print_rows(review)


def _read(path: Path, group: Group, options: ReadOptions) -> PickFile:
    read = [0.0]
    with progress(lambda: (read[-1], "Reading")), refusing_with_flags():
        file = reader_for(path, group, options)(read.append)
    warn(*(warning.worded(with_flags) for warning in file.warnings))
    if file.spending and file.rows and not options.spending:
        other = other_spending(file)
        note(f"Money spent was read as {file.spending}. If it is not, use --spending {other}.")
    elif file.is_statement and not file.spending:
        note("Money spent was read from the statement's own marks for debit and credit.")
    return file


def _name_sender(review: Review, text: str) -> None:
    sender, _, name = text.rpartition("=")
    if not sender.strip():
        raise click.BadParameter("write TEXT=NAME, as in 'dj sunset=Cai'.", param_hint="--sender")
    review.name_sender(sender, review.group.standing.member_named(name))
    if not review.has_sender(sender):
        warn(f"No row of this file was sent by {excerpt(sender)}.")


def _rows_named(review: Review, words: Sequence[str], flag: str, bulk: str) -> list[OfferedRow]:
    found = {}
    for word in words:
        if word.isdecimal() and len(word) < 10 and 0 < int(word) <= len(review.offers):
            found[int(word)] = review.offers[int(word) - 1]
        elif word != bulk:
            rows = counted(len(review.offers), "row")
            raise LedgerError(
                f"There is no row {excerpt(word)}: the file has {rows}. "
                f"{flag} takes a row's number, or {bulk}."
            )
    return list(found.values())


def _choose(
    review: Review, takes: Sequence[str], skips: Sequence[str], sharers: Sequence[str]
) -> list[OfferedRow]:
    """Apply --take and --skip, and return the rows that `--take all` left out."""
    now = review.group.standing
    named = [now.member_named(each).id for each in sharers if not means_everyone(each, now)]
    among = [] if len(named) < len(sharers) else [*dict.fromkeys(named)]
    sharing = review.sharing_among(among) if sharers else None
    if takes and review.lacks_owner:
        raise LedgerError("Whose statement is it? Name them with --by.")
    to_skip = _rows_named(review, skips, "--skip", "rest")
    if taken := [each for each in to_skip if each.state is State.TAKEN]:
        raise LedgerError(f"Row {taken[0].number} was taken. Undo that, or delete its expense.")
    review.skip(to_skip)
    for offer in _rows_named(review, takes, "--take", "all"):
        if offer.number in review.skipping:
            raise LedgerError(f"Row {offer.number} cannot be both taken and skipped.")
        if offer.state is State.TAKEN:
            note(f"Row {offer.number} was taken before.")
            continue
        flag = shlex.quote(f"{offer.row.sender}=NAME")
        with (
            remedy(NoAmount, "Take it in the app, or record it with `expense`."),
            remedy(NoPayer, f"Say who with --sender {flag}."),
        ):
            review.take(offer, review.draft(offer, sharing))
    left = []
    if "all" in takes:
        review.take_all(lambda offer: review.draft(offer, sharing))
        left = review.open_rows()
    if "rest" in skips:
        review.skip(review.open_rows())
    if not sharers:
        _mention_other_splits(review)
    return left


def _mention_other_splits(review: Review) -> None:
    """Mention a shop's last split. Unlike the app, the shell does not apply it unseen."""
    name = review.group.standing.name
    for number in list(review.taking)[:_MOST_NAMED]:
        if sharing := review.last_time(review.offers[number - 1]).sharing:
            people = listing([name(member) for member, _ in sharing[1]])
            note(f"Row {number} is for everyone. That shop's last bill was split among {people}.")


def _book(review: Review, left: Sequence[OfferedRow], *, to_stderr: bool) -> None:
    totals, skipped = review.effect.totals, len(review.skipping)
    doubted = [review.offers[number - 1] for number in review.taking]
    entries = review.book() if review.has_choices else ()
    now = review.group.standing
    lines = [f"{each.date}  {describe(each, now.name)}" for each in entries[:_MOST_NAMED]]
    total = listing([currency.label(amount) for currency, amount in totals.items()])
    done = f"Took {counted(len(entries), 'row')}{f' ({total})' if entries else ''}"
    lines.append(f"{done}{f' and skipped {skipped:,}' if skipped else ''}.")
    for offer in left[:_MOST_NAMED]:
        why = offer.why(now) or "money back"
        lines.append(f"Not taken: row {offer.number}, {excerpt(offer.note)}: {why}.")
    if more := len(left[_MOST_NAMED:]):
        lines.append(f"Not taken: {counted(more, 'more row')}.")
    click.echo("\n".join(lines), err=to_stderr)
    for offer in doubted:
        if offer.doubt:
            warn(f"Row {offer.number} was taken although it is in doubt: {offer.why(now)}.")


def _print_rows(review: Review) -> None:
    now = review.group.standing
    new = review.open_rows()
    table = []
    for offer in review.offers:
        amount = "?" if offer.amount is None else offer.currency.label(offer.amount)
        words = offer.note if len(offer.note) <= _NOTE_WIDTH else f"{offer.note[:_NOTE_WIDTH]}…"
        if offer.sharers:
            words += f" (for {listing([now.name(each) for each in offer.sharers])})"
        is_doubted = offer.state is State.NEW and offer.doubt not in (None, RowDoubt.OWNER)
        state = f"in doubt: {offer.why(now)}" if is_doubted else offer.state
        payer = now.name(offer.payer) if offer.payer else "?"
        table.append([str(offer.number), str(offer.row.date or ""), payer, amount, words, state])
    click.echo(f"{review.file.format}: {counted(len(table), 'row')}, {len(new):,} new.")
    for start in range(0, len(table), _ROWS_AT_ONCE):
        print_table(table[start : start + _ROWS_AT_ONCE], "><<><<")
    if new:
        how = "--by NAME with --take N" if review.lacks_owner else "--take N"
        note(f"Nothing was booked. Use {how} or --take all, and --skip N or --skip rest.")


def _print_json(offers: Sequence[OfferedRow], now: Standing) -> None:
    """Print the rows in batches, so that a long chat does not use too much memory."""
    indent = 2 if len(offers) <= _ROWS_AT_ONCE else None
    sys.stdout.write('{"rows": [')
    for start in range(0, len(offers), _ROWS_AT_ONCE):
        rows = [_fields(offer, now) for offer in offers[start : start + _ROWS_AT_ONCE]]
        sys.stdout.write(",\n" * bool(start) + json_text(rows, indent)[1:-1])
    click.echo("]}")


def _fields(offer: OfferedRow, now: Standing) -> dict[str, object]:
    return {
        "n": offer.number,
        "date": offer.row.date and offer.row.date.isoformat(),
        "amount": None if offer.amount is None else offer.currency.plain(offer.amount),
        "currency": offer.currency.code or None,
        "note": offer.note,
        "by": now.name(offer.payer) if offer.payer else None,
        "state": offer.state.value,
        "doubt": offer.doubt and offer.why(now),
    }
