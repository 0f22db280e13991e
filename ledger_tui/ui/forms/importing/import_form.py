"""The form that names the file, and leads from each step of an import to the next."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from textual.app import ComposeResult
from textual.widgets import ProgressBar

from ledger_tui.group import Group, exchange_files, library
from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import currency_named
from ledger_tui.model.text import counted, printable
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.forms.importing.columns_step import ColumnsScreen, Roles, is_about_columns
from ledger_tui.ui.forms.importing.import_steps import QUESTIONS, AnswerForm, PreviewDialog
from ledger_tui.ui.forms.importing.wording import LABELS, in_app_words
from ledger_tui.ui.forms.working import WorkingForm
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.widgets.fields import Field, Picker
from ledger_tui.ui.widgets.paths import PathField

_AUTO = "auto"
_MARKS = {_AUTO: None, "point": ".", "comma": ","}


@dataclass(frozen=True)
class _Request:
    """What to read, how, and for which group."""

    path: Path
    into: Group | str
    options: exchange_files.ReadOptions

    @property
    def roles(self) -> Roles:
        return {header: role for role, header in self.options.columns}

    def with_roles(self, roles: Roles) -> "_Request":
        columns = tuple((role, header) for header, role in roles.items())
        return replace(self, options=replace(self.options, columns=columns))

    def with_answer(self, field: str, answer: str) -> "_Request":
        option: dict[str, Any] = {field: answer}
        return replace(self, options=replace(self.options, **option))

    def preview(self, run: Run, moved: Callable[[float], None] | None = None) -> ImportPreview:
        def progress(part: float) -> None:
            if run.cancelled():
                raise LedgerError("Cancelled.")
            if moved:
                run.report(moved, part)

        with exchange_files.destination(self.into) as group:
            return exchange_files.preview_file(self.path, group, self.options, progress)


class ImportForm(WorkingForm):
    SAVE = "Preview"
    ABOUT = (
        "Splitwise, Tricount, Settle Up, Spliit, I Hate Money, Cospend, PokerNow, ledger-tui, "
        "or any table of bills, loans, balances or card nights."
    )

    def __init__(self, offer: Path | None = None, *, as_new_group: bool = False) -> None:
        """A file on `offer` is previewed at once, for a new group."""
        super().__init__("Import")
        session = self.host.session
        self._offer = offer
        # A sample is a scratch copy: whatever went into it would be gone on quitting.
        is_kept = session.is_open and not session.is_sample
        self._here = session.group if is_kept and not offer and not as_new_group else None
        self._path = PathField(printable(str(offer or "")))
        self._bar = ProgressBar(show_eta=False, show_percentage=False)
        self._bar.display = False
        self._request: _Request | None = None
        self._is_writing = False
        self.add("path", "File", self._path)
        into = self._here.name if self._here else "named after the file"
        self.add("name", "Into", Field(placeholder=into), optional=True)
        self.add("currency", "Currency", Field(placeholder=_AUTO), rare=True)
        self.add("decimal", LABELS["decimal"], Picker(list(_MARKS), _AUTO), rare=True)
        order = Picker([_AUTO, "dmy", "mdy"], _AUTO)
        self.add("date_order", LABELS["date-order"], order, rare=True)
        self.add("encoding", "Encoding", Field(placeholder=_AUTO), rare=True)
        self.add("sheet", "Sheet", Field(placeholder=_AUTO), rare=True)

    def body(self) -> ComposeResult:
        yield from super().body()
        yield self._bar

    def on_mount(self) -> None:
        if self._offer:
            self.app.call_later(self.action_save)

    @property
    def tab_label(self) -> str:
        return "Complete" if self.focused is self._path else super().tab_label

    def read(self, key: str) -> str:
        if key == "path":
            return self._path.candidates() or "no such file"
        if key == "name":
            if self._here and not self.text(key).strip():
                return "this group; or name another"
            if not (self.text(key).strip() or self._path.value.strip()):
                return "a new group; or name one"
            name = self._group_name()
            return f"the {'existing' if library.find(name) else 'new'} group {clipped(name, 16)}"
        return "for amounts that name none" if key == "currency" else ""

    def accept(self, key: str) -> None:
        """Reading the file is the check."""

    def _group_name(self) -> str:
        return self.text("name").strip() or printable(self._path.path.stem)

    def _options(self) -> exchange_files.ReadOptions:
        code, order = self.text("currency").strip(), self.text("date_order")
        return exchange_files.ReadOptions(
            encoding=self.text("encoding").strip() or None,
            decimal=_MARKS[self.text("decimal")],
            date_order=None if order == _AUTO else order,
            currency=currency_named(code) if code else None,
            sheet=self.text("sheet").strip() or None,
        )

    async def save(self) -> None:
        """The roles last while the table is the same. The questions are asked again."""
        if not self._path.path.is_file():
            self._path.complete()
        into = self._here if self._here and not self.text("name").strip() else self._group_name()
        request, last = _Request(self._path.path, into, self._options()), self._request
        if last and _table_of(last) == _table_of(request):
            request = request.with_roles(last.roles)
        self._read(request)

    # The steps

    def _read(self, request: _Request) -> None:
        def work(run: Run) -> None:
            try:
                run.report(self._previewed, request, request.preview(run, self._show_progress))
            except LedgerError as error:
                run.report(self._refused, request, error)

        self._request = request
        self.start("Reading…", work)
        self._bar.update(total=1)

    async def _refused(self, request: _Request, error: LedgerError) -> None:
        self.show_doing("")
        if is_about_columns(error):
            self._ask_for_roles(request, error)
        elif error.field in QUESTIONS:
            answered = partial(request.with_answer, error.field)
            await self.app.push_screen(AnswerForm(error, lambda text: self._read(answered(text))))
        else:
            self._request = request if error.field != "columns" else None
            self.failed(error)

    def _ask_for_roles(self, request: _Request, first: ImportPreview | LedgerError) -> None:
        screen = ColumnsScreen(
            first,
            request.roles,
            read=lambda roles, run: request.with_roles(roles).preview(run),
            done=lambda roles: self._read(request.with_roles(roles)),
        )
        self.app.push_screen(screen)

    async def _previewed(self, request: _Request, preview: ImportPreview) -> None:
        self.show_doing("")
        name = request.into if isinstance(request.into, str) else request.into.name
        chosen = partial(self._chosen, request, preview)
        await self.app.push_screen(PreviewDialog(preview, name, chosen))

    def _chosen(self, request: _Request, preview: ImportPreview, choice: str) -> None:
        def compare(run: Run) -> None:
            with exchange_files.destination(request.into) as group:
                other = group.imports.preview(preview.reading, replace=not preview.replaces)
            run.report(self._previewed, request, other)

        def write(run: Run) -> None:
            run.report(self._done, *exchange_files.import_into(request.into, preview))

        if choice == "columns":
            self._ask_for_roles(request, preview)
        elif choice == "replace":
            self.start("Comparing…", compare)
        else:
            self.start(f"Saving {counted(preview.new_entries, 'entry', 'entries')}…", write)
            self._is_writing = True

    async def _done(self, path: Path, done: ImportPreview) -> None:
        self.show_doing("")
        with self.host.showing_errors():
            if self._here and self._here.path == path:
                self._here.refresh()
                self.action_close()
            else:
                await self.host.open_group(path)
            self.host.tell_undoable(done.action.summary)

    # While it works

    def failed(self, error: LedgerError) -> None:
        super().failed(LedgerError(in_app_words(str(error)), error.field))

    def show_doing(self, doing: str) -> None:
        self._is_writing, self._bar.display = False, bool(doing)
        self._bar.update(total=None, progress=0)
        super().show_doing(doing)

    def _show_progress(self, part: float) -> None:
        self._bar.update(progress=part)

    def action_cancel(self) -> None:
        if not self._is_writing:
            super().action_cancel()


def _table_of(request: _Request) -> tuple[object, ...]:
    """What the headers depend on."""
    return request.path, request.options.sheet, request.options.encoding
