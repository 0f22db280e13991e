"""The form that names the file, and leads from each step of an import to the next."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from textual.app import ComposeResult
from textual.widgets import ProgressBar

from ledger_tui.group import library
from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.books.findings import FormatError, SetOption
from ledger_tui.model.books.pick_rows import ForPicking
from ledger_tui.model.books.read_options import OPTIONS, ReadOptions
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import counted, printable
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.forms.importing.columns_step import ColumnsScreen, Roles, is_about_columns
from ledger_tui.ui.forms.importing.import_steps import (
    PreviewDialog,
    ask_or_refuse,
    reading_progress,
)
from ledger_tui.ui.forms.importing.picking.pick_steps import PickSteps
from ledger_tui.ui.widgets.fields import Field, Picker
from ledger_tui.ui.widgets.paths import PathField
from ledger_tui.workflows.importing import Imported, ImportRequest

_AUTO, _TO_PICK, _TO_IMPORT = "auto", "statement", "group's bills"
_FIELDS = {option.key: option for option in OPTIONS if option.is_field}


def _roles(request: ImportRequest) -> Roles:
    return {header: role for role, header in request.options.columns}


def _with_roles(request: ImportRequest, roles: Roles) -> ImportRequest:
    columns = tuple((role, header) for header, role in roles.items())
    return request._replace(options=replace(request.options, columns=columns))


class ImportForm(Form):
    SAVE = "Preview"
    ABOUT = (
        "Splitwise, Tricount, Settle Up, Spliit, I Hate Money, Cospend, PokerNow, ledger-tui, "
        "or any table of bills, loans, balances or card nights. From a card statement, or a "
        "WhatsApp or Telegram chat, you pick the shared bills."
    )

    def __init__(self, offer: Path | None = None, *, as_new_group: bool = False) -> None:
        """A file on `offer` is previewed at once, for a new group."""
        super().__init__("Import")
        session = self.host.session
        self._offer = offer
        # A sample is a scratch copy: whatever went into it would be gone on quitting.
        is_kept = session.is_open and not session.is_sample
        self._here = session.group if is_kept and not offer and not as_new_group else None
        self._may_pick = session.is_open and not offer and not as_new_group
        self._path = PathField(printable(str(offer or "")))
        self._bar = ProgressBar(show_eta=False, show_percentage=False)
        self._bar.display = False
        self._request: ImportRequest | None = None
        self.add("path", "File", self._path, lambda: self._path.candidates() or "no such file")
        into = self._here.name if self._here else "named after the file"
        self.add("name", "Into", Field(placeholder=into), self._read_name, optional=True)
        for key, option in _FIELDS.items():
            words = [_AUTO, *option.choices.values()]
            control = Picker(words, _AUTO) if option.choices else Field(placeholder=_AUTO)
            self.add(key, option.label, control, option.hint, rare=True)
        self.add("kind", "Read as", Picker([_AUTO, _TO_PICK, _TO_IMPORT], _AUTO), rare=True)

    def body(self) -> ComposeResult:
        yield from super().body()
        yield self._bar

    def on_mount(self) -> None:
        if self._offer:
            self.app.call_later(self.action_save)

    def _read_name(self) -> str:
        if not self.text("name").strip():
            if self._here:
                return "this group; or name another"
            if not self._path.value.strip():
                return "a new group; or name one"
        name = self._group_name()
        return f"the {'existing' if library.find(name) else 'new'} group {clipped(name, 16)}"

    def _group_name(self) -> str:
        return self.text("name").strip() or printable(self._path.path.stem)

    def _options(self) -> ReadOptions:
        options = ReadOptions()
        for key, option in _FIELDS.items():
            text = self.text(key).strip()
            answers = {words: answer for answer, words in option.choices.items()}
            if answer := answers.get(text) if answers else text:
                options = options.with_answer(option, answer)
        return options

    async def save(self) -> None:
        """The roles last while the table is the same. The questions are asked again."""
        if not self._path.path.is_file():
            self._path.complete()
        into = self._here if self._here and not self.text("name").strip() else self._group_name()
        request, last = ImportRequest(self._path.path, into, self._options()), self._request
        if last and _table_of(last) == _table_of(request):
            request = _with_roles(request, _roles(last))
        if self.text("kind") == _TO_PICK:
            self._pick(request)
        else:
            self._read(request)

    # The steps

    def _pick(self, request: ImportRequest) -> None:
        named = self.text("name").strip()
        if not self._may_pick or (named and library.find(named) != self.group.path):
            raise LedgerError(
                "Bills are picked from a statement or a chat into the open group. "
                "Open or create the group, press i there, and leave “Into” empty."
            )
        PickSteps(self, request.path).read(replace(request.options, columns=()))

    def _read(self, request: ImportRequest) -> None:
        self._request = request
        self.work.start(
            "Reading…",
            lambda run: request.preview(reading_progress(run, self._show_progress)),
            partial(self._previewed, request),
            refused=partial(self._refused, request),
        )

    async def _refused(self, request: ImportRequest, error: LedgerError) -> None:
        def read(options: ReadOptions) -> None:
            self._read(request._replace(options=options))

        if isinstance(error, ForPicking) and not (error.table and self.text("kind") == _TO_IMPORT):
            self._pick(request)
        elif is_about_columns(error):
            self._ask_for_roles(request, error)
        elif isinstance(error, FormatError) and isinstance(error.remedy, SetOption):
            await ask_or_refuse(self, error, request.options, read)
        else:
            self.refuse(error)

    def _ask_for_roles(self, request: ImportRequest, first: ImportPreview | LedgerError) -> None:
        screen = ColumnsScreen(
            first,
            _roles(request),
            read=lambda roles, run: _with_roles(request, roles).preview(reading_progress(run)),
            done=lambda roles: self._read(_with_roles(request, roles)),
        )
        self.app.push_screen(screen)

    async def _previewed(self, request: ImportRequest, preview: ImportPreview) -> None:
        def write() -> None:
            doing = f"Saving {counted(preview.new_entries, 'entry', 'entries')}…"
            self.work.start(
                doing, lambda _: request.carry_out(preview), self._done, must_finish=True
            )

        def compare() -> None:
            again = partial(request.preview_again, preview, replace=not preview.replaces)
            self.work.start("Comparing…", lambda _: again(), partial(self._previewed, request))

        name = request.into if isinstance(request.into, str) else request.into.name
        ask_roles = partial(self._ask_for_roles, request, preview)
        dialog = PreviewDialog(preview, name, write=write, compare=compare, ask_roles=ask_roles)
        await self.app.push_screen(dialog)

    async def _done(self, imported: Imported) -> None:
        with self.host.showing_errors():
            if self._here and self._here.path == imported.group_path:
                self._here.refresh()
                self.action_close()
            else:
                await self.host.open_group(imported.group_path)
            self.host.tell_undoable(imported.done.action.summary)

    # While it works

    def show_state(self) -> None:
        super().show_state()
        self._bar.display = bool(self.work.doing)
        if not self.work.doing:
            self._bar.update(total=None, progress=0)

    def _show_progress(self, part: float) -> None:
        self._bar.update(total=1, progress=part)


def _table_of(request: ImportRequest) -> tuple[object, ...]:
    """What the headers depend on."""
    return request.path, request.options.sheet, request.options.encoding
