"""What an import asks: whatever the file leaves open, and at last whether to go ahead."""

from collections.abc import Callable

from textual.content import Content

from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.books.findings import FormatError, GiveRole, Remedy, SetOption
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.ui.drawing.import_pages import import_page
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.frame.dialogs import PageDialog, Reply
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.fields import Field, Picker

_MOST_NAMED = 20


def in_the_app(remedy: Remedy) -> str:
    """How to apply a remedy with a field of the form, or with a column's role."""
    if isinstance(remedy, GiveRole):
        what = f"the role “{remedy.role}”" if remedy.role else "a role"
        if remedy.is_for_each and remedy.headers[1:]:
            return f"choose {what} for each of them"
        columns = " or ".join(map(excerpt, remedy.headers))
        return f"choose {what}{columns and ' for column '}{columns}"
    words = remedy.option.choices
    answers = " or ".join(excerpt(words.get(each, each)) for each in remedy.answers[:_MOST_NAMED])
    return f"set “{remedy.option.label}”{answers and ' to '}{answers}"


def warnings_of(preview: ImportPreview) -> list[str]:
    return [warning.worded(in_the_app) for warning in preview.reading.warnings]


def reading_progress(
    run: Run, moved: Callable[[float], None] | None = None
) -> Callable[[float], None]:
    """What a reader reports its progress to. It stops the reader once the run is cancelled."""

    def progress(part: float) -> None:
        if run.cancelled():
            raise LedgerError("Cancelled.")
        if moved:
            run.report(moved, part)

    return progress


async def ask_or_refuse(
    form: Form, error: FormatError, options: ReadOptions, read: Callable[[ReadOptions], None]
) -> None:
    """Ask the question that would settle a refusal, and `read` again. With none, say why not."""
    remedy = error.remedy
    if isinstance(remedy, SetOption) and (option := remedy.option).question:
        asking = AnswerForm(
            str(error), remedy, lambda text: read(options.with_answer(option, text))
        )
        await form.app.push_screen(asking)
    else:
        field = remedy.option.key if isinstance(remedy, SetOption) else ""
        form.refuse(LedgerError(error.finding.worded(in_the_app, error.file), field))


class AnswerForm(Form):
    """Asks for the option that would settle a refusal."""

    SAVE, CANCEL = "Preview", "Back"

    def __init__(self, cause: str, remedy: SetOption, answered: Callable[[str], None]) -> None:
        self._option = option = remedy.option
        super().__init__(option.question, Content(cause))
        self._answers = {option.choices.get(each, each): each for each in remedy.answers}
        self._answered = answered
        words = [*self._answers]
        self.add("answer", option.label, Picker(words, words[0]) if words else Field(), option.hint)

    async def save(self) -> None:
        if not (answer := self.text("answer").strip()):
            raise LedgerError(f"Type {self._option.hint}.", "answer")
        self.action_close()
        self._answered(self._answers.get(answer, answer))


class PreviewDialog(PageDialog):
    """What an import would do. Each key closes it, and calls back."""

    # fmt: off
    BINDINGS = [
        Key("F", "replace", when=lambda dialog: dialog.preview.outdated,
            bar=lambda dialog: "Keep them" if dialog.preview.replaces else "Follow the file"),
        Key("T", "columns", bar="Columns", when=lambda dialog: dialog.preview.reading.table),
        Key("escape", "close", bar="Cancel"),
    ]
    # fmt: on

    def __init__(
        self,
        preview: ImportPreview,
        group: str,
        *,
        write: Callable[[], object],
        compare: Callable[[], object],
        ask_roles: Callable[[], object],
    ) -> None:
        page = import_page(preview, warnings_of(preview))
        if preview.changes_anything:
            super().__init__(f"Import into {clipped(group, 40)}?", page, Reply("Import", write))
        else:
            super().__init__("Nothing new to import", page)
        self.preview, self._compare, self._ask_roles = preview, compare, ask_roles

    def action_replace(self) -> None:
        self.action_close()
        self._compare()

    def action_columns(self) -> None:
        self.action_close()
        self._ask_roles()
