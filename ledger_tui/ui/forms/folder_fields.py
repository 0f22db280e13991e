"""The two fields that syncing needs: the folder, and what to call you in the history."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ledger_tui.group import joining, library
from ledger_tui.group.home import own_name
from ledger_tui.model.errors import LedgerError, OfflineError
from ledger_tui.model.text import clean_name, printable
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.widgets.fields import Field
from ledger_tui.ui.widgets.paths import PathField


class FolderFields:
    def __init__(self, form: Form, folder: Path | None = None, *, optional: bool = False) -> None:
        self._form, self.path = form, PathField(printable(str(folder or "")))
        self._who = Field(placeholder=own_name())
        form.add("folder", "Folder", self.path, optional=optional)
        form.add("who", "Call me", self._who, optional=optional)

    @property
    def tab_label(self) -> str:
        is_typing_a_path = self._form.focused is self.path and self.path.value
        return "Complete" if is_typing_a_path else "Next field"

    def read(self, key: str) -> str:
        return "in the history" if key == "who" and self.who() else ""

    def who(self) -> str:
        return clean_name(self._who.value, "who") if self._who.value.strip() else own_name()

    def place(self) -> Path:
        # A folder dragged onto a terminal arrives in quotes.
        return joining.place_named(self.path.value.strip().strip("'\""))

    def remember_who(self) -> None:
        if self._who.value.strip():
            library.set_preference("name", self.who())


@contextmanager
def offline_shown_at_the_folder() -> Iterator[None]:
    try:
        yield
    except OfflineError as error:
        raise LedgerError(str(error), "folder") from None
