"""The form that joins a shared group."""

from functools import partial
from pathlib import Path

from ledger_tui.group import joining
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import printable
from ledger_tui.model.wording.sentences import listing
from ledger_tui.model.wording.sync_words import WHO_CAN_READ
from ledger_tui.ui.forms.folder_fields import FolderFields, offline_shown_at_the_folder
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.widgets.fields import Field


class JoinForm(Form):
    SAVE = "Join"
    ABOUT = (
        "Name the folder that someone shares a group through, once Syncthing, Dropbox, git or a "
        f"USB stick has brought it here. {WHO_CAN_READ}"
    )

    def __init__(self) -> None:
        super().__init__("Join a group")
        self._folder = FolderFields(self)
        self.add("name", "Group", Field(placeholder="the name that it has"), optional=True)

    @property
    def tab_label(self) -> str:
        return self._folder.tab_label

    def read(self, key: str) -> str:
        if key == "folder":
            typed = self.text(key)
            return self._folder.path.candidates() if typed else "or another copy's .sqlite file"
        return "what to call it here" if key == "name" else self._folder.read(key)

    def accept(self, key: str) -> None:
        super().accept(key)
        if key == "folder":
            self._folder.place()

    async def save(self) -> None:
        self._folder.who()
        self.work.start(
            "Joining…", partial(self._join, self.text("name").strip(), self._folder.place())
        )

    @offline_shown_at_the_folder()
    def _join(self, name: str, place: Path, run: Run) -> None:
        path, _ = joining.join(name or _name_at(place), place)
        run.report(self._joined, path)

    async def _joined(self, path: Path) -> None:
        self._folder.remember_who()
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
