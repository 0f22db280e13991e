"""From the import form's file to its review, asking whatever the file leaves open."""

from dataclasses import replace
from pathlib import Path

from ledger_tui.model.books.findings import FormatError, GiveRole, TableView
from ledger_tui.model.books.pick_rows import PickFile
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.model.errors import LedgerError
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.forms.importing.import_steps import ask_or_refuse, reading_progress
from ledger_tui.ui.forms.importing.picking.pick_forms import StatementColumnsForm
from ledger_tui.ui.forms.importing.picking.pick_screen import PickScreen
from ledger_tui.workflows.picking.review import Review, other_spending, reader_for


class PickSteps:
    def __init__(self, form: Form, path: Path) -> None:
        """`form` stays under the review, shows the work and any refusal, and closes with it."""
        self._form, self._path, self._options = form, path, ReadOptions()
        self._review: Review | None = None

    def read(self, options: ReadOptions) -> None:
        self._options, reader = options, reader_for(self._path, self._form.group, options)
        self._form.work.start(
            "Reading…", lambda run: reader(reading_progress(run)), self._show, refused=self._refused
        )

    async def _show(self, file: PickFile) -> None:
        form, owner = self._form, self._review and self._review.owner
        if not form.group.standing.current:
            raise LedgerError("The group has no members yet. Add them before you pick its bills.")
        self._review = Review(form.group, file, self._options, owner or None)
        self._review.remember_answers()
        screen = PickScreen(
            self._review,
            flip=lambda: self.read(replace(self._options, spending=other_spending(file))),
            ask_columns=lambda: self._ask_columns(file.table, "") if file.table else None,
            closed=form.action_close,
        )
        await form.app.push_screen(screen)

    async def _refused(self, error: LedgerError) -> None:
        if not isinstance(error, FormatError):
            self._form.refuse(error)
        elif isinstance(error.remedy, GiveRole) and error.table:
            self._ask_columns(error.table, error.finding.cause)
        else:
            await ask_or_refuse(self._form, error, self._options, self.read)

    def _ask_columns(self, table: TableView, cause: str) -> None:
        asking = StatementColumnsForm(
            table, cause, lambda columns: self.read(replace(self._options, columns=columns))
        )
        self._form.app.push_screen(asking)
