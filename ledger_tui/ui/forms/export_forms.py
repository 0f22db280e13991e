"""The forms that write a file: an export or the page, and the message for a chat."""

import os
from functools import partial
from pathlib import Path

from textual.content import Content

from ledger_tui.group import Group
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.text import printable
from ledger_tui.ui.drawing.ink import GOOD, WARNING, inked, muted
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.ui.terminal import clipboard
from ledger_tui.ui.widgets.fields import Picker
from ledger_tui.ui.widgets.paths import PathField
from ledger_tui.workflows import exporting
from ledger_tui.workflows.exporting import Export

_FORMATS = {
    "csv": (".csv", "For a spreadsheet: what each person paid, and their share."),
    "json": (".json", "The whole group, to keep or to import again."),
    "hledger": (".journal", "A journal for plain-text accounting."),
    "html": (".html", "One page for phones and for printing: the plan, how to pay, and why."),
}
_LINES_BESIDES_MESSAGE = 14
_REMEDY = "Edit the member to add it."
_UNSURE = (
    "Asked the terminal to copy this. "
    "Some ignore that: if pasting brings nothing, save it to a file."
)


class _Destination(PathField):
    """The file to write."""

    def read(self) -> str:
        return f"in {printable(str(self.path.absolute().parent))}"

    def may_overwrite(self, form: Form) -> bool:
        if exists := os.path.lexists(self.path):
            form.confirm("path", "That file exists. Enter again replaces it.")
        return exists


class ExportForm(Form):
    SAVE = "Export"

    def __init__(self, file_format: str = "csv", shown: Settlement | None = None) -> None:
        """`shown` is the plan on screen, which the page must then have."""
        super().__init__("Export")
        self._shown, self._file, self._suggested = shown, _Destination(), ""
        self.add("format", "Format", Picker(list(_FORMATS), file_format))
        self.add("path", "File", self._file, self._file.read)
        self.first_key = "path" if file_format == "html" else "format"

    def show_state(self) -> None:
        suggested = self.group.name + _FORMATS[self.text("format")][0]
        if self._file.value == self._suggested != suggested:
            self._file.put(suggested)
        self._suggested = suggested
        super().show_state()

    def footnote(self) -> Content:
        return muted(self.work.doing or _FORMATS[self.text("format")][1])

    async def save(self) -> None:
        path, chosen = self._file.path, self.text("format")
        if (named := exporting.format_of(path)) not in ("", chosen):
            raise LedgerError(f"That is a name for {named}, but the format is {chosen}.", "path")
        group, overwrite = self.group, self._file.may_overwrite(self)

        def write(_: Run) -> Export:
            with group.reopen() as reopened:
                export = exporting.file_of(reopened, chosen, self._shown)
                exporting.save_text(path, export.pieces, overwrite=overwrite)
            return export

        self.work.start("Writing…", write, partial(self._exported, path), must_finish=True)

    def _exported(self, path: Path, export: Export) -> None:
        """The plan is agreed only now, so that a page which could not be written agrees nothing."""
        (agreed, notices), missing = exporting.agree_to(self.group, export), export.missing.warnings
        self.action_close()
        self.host.tell(wrote := f"Wrote {printable(str(path))}")
        if agreed:
            self.host.tell_undoable(f"{wrote}. {agreed}")
        self.host.warn([" ".join([*missing, _REMEDY]), *notices] if missing else notices)


class CopyForm(Form):
    """Copies the message for a group chat, and offers to save it in case that did not work."""

    SAVE, CANCEL = "Save to the file", "Done"

    def __init__(self, shown: Settlement | None) -> None:
        """`shown` is the plan on screen. Those of other currencies are found here."""
        super().__init__("Copy the plan")
        self._shown, self._text = shown, ""
        self._outcome = muted("Working it out…")
        self._warnings: list[str] = []
        self._saves_when_ready = False
        self._file = _Destination(f"{self.group.name} plan.txt")
        self.add("path", "File", self._file, self._file.read)

    def on_mount(self) -> None:
        # Not one of this form's jobs: the copy should go ahead even if Esc follows at once.
        self._copying = Job(self.app, self._failed)
        self._copying.start(partial(self._work_out, self.group))

    def _work_out(self, group: Group, run: Run) -> None:
        with group.reopen() as reopened:
            export = exporting.message_of(reopened, exporting.plans_to_send(reopened, self._shown))
        run.report(self._worked_out, group, export)

    async def _worked_out(self, group: Group, export: Export) -> None:
        agreed, notices = exporting.agree_to(group, export)
        if agreed:
            self.host.tell_undoable(agreed)
        self._text = text = "".join(export.pieces)
        self._warnings, self._outcome = [*export.missing.warnings, *notices], muted("Copying…")
        # Over ssh only the terminal can reach the user's clipboard, and it never says if it did.
        self.app.copy_to_clipboard(text)
        self._copying.start(lambda run: run.report(self._copied, clipboard.copy(text)))
        if self._saves_when_ready and self.is_current:
            await self.action_save()
        self.host.redraw()

    def _copied(self, is_known: bool) -> None:
        self._outcome = inked("Copied to the clipboard.", GOOD) if is_known else muted(_UNSURE)
        self.host.redraw()

    def _failed(self, error: LedgerError) -> None:
        self.action_close()
        self.host.show_error(error)

    def footnote(self) -> Content:
        lines = self._text.splitlines()
        warnings = "".join(f"\n{warning}" for warning in self._warnings)
        # A warning may wrap onto a second line.
        room = max(self.app.size.height - _LINES_BESIDES_MESSAGE - 2 * len(self._warnings), 1)
        more = [f"… and {len(lines) - room:,} more lines"] if lines[room + 1 :] else lines[room:]
        return self._outcome + inked(warnings, WARNING) + "\n\n" + "\n".join(lines[:room] + more)

    async def save(self) -> None:
        self._saves_when_ready = not self._text
        if self._text:
            path = self._file.path
            exporting.save_text(path, [self._text], overwrite=self._file.may_overwrite(self))
            self.action_close()
            self.host.tell(f"Wrote {printable(str(path))}")
