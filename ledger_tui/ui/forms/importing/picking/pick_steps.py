"""From the import form's file to its review, asking whatever the file leaves open."""

from dataclasses import replace
from pathlib import Path

from ledger_tui.model.books.findings import FormatError, GiveRole, SetOption, TableView
from ledger_tui.model.books.pick_rows import PickFile
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.forms.importing.import_steps import AnswerForm, in_the_app
from ledger_tui.ui.forms.importing.picking.pick_forms import StatementColumnsForm
from ledger_tui.ui.forms.importing.picking.pick_screen import PickScreen
from ledger_tui.ui.jobs import Run
from ledger_tui.workflows.picking.review import Review, reader_for


class PickSteps:
    def __init__(self, form: Form, path: Path, options: ReadOptions) -> None:
        """`form` stays under the review, shows the work and any refusal, and closes with it."""
        self._form, self._path, self._options = form, path, options
        self._review: Review | None = None

    def read(self, **answers: object) -> None:
        self._options = replace(self._options, **answers)  # type: ignore[arg-type]
        reader = reader_for(self._path, self._form.group, self._options)

        def work(run: Run) -> None:
            def stop_if_cancelled(_: float) -> None:
                if run.cancelled():
                    raise LedgerError("Cancelled.")

            try:
                run.report(self._show, reader(stop_if_cancelled))
            except FormatError as error:
                run.report(self._refused, error)

        self._form.work.start("Reading…", work)

    async def _show(self, file: PickFile) -> None:
        form, owner = self._form, self._review and self._review.owner
        if not form.group.standing.current:
            raise LedgerError("The group has no members yet. Add them before you pick its bills.")
        self._review = Review(form.group, file, self._options, owner or None)
        self._review.remember_answers()
        other = "positive" if file.spending == "negative" else "negative"
        screen = PickScreen(
            self._review,
            flip=lambda: self.read(spending=other),
            ask_columns=lambda: self._ask_columns(file.table, "") if file.table else None,
            closed=form.action_close,
        )
        form.work.end()
        await form.app.push_screen(screen)

    async def _refused(self, error: FormatError) -> None:
        form, remedy = self._form, error.remedy
        form.work.end()
        if isinstance(remedy, GiveRole) and error.table:
            self._ask_columns(error.table, error.finding.cause)
        elif isinstance(remedy, SetOption) and (option := remedy.option).question:

            def answered(answer: str) -> None:
                self.read(**{option.key: option.parse(answer)})

            await form.app.push_screen(AnswerForm(str(error), remedy, answered))
        else:
            field = remedy.option.key if isinstance(remedy, SetOption) else ""
            form.refuse(LedgerError(error.finding.worded(in_the_app, error.file), field))

    def _ask_columns(self, table: TableView, cause: str) -> None:
        asking = StatementColumnsForm(table, cause, lambda columns: self.read(columns=columns))
        self._form.app.push_screen(asking)
