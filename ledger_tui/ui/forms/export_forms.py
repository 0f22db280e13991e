"""The forms that write a file: an export or the page, and the message for a chat."""

from functools import partial
from pathlib import Path

from textual.content import Content

from ledger_tui.group import Group, exchange_files
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.text import printable
from ledger_tui.sending import message, missing_details
from ledger_tui.ui.drawing.ink import GOOD, WARNING, inked, muted
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.jobs import Job, Run
from ledger_tui.ui.terminal import clipboard
from ledger_tui.ui.widgets.fields import Picker
from ledger_tui.ui.widgets.paths import PathField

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
        if exists := exchange_files.is_taken(self.path_field.path):
            self.confirm("path", "That file exists. Enter again replaces it.")
        return exists

    def written(self, path: Path) -> None:
        self.action_close()
        self.host.tell(f"Wrote {printable(str(path))}")


class ExportForm(_FileForm):
    SAVE = "Export"

    def __init__(self, file_format: str = "csv", shown: Settlement | None = None) -> None:
        """`shown` is the plan on screen, which the page must then have."""
        super().__init__("Export")
        self._shown = shown
        self._suggested = ""
        self.add("format", "Format", Picker(list(_FORMATS), file_format))
        self.add("path", "File", self.path_field)

    def on_mount(self) -> None:
        if self.text("format") == "html":
            self.go_to("path")

    def show_state(self) -> None:
        suggested = self.group.name + _FORMATS[self.text("format")][0]
        if self.path_field.value == self._suggested != suggested:
            self.path_field.put(suggested)
        self._suggested = suggested
        super().show_state()

    def footnote(self) -> Content:
        return muted(self.work.doing or _FORMATS[self.text("format")][1])

    async def save(self) -> None:
        path, chosen = self.path_field.path, self.text("format")
        if (named := exchange_files.format_of(path)) not in ("", chosen):
            raise LedgerError(f"That is a name for {named}, but the format is {chosen}.", "path")
        overwrite = self.may_overwrite()
        self.work.start("Writing…", partial(self._write, self.group, chosen, path, overwrite))

    def _write(self, group: Group, file_format: str, path: Path, overwrite: bool, run: Run) -> None:
        with group.reopen() as reopened:
            is_page = file_format == "html"
            plans = exchange_files.plans_to_send(reopened, self._shown) if is_page else None
            pieces = exchange_files.rendered(reopened, file_format, plans)
            exchange_files.save_text(path, pieces, overwrite=overwrite)
            warnings = missing_details(reopened.standing, plans or ()).warnings
        run.report(self._exported, path, warnings)

    def _exported(self, path: Path, warnings: list[str]) -> None:
        self.written(path)
        if warnings:
            self.host.warn([" ".join([*warnings, _REMEDY])])

    def action_cancel(self) -> None:
        if not self.work.doing:
            super().action_cancel()


class CopyForm(_FileForm):
    """Copies the message for a group chat, and offers to save it in case that did not work."""

    SAVE, CANCEL = "Save to the file", "Done"

    def __init__(self, shown: Settlement | None) -> None:
        """`shown` is the plan on screen. Those of other currencies are found here."""
        super().__init__("Copy the plan")
        self._shown, self._text = shown, ""
        self._outcome = muted("Working it out…")
        self._warnings: list[str] = []
        self._saves_when_ready = False
        self.path_field.put(f"{self.group.name} plan.txt")
        self.add("path", "File", self.path_field)

    def on_mount(self) -> None:
        # Not one of this form's jobs: the copy should go ahead even if Esc follows at once.
        Job(self.app, self._failed).start(partial(self._copy, self.group))

    def _copy(self, group: Group, run: Run) -> None:
        with group.reopen() as reopened:
            plans = exchange_files.plans_to_send(reopened, self._shown)
            text = message(reopened.name, reopened.standing, plans)
            warnings = missing_details(reopened.standing, plans).warnings
        run.report(self._worked_out, text, warnings)
        run.report(self._copied, clipboard.copy(text))

    async def _worked_out(self, text: str, warnings: list[str]) -> None:
        self._text, self._warnings, self._outcome = text, warnings, muted("Copying…")
        # Over ssh only the terminal can reach the user's clipboard, and it never says if it did.
        self.app.copy_to_clipboard(text)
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
            path = self.path_field.path
            exchange_files.save_text(path, [self._text], overwrite=self.may_overwrite())
            self.written(path)
