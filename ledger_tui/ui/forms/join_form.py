"""The form that joins a shared group, and the fields that sharing one has too."""

from functools import partial
from pathlib import Path

from ledger_tui.group import joining, library
from ledger_tui.group.home import own_name
from ledger_tui.model.errors import LedgerError, OfflineError
from ledger_tui.model.text import clean_name, printable
from ledger_tui.model.wording.sentences import listing
from ledger_tui.model.wording.sync_words import WHO_CAN_READ
from ledger_tui.ui.forms.working import WorkingForm
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.widgets.fields import Field
from ledger_tui.ui.widgets.paths import PathField


class SharingForm(WorkingForm):
    def add_sharing(self, folder: Path | None = None, *, optional: bool = False) -> None:
        self.folder = PathField(printable(str(folder or "")))
        self.add("folder", "Folder", self.folder, optional=optional)
        self.add("who", "Call me", Field(placeholder=own_name()), optional=optional)

    @property
    def tab_label(self) -> str:
        is_typing_a_path = self.focused is self.folder and self.folder.value
        return "Complete" if is_typing_a_path else "Next field"

    def read(self, key: str) -> str:
        return "in the history" if key == "who" and self.who() else ""

    def who(self) -> str:
        return clean_name(self.text("who"), "who") if self.text("who").strip() else own_name()

    def place(self) -> Path:
        # A folder dragged onto a terminal arrives in quotes.
        return joining.place_named(self.text("folder").strip().strip("'\""))

    def remember_who(self) -> None:
        if self.text("who").strip():
            library.set_preference("name", self.who())

    def failed(self, error: LedgerError) -> None:
        super().failed(
            LedgerError(str(error), "folder") if isinstance(error, OfflineError) else error
        )


class JoinForm(SharingForm):
    SAVE = "Join"
    ABOUT = (
        "Name the folder that someone shares a group through, once Syncthing, Dropbox, git or a "
        f"USB stick has brought it here. {WHO_CAN_READ}"
    )

    def __init__(self) -> None:
        super().__init__("Join a group")
        self.add_sharing()
        self.add("name", "Group", Field(placeholder="the name that it has"), optional=True)

    def read(self, key: str) -> str:
        if key == "folder":
            typed = self.text(key)
            return self.folder.candidates() if typed else "or another copy's .sqlite file"
        return "what to call it here" if key == "name" else super().read(key)

    def accept(self, key: str) -> None:
        super().accept(key)
        if key == "folder":
            self.place()

    async def save(self) -> None:
        self.who()
        self.start("Joining…", partial(self._join, self.text("name").strip(), self.place()))

    def _join(self, name: str, place: Path, run: Run) -> None:
        path, _ = joining.join(name or _name_at(place), place)
        run.report(self._joined, path)

    async def _joined(self, path: Path) -> None:
        self.remember_who()
        await self.host.open_group(path)
        self.host.tell(f"Joined {printable(path.stem)}")


def _name_at(place: Path) -> str:
    """What the group there is called. Among several, joining asks which is meant."""
    if place.is_file():
        return printable(place.stem)
    names = [*joining.groups_in(place).values()]
    if not names:
        raise LedgerError(
            "That folder holds no group. If its files are still arriving, try again later.",
            "folder",
        )
    if names[1:]:
        raise LedgerError(f"That folder holds {listing(names)}. Name the one to join.", "name")
    return names[0]
