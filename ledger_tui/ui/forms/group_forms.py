"""The forms that create a group, join one, and change its settings."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from ledger_tui.group import Group, joining, library
from ledger_tui.group.home import own_name
from ledger_tui.model.errors import LedgerError, OfflineError
from ledger_tui.model.money import Currency, currency_named
from ledger_tui.model.text import clean_name, counted, printable
from ledger_tui.model.wording.sentences import listing
from ledger_tui.model.wording.sync_words import WHO_CAN_READ, arrivals, skipped_files
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.widgets.fields import Field, Picker
from ledger_tui.ui.widgets.paths import PathField

_IN_USE, _ARCHIVED = "in use", "archived"

Step = Callable[[Group], str]
"""Makes one change, and says what it did."""


class NewGroupForm(Form):
    SAVE = "Create"

    def __init__(self) -> None:
        super().__init__("New group")
        self.add("name", "Name", Field(placeholder="Lisbon trip"))
        self.add("currency", "Currency", Field(placeholder="none"))

    def read(self, key: str) -> str:
        if key == "name":
            clean_name(self.text(key))
            return ""
        currency = currency_named(self.text(key))
        if not currency.code:
            return "a code such as EUR, or leave it empty"
        return f"{currency.code}, with {counted(currency.decimals, 'decimal')}"

    async def save(self) -> None:
        currency = currency_named(self.text("currency"))
        path = library.publish(library.new_group(self.text("name").strip(), currency))
        await self.host.open_group(path)


class FolderFields:
    """The two fields that syncing needs: the folder, and what to call you in the history."""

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
        def show(done: int, count: int, _: str) -> None:
            run.report(self.work.say, f"Joining… reading file {done + 1:,} of {count:,}")

        path, _ = joining.join(name or _name_at(place), place, show)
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


class GroupSettingsForm(Form):
    """All that can be set about a group: its name, currency, syncing and archiving."""

    ABOUT = (
        "To share the group, name a folder that Syncthing, Dropbox, git or a USB stick takes to "
        f"the others, who then choose Join. {WHO_CAN_READ}"
    )

    def __init__(self, path: Path, saved: Callable[[Path], None]) -> None:
        """`saved` is given the group's file, which a new name moves."""
        with Group.open_to_look(path) as group:
            self._old_name, self._standing = group.name, group.standing
            self._syncs_through, self._was_archived = group.copies.folder, group.is_archived
            self._has_moved = group.copies.has_moved
        super().__init__(f"Settings of {clipped(self._old_name, 40)}")
        self._path, self._saved = path, saved
        self._notices: list[str] = []
        self.add("name", "Name", Field(self._old_name))
        currency = Field(self._standing.currency.code, placeholder="none")
        self.add("currency", "Currency", currency, optional=True)
        self._folder = FolderFields(self, self._syncs_through, optional=True)
        state = Picker([_IN_USE, _ARCHIVED], _ARCHIVED if self._was_archived else _IN_USE)
        self.add("state", "State", state, optional=True)

    @property
    def enter_saves(self) -> bool:
        """A new folder leads on to the question of what to call you."""
        return not (self.focused is self._folder.path and self._is_new_place)

    @property
    def _is_new_place(self) -> bool:
        return self.text("folder").strip() not in ("", printable(str(self._syncs_through or "")))

    @property
    def tab_label(self) -> str:
        return self._folder.tab_label

    def read(self, key: str) -> str:
        if key == "currency":
            if self._currency() == self._standing.currency:
                return "of new entries"
            if self._standing.currency.code:
                return "for new entries only"
            return "also names the entries so far"
        if key == "folder":
            return self._read_folder()
        return self._folder.read(key)

    def _read_folder(self) -> str:
        if not self.text("folder").strip():
            return "stops sharing; its files stay" if self._syncs_through else "not shared"
        if not self._is_new_place:
            return "erase it to stop"
        if self._folder.place().is_file():
            return "takes in that copy's changes"
        return self._folder.path.candidates() or "a new folder"

    def _currency(self) -> Currency:
        return self._standing.currency_named(self.text("currency"))

    async def save(self) -> None:
        """Only the folder can still be refused in the thread, so that step goes first."""
        name, currency = self.text("name").strip(), self._currency()
        if name != self._old_name:
            library.free_path(name, instead_of=self._path)
        steps: list[Step] = []
        if self._is_new_place or (self._has_moved and self.text("folder").strip()):
            steps.append(partial(self._meet, self._folder.place()))
        elif self._syncs_through and not self.text("folder").strip():
            steps.append(_stop_syncing)
        if currency.code != self._standing.currency.code:
            steps.append(lambda group: group.currencies.set_own(currency))
        if (self.text("state") == _ARCHIVED) != self._was_archived:
            steps.append(partial(_set_archived, not self._was_archived))
        self._folder.remember_who()
        session = self.host.session
        is_open = session.is_at(self._path)
        opener = session.group.reopen if is_open else partial(Group.open, self._path)
        self.work.start("Saving…", partial(self._take, steps, opener, name))

    @offline_shown_at_the_folder()
    def _take(self, steps: list[Step], opener: Callable[[], Group], name: str, run: Run) -> None:
        with opener() as group:
            news = [step(group) for step in steps]
        run.report(self._done, news, name)

    def _meet(self, place: Path, group: Group) -> str:
        report = joining.meet(group, place)
        self._notices = [str(report.unsent)] if report.unsent else []
        self._notices += [skipped_files(report.skipped)] if report.skipped else []
        arrived = arrivals(report.arrived, report.altering) if report.arrived else ""
        if place.is_file():
            return arrived or "That copy has nothing new"
        return " · ".join(filter(None, [f"{group.name} is now shared", arrived]))

    def _done(self, news: list[str], name: str) -> None:
        self.work.end()
        path = self._path
        if name != self._old_name:
            path = self._renamed(name)
            news.append(f"Renamed {self._old_name} to {printable(path.stem)}")
        self.action_close()
        self._saved(path)
        self.host.tell(" · ".join(filter(None, news)))
        if self._notices:
            self.host.warn(self._notices)

    def _renamed(self, name: str) -> Path:
        path, session = self._path, self.host.session
        if not session.is_at(path):
            return library.rename(path, name)
        self.host.close_group()
        try:
            path = library.rename(path, name)
        finally:
            try:
                session.open(path)
            except LedgerError:  # The screens below cannot stand without a group.
                self.app.call_later(self.host.show_session)
        return path


def _stop_syncing(group: Group) -> str:
    group.copies.stop_syncing()
    return f"{group.name} is no longer shared"


def _set_archived(archived: bool, group: Group) -> str:
    group.set_archived(archived)
    if archived:
        return f"Archived {group.name}: it books no recurring bills"
    return f"Restored {group.name}"
