"""Importing in the app: choose a file, read it, see a preview, confirm."""

import re
from functools import partial
from pathlib import Path

from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import ProgressBar

from ledger_tui.group import Group, exchange, library
from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import currency_named
from ledger_tui.model.text import counted, printable
from ledger_tui.ui.drawing.ink import clipped, muted
from ledger_tui.ui.drawing.reports import import_page
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.frame.dialogs import PageDialog, Question
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.widgets.fields import Field, Picker
from ledger_tui.ui.widgets.paths import PathField

_AUTO = "auto"
_MARKS = {_AUTO: None, "point": ".", "comma": ","}
_SOURCES = "Splitwise, Spliit, I Hate Money, Cospend, ledger-tui, or a table of loans or balances."
_LABELS = {"decimal": "Decimals", "date-order": "Dates"}


def _in_the_form(message: str) -> str:
    """The readers name the command's options, which are fields here."""
    option = r"--(currency|decimal|date-order|encoding|sheet)\b(?: \w+ or --[\w-]+ \w+)?"
    return re.sub(option, lambda found: f"“{_LABELS.get(found[1], found[1].title())}”", message)


class ImportForm(Form):
    SAVE = "Preview"

    def __init__(self, offer: Path | None = None, *, as_new_group: bool = False) -> None:
        """A file on `offer` is previewed at once, for a new group."""
        super().__init__("Import")
        session = self.host.session
        self._offer = offer
        # A sample is a scratch copy: whatever went into it would be gone on quitting.
        is_kept = session.is_open and not session.is_sample
        self._here = session.group if is_kept and not offer and not as_new_group else None
        self._path = PathField(printable(str(offer or "")))
        self._job = self.new_job(self._failed)
        self._bar = ProgressBar(show_eta=False, show_percentage=False)
        self._bar.display = False
        self._doing = ""
        self._is_writing = False
        self.add("path", "File", self._path)
        into = self._here.name if self._here else "named after the file"
        self.add("name", "Into", Field(placeholder=into), optional=True)
        self.add("currency", "Currency", Field(placeholder=_AUTO), rare=True)
        self.add("decimal", _LABELS["decimal"], Picker(list(_MARKS), _AUTO), rare=True)
        self.add(
            "date_order", _LABELS["date-order"], Picker([_AUTO, "dmy", "mdy"], _AUTO), rare=True
        )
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

    def footnote(self) -> Content:
        return muted(self._doing or _SOURCES)

    def _group_name(self) -> str:
        return self.text("name").strip() or printable(self._path.path.stem)

    def _options(self) -> exchange.ReadOptions:
        code, order = self.text("currency").strip(), self.text("date_order")
        return exchange.ReadOptions(
            encoding=self.text("encoding").strip() or None,
            decimal=_MARKS[self.text("decimal")],
            date_order=None if order == _AUTO else order,
            currency=currency_named(code) if code else None,
            sheet=self.text("sheet").strip() or None,
        )

    async def save(self) -> None:
        if self._doing:
            return
        if not self._path.path.is_file():
            self._path.complete()
        into = self._here if self._here and not self.text("name").strip() else self._group_name()
        self._job.start(partial(self._read, self._path.path, into, self._options()))
        self._show_doing("Reading…", total=1)

    def _read(self, path: Path, into: Group | str, options: exchange.ReadOptions, run: Run) -> None:
        def progress(part: float) -> None:
            if run.cancelled():
                raise LedgerError("Cancelled.")
            run.report(partial(self._bar.update, progress=part))

        with exchange.destination(into) as group:
            preview = exchange.preview_file(path, group, options, progress)
        run.report(self._previewed, preview, into, group.name)

    async def _previewed(self, preview: ImportPreview, into: Group | str, name: str) -> None:
        self._show_doing("")
        page = import_page(preview, [_in_the_form(each) for each in preview.reading.warnings])
        if not preview.changes_anything:
            await self.app.push_screen(PageDialog("Nothing new to import", page))
            return
        title = f"Import into {clipped(name, 40)}?"
        go = partial(self._confirmed, preview, into)
        await self.app.push_screen(Question(title, page, "Import", go))

    def _confirmed(self, preview: ImportPreview, into: Group | str) -> None:
        self._is_writing = True
        self._show_doing(f"Saving {counted(preview.new_entries, 'entry', 'entries')}…")
        self._job.start(lambda run: run.report(self._done, *exchange.import_into(into, preview)))

    async def _done(self, path: Path, done: ImportPreview) -> None:
        self._is_writing = False
        with self.host.showing_errors():
            if self._here and self._here.path == path:
                self._here.refresh()
                self.action_close()
            else:
                await self.host.open_group(path)
            self.host.tell_undoable(done.action.summary)

    def _failed(self, error: LedgerError) -> None:
        self._is_writing = False
        self.refuse(LedgerError(_in_the_form(str(error)), error.field))
        self._show_doing("")

    def _show_doing(self, doing: str, total: float | None = None) -> None:
        self._doing, self._bar.display = doing, bool(doing)
        self._bar.update(total=total, progress=0)
        self.redraw()

    def action_cancel(self) -> None:
        if not self._is_writing:
            self._show_doing("")
            super().action_cancel()
