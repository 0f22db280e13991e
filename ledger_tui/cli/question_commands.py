"""The commands questions and conflicts."""

from collections.abc import Sequence
from contextlib import suppress

import click

from ledger_tui.cli.arguments import SHORT_ID, group_argument, json_option, only_one
from ledger_tui.cli.output import note, print_json, print_table
from ledger_tui.cli.report_commands import entry_json
from ledger_tui.cli.sources import opened_group
from ledger_tui.group import Group
from ledger_tui.model.books.conflict import Conflict, Side
from ledger_tui.model.books.question import Exhibit, Question
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import counted, sentence_case
from ledger_tui.model.wording.question_words import (
    conflict_title,
    effect_words,
    origin,
    side_by_side,
    side_details,
    side_words,
)

_MOST_IN_FULL = 10


@click.command(short_help="Show what the ledger cannot know, and answer it.")
@group_argument
@click.argument("question_id", metavar="[ID]", required=False)
@click.option("--choose", type=click.IntRange(min=1), metavar="N", help="Give this answer to ID.")
@json_option
def questions(group: str, question_id: str | None, choose: int | None, as_json: bool) -> None:
    """Show the open questions, such as whether two copies recorded the same payment.

    Each comes with its records side by side, and with what each answer would do to the balances.
    An answer reaches every copy, and `undo` takes it back.

    \b
    Examples:
      ledger-tui questions flat
      ledger-tui questions flat 3fa8 --choose 2
    """
    with opened_group(group) as opened:
        found = opened.questions.open()
        if question_id is not None:
            named = [each for each in found if each.id.startswith(question_id)]
            found = [only_one(named, question_id, "question", "questions")]
        if choose:
            click.echo(_answer(opened, found, choose), err=as_json)
            found = opened.questions.open()
        if as_json:
            print_json(questions=[_question_json(each) for each in found])
        elif choose:
            note(f"{counted(len(found), 'question')} still open." if found else "None is left.")
        else:
            for index, question in enumerate(found):
                click.echo(f"{question.id[:SHORT_ID]}  {question.about}")
                if index < _MOST_IN_FULL:
                    _print_details(opened, question)
            how = "To answer one: `ledger-tui questions GROUP ID --choose N`."
            note(how if found else "No question is open.")


def _answer(group: Group, found: Sequence[Question], number: int) -> str:
    if len(found) != 1:
        raise LedgerError("Give the question's ID." if found else "No question is open.")
    if number > len(answers := found[0].answers):
        raise LedgerError(f"There is no answer {number}: the last is {len(answers)}.")
    return group.questions.answer(found[0], answers[number - 1])


def _print_details(group: Group, question: Question) -> None:
    _print_exhibits(question.exhibits)
    click.echo(f"  {question.meanwhile}")
    for number, answer in enumerate(question.answers, 1):
        click.echo(f"  {number}  {answer.text}")
        with suppress(LedgerError):  # An answer cannot be tried on a file that is read-only.
            click.echo(f"       then {effect_words(group.questions.effect(answer))}")
    click.echo()


def _print_exhibits(exhibits: Sequence[Exhibit]) -> None:
    titles = ["", *(sentence_case(each.title) for each in exhibits)]
    print_table([titles, *side_by_side(exhibits)], "<" * len(titles))


def _question_json(question: Question) -> dict[str, object]:
    choices = [{"text": each.text} for each in question.answers]
    return {"id": question.id, "about": question.about, "choices": choices}


@click.command(hidden=True)
@group_argument
@click.argument("conflict_id", metavar="[ID]", required=False)
@click.option("--choose", type=click.IntRange(min=1), metavar="N", help="Keep this version of ID.")
@json_option
def conflicts(group: str, conflict_id: str | None, choose: int | None, as_json: bool) -> None:
    """Show each conflict's versions side by side. Version 1 counts until someone chooses.

    `ledger-tui questions` lists these with every other question.

    \b
    Examples:
      ledger-tui conflicts flat
      ledger-tui conflicts flat 3fa8 --choose 2
    """
    with opened_group(group) as opened:
        now, found = opened.standing, opened.records.conflicts()
        if conflict_id is not None:
            named = [each for each in found if each.id.startswith(conflict_id)]
            found = [only_one(named, conflict_id, "conflict", "conflicts")]
        if choose:
            if len(found) != 1:
                raise LedgerError("Give the conflict's ID." if found else "There is no conflict.")
            if choose > len(sides := found[0].sides):
                raise LedgerError(f"There is no version {choose}: the last is {len(sides)}.")
            click.echo(opened.questions.choose(found[0], sides[choose - 1]), err=as_json)
            found = opened.records.conflicts() if as_json else []
    if as_json:
        print_json(conflicts=[_conflict_json(each, now) for each in found])
        return
    for conflict in found:
        click.echo(f"{conflict.id[:SHORT_ID]}  {conflict_title(conflict, now)}")
        exhibits = [
            Exhibit(
                f"Version {n}{' (counts now)' * (n == 1)}",
                origin(side.change) | side_details(conflict, side, now),
            )
            for n, side in enumerate(conflict.sides, 1)
        ]
        _print_exhibits(exhibits)
    if not choose:
        how = "To keep one: `ledger-tui conflicts GROUP ID --choose N`."
        note(how if found else "No conflicts.")


def _conflict_json(conflict: Conflict, now: Standing) -> dict[str, object]:
    def side_json(side: Side) -> dict[str, object]:
        return {
            "who": side.change.author.who,
            "time": side.change.time.isoformat(timespec="seconds"),
            "text": side_words(conflict, side, now),
            "entry": entry_json(side.value, now) if isinstance(side.value, Entry) else None,
        }

    versions = [side_json(side) for side in conflict.sides]
    return {"id": conflict.id, "about": conflict_title(conflict, now), "versions": versions}
