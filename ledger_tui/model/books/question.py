"""Something that the ledger cannot know, with the answers that people can give."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ledger_tui.model.books.change import Action
from ledger_tui.model.money import Currency

# The labels that lead an exhibit: who recorded it, what became of it, and its headline.
ORIGIN, FATE, HEADLINE = "Recorded", "Is", "What"


class Exhibit(NamedTuple):
    """One of the records that a question is about. They are shown side by side."""

    title: str
    details: Mapping[str, str]
    """By label: who recorded it and when, and what it says."""


class Answer(NamedTuple):
    text: str
    action: Action


class Question(NamedTuple):
    id: str
    """The same in every copy."""
    about: str
    meanwhile: str
    """What counts until someone answers."""
    exhibits: Sequence[Exhibit]
    answers: Sequence[Answer]
    subjects: frozenset[str] = frozenset()
    """The ids of the entries and rules that it is about."""


class Move(NamedTuple):
    """How far an answer would move one person's balance."""

    name: str
    currency: Currency
    before: int
    after: int
