"""The forms that write a file: an export, and the plan as text."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from textual.content import Content

from ledger_tui.group import Group, exchange
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import printable
from ledger_tui.ui.drawing.ink import GOOD, MUTED, muted
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.ui.widgets.bars import Hint
from ledger_tui.ui.widgets.fields import Picker
from ledger_tui.ui.widgets.paths import PathField

_FORMATS = {
    "csv": (".csv", "For a spreadsheet: what each person paid, and their share."),
    "json": (".json", "The whole group, to keep or to import again."),
    "hledger": (".journal", "A journal for plain-text accounting."),
}
_LINES_SHOWN = 8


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
        self.ledger.tell(f"Wrote {printable(str(path))}")


class ExportForm(_FileForm):
    SAVE = "Export"

    def __init__(self) -> None:
        super().__init__("Export")
        self._suggested = ""
        self._is_writing = False
        self._job = Job(self.app, self._failed)
        self.add("format", "Format", Picker(list(_FORMATS), "csv"))
        self.add("path", "File", self.path_field)

    def hints(self) -> Sequence[Hint]:
        choose = [Hint("right", "Choose")] if self.focused_key == "format" else []
        return [*choose, *super().hints()]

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
        with group.reopen() as twin:
            exchange.export(twin, file_format, path, overwrite=overwrite)
        run.report(self._done, path)

    def _done(self, path: Path) -> None:
        self._is_writing = False
        self.written(path)

    def _failed(self, error: LedgerError) -> None:
        self._is_writing = False
        self.refuse(error)
        self.catch_up()

    def action_close(self) -> None:
        if not self._is_writing:
            super().action_close()


class CopyForm(_FileForm):
    SAVE = "Save to the file"

    def __init__(self, text: str) -> None:
        super().__init__("Copied the plan")
        self._text = text
        self.path_field.put(f"{self.group.name} plan.txt")
        self.add("path", "File", self.path_field)

    def hints(self) -> Sequence[Hint]:
        return [Hint("enter", self.SAVE), Hint("escape", "Done")]

    def footnote(self) -> Content:
        lines = self._text.splitlines()
        shown = lines[:_LINES_SHOWN] + ["…"] * (len(lines) > _LINES_SHOWN)
        return Content.assemble(
            ("Sent to the clipboard. ", GOOD),
            ("Some terminals ignore that: if pasting brings nothing, save it to a file.", MUTED),
            "\n\n" + "\n".join(shown),
        )

    async def save(self) -> None:
        path = self.path_field.path
        exchange.save_text(path, [self._text], overwrite=self.may_overwrite())
        self.written(path)
