"""The forms that write a file: an export, and the plan as text."""

from functools import partial
from pathlib import Path

from textual.content import Content

from ledger_tui.group import Group, exchange
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import printable
from ledger_tui.ui.drawing.ink import GOOD, inked, muted
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.ui.terminal import clipboard
from ledger_tui.ui.widgets.fields import Picker
from ledger_tui.ui.widgets.paths import PathField

_FORMATS = {
    "csv": (".csv", "For a spreadsheet: what each person paid, and their share."),
    "json": (".json", "The whole group, to keep or to import again."),
    "hledger": (".journal", "A journal for plain-text accounting."),
}
_LINES_SHOWN = 8
_UNSURE = (
    "Asked the terminal to copy this. "
    "Some ignore that: if pasting brings nothing, save it to a file."
)


class _FileForm(Form):
    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.path_field = PathField()

    def read(self, key: str) -> str:
        return f"in {printable(str(self.path_field.path.absolute().parent))}"

    def accept(self, key: str) -> None:
        if key == "path":
            self.read(key)

    def may_overwrite(self) -> bool:
        if exists := exchange.is_taken(self.path_field.path):
            self.confirm("path", "That file exists. Enter again replaces it.")
        return exists

    def written(self, path: Path) -> None:
        self.action_close()
        self.host.tell(f"Wrote {printable(str(path))}")


class ExportForm(_FileForm):
    SAVE = "Export"

    def __init__(self) -> None:
        super().__init__("Export")
        self._suggested = ""
        self._is_writing = False
        self._job = self.new_job(self._failed)
        self.add("format", "Format", Picker(list(_FORMATS), "csv"))
        self.add("path", "File", self.path_field)

    def show_state(self) -> None:
        suggested = self.group.name + _FORMATS[self.text("format")][0]
        if self.path_field.value == self._suggested != suggested:
            self.path_field.put(suggested)
        self._suggested = suggested
        super().show_state()

    def footnote(self) -> Content:
        return muted("Writing…" if self._is_writing else _FORMATS[self.text("format")][1])

    async def save(self) -> None:
        if not self._is_writing:
            path, overwrite = self.path_field.path, self.may_overwrite()
            self._is_writing = True
            self._job.start(partial(self._write, self.group, self.text("format"), path, overwrite))

    def _write(self, group: Group, file_format: str, path: Path, overwrite: bool, run: Run) -> None:
        with group.reopen() as reopened:
            exchange.export(reopened, file_format, path, overwrite=overwrite)
        run.report(self._done, path)

    def _done(self, path: Path) -> None:
        self._is_writing = False
        self.written(path)

    def _failed(self, error: LedgerError) -> None:
        self._is_writing = False
        self.refuse(error)
        self.redraw()

    def action_cancel(self) -> None:
        if not self._is_writing:
            super().action_cancel()


class CopyForm(_FileForm):
    """Copies a text to the clipboard, and offers to save it in case that did not work."""

    SAVE, CANCEL = "Save to the file", "Done"

    def __init__(self, text: str) -> None:
        super().__init__("Copy the plan")
        self._text = text
        self._outcome = muted("Copying…")
        self.path_field.put(f"{self.group.name} plan.txt")
        self.add("path", "File", self.path_field)

    def on_mount(self) -> None:
        # Over ssh only the terminal can reach the user's clipboard, and it never says if it did.
        self.app.copy_to_clipboard(self._text)
        # Not one of this form's jobs: the copy should go ahead even if Esc follows at once.
        job = Job(self.app, self.host.show_error)
        job.start(lambda run: run.report(self._copied, clipboard.copy(self._text)))

    def _copied(self, is_known: bool) -> None:
        self._outcome = inked("Copied to the clipboard.", GOOD) if is_known else muted(_UNSURE)
        self.host.redraw()

    def footnote(self) -> Content:
        lines = self._text.splitlines()
        shown = lines[:_LINES_SHOWN] + ["…"] * (len(lines) > _LINES_SHOWN)
        return self._outcome + "\n\n" + "\n".join(shown)

    async def save(self) -> None:
        path = self.path_field.path
        exchange.save_text(path, [self._text], overwrite=self.may_overwrite())
        self.written(path)
