"""The form that tells this copy whose it is."""

from collections.abc import Callable

from textual.content import Content

from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.forms.people import member_field, member_in, who_is


class MeForm(Form):
    ABOUT = "On this copy, your balance then leads the main screen, and you pay a new bill."

    def __init__(self, told: Callable[[], None]) -> None:
        super().__init__("Which member are you?")
        self._told, me = told, self.group.me
        self.add("name", "You are", member_field(self, me.id if me else ""))

    def read(self, key: str) -> Content | str:
        if not self.text(key).strip():
            return "a name, or empty for nobody"
        member_in(self, key)
        return who_is(self.text(key), self.group.standing, self.currency) or ""

    async def save(self) -> None:
        self.group.set_me(member_in(self, "name") if self.text("name").strip() else None)
        self.action_close()
        self._told()
