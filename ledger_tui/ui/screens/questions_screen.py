"""The open questions: the records side by side, what each answer would do, and one key for each."""

from contextlib import suppress

from textual.app import ComposeResult
from textual.content import Content

from ledger_tui.group import Group
from ledger_tui.model.books.question import FATE, ORIGIN, Question
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import sentence_case
from ledger_tui.model.wording.question_words import effect_words, side_by_side
from ledger_tui.ui.drawing.columns import FIXED, PROSE
from ledger_tui.ui.drawing.ink import HEADING, KEY, MUTED, WARNING, inked, muted, prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.base_screens import REDO, UNDO, View
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.lines import Reader

_MOST_ANSWERS = 9


def _answer_label(screen: "QuestionsScreen") -> str:
    question = screen.question
    return f"to {min(len(question.answers), _MOST_ANSWERS)}: Answer" if question else ""


class QuestionsScreen(View):
    """One question at a time, so that all of its answers are in view."""

    AUTO_FOCUS = "Reader"
    # fmt: off
    BINDINGS = [
        Key("1", "answer(1)", "Answer", tooltip="By its number. The answer reaches every copy",
            bar=_answer_label),
        *(Key(str(n), f"answer({n})") for n in range(2, _MOST_ANSWERS + 1)),
        Key("tab,right", "turn(1)", "Next question", tooltip="This one stays open",
            bar=lambda screen: "Next question" if screen.host.session.questions[1:] else ""),
        Key("shift+tab,left", "turn(-1)"),
        UNDO,
        REDO,
    ]
    # fmt: on

    def __init__(self) -> None:
        super().__init__()
        self._reader = Reader()
        self.question: Question | None = None
        self._place = 0

    def body(self) -> ComposeResult:
        yield self._reader

    def show_group(self) -> None:
        """A question that arrives must not take the place of the one that is being read."""
        ids = [each.id for each in self.host.session.questions]
        shown = self.question.id if self.question else ""
        self._show(ids.index(shown) if shown in ids else self._place)

    def _show(self, place: int) -> None:
        questions, reader = self.host.session.questions, self._reader
        self._place = place % len(questions) if questions else 0
        self.question = question = questions[self._place] if questions else None
        if question:
            reader.show(_question_page(question, self.group))
        else:
            page = Page(prompt("No question is left. `Esc` goes back."))
            reader.show(page)
        which = f" {self._place + 1:,} of {len(questions):,}" if questions[1:] else ""
        reader.border_title = f"Question{which}"
        reader.caption = muted(question.meanwhile if question else "")
        reader.scroll_home(animate=False)

    def action_turn(self, step: int) -> None:
        self._show(self._place + step)

    async def action_questions(self) -> None:
        """They are on show already."""

    def action_answer(self, number: int) -> None:
        if (question := self.question) and number <= len(question.answers):
            done = self.group.questions.answer(question, question.answers[number - 1])
            if not self.host.session.questions:
                self.action_close()
            self.host.tell_undoable(done)


def _question_page(question: Question, group: Group) -> Page:
    """The cells of its table wrap, since the difference may be in the last word of a note."""
    titles = [inked(sentence_case(each.title), HEADING) for each in question.exhibits]
    records = [[Content(""), Content(""), *titles]]
    for label, *cells in side_by_side(question.exhibits):
        differs = label != ORIGIN and len(set(cells)) > 1
        ink = WARNING if differs else MUTED if label == ORIGIN else ""
        texts = [inked(cell or ("kept" if label == FATE else "–"), ink) for cell in cells]
        records.append([inked("≠" if differs else " ", ink), muted(label), *texts])

    answers = []
    for number, answer in enumerate(question.answers, 1):
        answers.append([inked(str(number), KEY), Content(answer.text)])
        with suppress(LedgerError):  # An answer cannot be tried on a file that is read-only.
            effect = effect_words(group.questions.effect(answer))
            answers.append([Content(""), muted(f"then {effect}")])

    page = Page(indent=0)
    page.say(question.about, "bold")
    page.skip()
    page.table(records, FIXED, PROSE, *[PROSE] * len(titles))
    page.skip()
    page.table(answers, FIXED, PROSE)
    return page
