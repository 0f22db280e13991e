"""The forms that add and rename members."""

from collections.abc import Callable

from textual.content import Content

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import Member
from ledger_tui.model.text import counted
from ledger_tui.model.typed.names import names_in
from ledger_tui.ui.drawing.ink import GOOD, clipped, inked
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.widgets.fields import Field


class AddMembersForm(Form):
    SAVE, CANCEL = "Add", "Done"

    def __init__(self, added: Callable[[Member], None]) -> None:
        super().__init__("Add members")
        self._added = added
        self._field = Field(joiner=", ")
        self._last: Member | None = None
        self.add("name", "Name", self._field)

    def read(self, key: str) -> Content | str:
        if (names := names_in(self._field.value))[1:]:
            return counted(len(names), "member")
        if self._last:
            return inked(f"Added {clipped(self._last.name, 13)}; who else?", GOOD)
        return "Enter after each name"

    async def save(self) -> None:
        """If one name is refused, it stays in the field with those after it."""
        if not (names := names_in(self._field.value)):
            raise LedgerError("A name is needed.", "name")
        while names:
            self._last = self.group.add_member(names.pop(0))
            self._field.put(", ".join(names))
        if self._last:
            self._added(self._last)


class RenameForm(Form):
    def __init__(self, member: Member) -> None:
        super().__init__(f"Rename {clipped(member.name)}")
        self._member = member
        self.add("name", "Name", Field(member.name))

    async def save(self) -> None:
        self.group.rename_member(self._member, self.text("name"))
        self.action_close()
