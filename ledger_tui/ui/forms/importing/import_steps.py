"""What an import asks: whatever the file leaves open, and at last whether to go ahead."""

from collections.abc import Callable, Mapping
from typing import ClassVar, NamedTuple

from textual.app import ComposeResult
from textual.binding import BindingType
from textual.content import Content

from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.drawing.import_pages import import_page
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.forms.importing.wording import in_app_words
from ledger_tui.ui.frame.dialogs import PageDialog
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.fields import Field, Picker
from ledger_tui.ui.widgets.lines import LiveText


class _Question(NamedTuple):
    title: str
    label: str
    answers: Mapping[str, str]
    """From the words on screen to the option's value. With none, the answer is typed."""


QUESTIONS = {
    "unit": _Question(
        "Cents or whole units?", "Counts", {"cents": "cents", "whole units": "whole"}
    ),
    "date_order": _Question(
        "Day or month first?", "Dates", {"day first": "dmy", "month first": "mdy"}
    ),
    "absorb": _Question("Who takes the difference?", "Who", {}),
}
"""By the reading option that each sets."""


class AnswerForm(Form):
    """Asks for the option that a refusal's `field` names."""

    SAVE, CANCEL = "Preview", "Back"

    def __init__(self, refusal: LedgerError, answered: Callable[[str], None]) -> None:
        title, label, self._answers = QUESTIONS[refusal.field]
        super().__init__(title)
        self._answered = answered
        self._question = LiveText("question")
        self._question.show(Content(in_app_words(str(refusal))))
        words = [*self._answers]
        self.add("answer", label, Picker(words, words[0]) if words else Field())

    def body(self) -> ComposeResult:
        yield self._question
        yield from super().body()

    def read(self, key: str) -> str:
        return "a name in the file, or all"

    async def save(self) -> None:
        if not (answer := self.text("answer").strip()):
            raise LedgerError("Type a name in the file, or all.", "answer")
        self.action_close()
        self._answered(self._answers.get(answer, answer))

    def action_cancel(self) -> None:
        """It makes no sense without the import behind it, so it is not kept for ctrl+z."""
        self.action_close()


class PreviewDialog(PageDialog):
    """Each key closes it, and passes "import", "replace" or "columns" to `chosen`."""

    # fmt: off
    BINDINGS: ClassVar[list[BindingType]] = [
        Key("enter", "choose('import')",
            bar=lambda dialog: "Import" if dialog.preview.changes_anything else ""),
        Key("r", "replace", when=lambda dialog: dialog.preview.outdated,
            bar=lambda dialog: "Keep them" if dialog.preview.replaces else "Follow the file"),
        Key("c", "columns", bar="Columns",
            when=lambda dialog: dialog.preview.reading.table),
        Key("escape", "close", bar="Cancel"),
    ]
    # fmt: on

    def __init__(self, preview: ImportPreview, group: str, chosen: Callable[[str], None]) -> None:
        title = f"Import into {clipped(group, 40)}?"
        page = import_page(preview, [in_app_words(each) for each in preview.reading.warnings])
        super().__init__(title if preview.changes_anything else "Nothing new to import", page)
        self.preview, self._chosen = preview, chosen

    def action_choose(self, choice: str) -> None:
        self.action_close()
        if choice != "import" or self.preview.changes_anything:
            self._chosen(choice)

    def action_replace(self) -> None:
        self.action_choose("replace")

    def action_columns(self) -> None:
        self.action_choose("columns")
