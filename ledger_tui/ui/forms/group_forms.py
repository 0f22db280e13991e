"""The forms that create a group, join one, and change its settings."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from ledger_tui.group import Group, joining, library
from ledger_tui.group.home import own_name, set_preference
from ledger_tui.model.errors import LedgerError, OfflineError
from ledger_tui.model.money import Currency, currency_named
from ledger_tui.model.text import clean_name, counted, printable
from ledger_tui.model.wording.sync_words import WHO_CAN_READ, arrivals, skipped_files
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.widgets.fields import Field, Picker
from ledger_tui.ui.widgets.paths import PathField
from ledger_tui.workflows import opening

_IN_USE, _ARCHIVED = "in use", "archived"


class NewGroupForm(Form):
    SAVE = "Create"

    def __init__(self) -> None:
        super().__init__("New group")
        self.add("name", "Name", Field(placeholder="Lisbon trip"), self._read_name)
        self.add("currency", "Currency", Field(placeholder="none"), self._read_currency)

    def _read_name(self) -> str:
        clean_name(self.text("name"))
        return ""

    def _read_currency(self) -> str:
        currency = currency_named(self.text("currency"))
        if not currency.code:
            return "a code such as EUR, or leave it empty"
        return f"{currency.code}, with {counted(currency.decimals, 'decimal')}"

    async def save(self) -> None:
        currency = currency_named(self.text("currency"))
        path = library.publish(library.new_group(self.text("name").strip(), currency))
        await self.host.open_group(path)


class _Folder(PathField):
    """The folder to sync through, or another copy's file."""

    def place(self) -> Path:
        # A folder dragged onto a terminal arrives in quotes.
        return joining.place_named(self.value.strip().strip("'\""))


class _OwnName(Field):
    """What the history calls you."""

    def __init__(self) -> None:
        super().__init__(placeholder=own_name())

    def _typed(self) -> str:
        return clean_name(self.value, "who") if self.value.strip() else ""

    def read(self) -> str:
        return "in the history" if self._typed() or own_name() else ""

    def remember(self) -> None:
        if name := self._typed():
            set_preference("name", name)


def _refuse(form: Form, error: LedgerError) -> None:
    """A folder that cannot be reached is the fault of the Folder field."""
    form.refuse(LedgerError(str(error), "folder") if isinstance(error, OfflineError) else error)


class JoinForm(Form):
    SAVE = "Join"
    ABOUT = (
        "Name the folder that someone shares a group through, once Syncthing, Dropbox, git or a "
        f"USB stick has brought it here. {WHO_CAN_READ}"
    )

    def __init__(self) -> None:
        super().__init__("Join a group")
        self._folder, self._who = _Folder(), _OwnName()
        self.add("folder", "Folder", self._folder, self._read_folder, accept=self._folder.place)
        self.add("who", "Call me", self._who, self._who.read)
        name = Field(placeholder="the name that it has")
        self.add("name", "Group", name, "what to call it here", optional=True)

    def _read_folder(self) -> str:
        return self._folder.candidates() if self._folder.value else "or another copy's .sqlite file"

    async def save(self) -> None:
        self._who.read()
        name, place = self.text("name").strip(), self._folder.place()
        join = partial(self._join, name, place)
        self.work.start("Joining…", join, self._joined, refused=partial(_refuse, self))

    def _join(self, name: str, place: Path, run: Run) -> Path:
        def show(done: int, count: int, _: str) -> None:
            run.report(self.work.say, f"Joining… reading file {done + 1:,} of {count:,}")

        return joining.join(name, place, show)[0]

    async def _joined(self, path: Path) -> None:
        self._who.remember()
        await self.host.open_group(path)
        self.host.tell(f"Joined {printable(path.stem)}")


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
            self._old_folder = printable(str(group.copies.folder or ""))
            self._was_archived, self._has_moved = group.is_archived, group.copies.has_moved
        super().__init__(f"Settings of {clipped(self._old_name, 40)}")
        self._path, self._saved = path, saved
        self._notices: list[str] = []
        self.add("name", "Name", Field(self._old_name))
        currency = Field(self._standing.currency.code, placeholder="none")
        self.add("currency", "Currency", currency, self._read_currency, optional=True)
        self._folder, self._who = _Folder(self._old_folder), _OwnName()
        self.add("folder", "Folder", self._folder, self._read_folder, optional=True)
        self.add("who", "Call me", self._who, self._who.read, optional=True)
        state = Picker([_IN_USE, _ARCHIVED], _ARCHIVED if self._was_archived else _IN_USE)
        self.add("state", "State", state, optional=True)

    @property
    def enter_saves(self) -> bool:
        """A new folder leads on to the question of what to call you."""
        return not (self.focused is self._folder and self._is_new_place)

    @property
    def _is_new_place(self) -> bool:
        return self.text("folder").strip() not in ("", self._old_folder)

    def _read_currency(self) -> str:
        own = self._standing.currency
        if self._currency() == own:
            return "of new entries"
        return "for new entries only" if own.code else "also names the entries so far"

    def _read_folder(self) -> str:
        if not self.text("folder").strip():
            return "stops sharing; its files stay" if self._old_folder else "not shared"
        if not self._is_new_place:
            return "erase it to stop"
        if self._folder.place().is_file():
            return "takes in that copy's changes"
        return self._folder.candidates() or "a new folder"

    def _currency(self) -> Currency:
        return self._standing.currency_named(self.text("currency"))

    async def save(self) -> None:
        name, currency, folder = self.text("name").strip(), self._currency(), self.text("folder")
        if name != self._old_name:
            library.free_path(name, instead_of=self._path)
        meets = self._is_new_place or (self._has_moved and folder.strip())
        place, archived = self._folder.place() if meets else None, self.text("state") == _ARCHIVED
        self._who.remember()
        session = self.host.session
        is_open = session.is_at(self._path)
        opener = session.group.reopen if is_open else partial(opening.visited, self._path)

        def change(_: Run) -> list[str]:
            """Only the folder can still be refused, so that goes first."""
            with opener() as group:
                news = [self._meet(place, group)] if place else []
                if self._old_folder and not folder.strip():
                    group.copies.stop_syncing()
                    news.append(f"{group.name} is no longer shared")
                if currency.code != self._standing.currency.code:
                    news.append(group.currencies.set_own(currency))
                if archived != self._was_archived:
                    group.set_archived(archived)
                    put_away = f"Archived {group.name}: it books no recurring bills"
                    news.append(put_away if archived else f"Restored {group.name}")
            return news

        done = partial(self._done, name)
        self.work.start("Saving…", change, done, refused=partial(_refuse, self))

    def _meet(self, place: Path, group: Group) -> str:
        report = joining.meet(group, place)
        self._notices = [str(report.unsent)] if report.unsent else []
        self._notices += [skipped_files(report.skipped)] if report.skipped else []
        arrived = arrivals(report.arrived, report.altering) if report.arrived else ""
        if place.is_file():
            return arrived or "That copy has nothing new"
        return " · ".join(filter(None, [f"{group.name} is now shared", arrived]))

    def _done(self, name: str, news: list[str]) -> None:
        path = self._path
        if name != self._old_name:
            path = self._renamed(name)
            news.append(f"Renamed {self._old_name} to {printable(path.stem)}")
        self.action_close()
        self._saved(path)
        self.host.tell(" · ".join(filter(None, news)))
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
