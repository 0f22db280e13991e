"""The form that tells this copy whose it is."""

from collections.abc import Callable

from ledger_tui.ui.forms.form import Form, Remark
from ledger_tui.ui.forms.people import MemberField


class MeForm(Form):
    ABOUT = "On this copy, your balance then leads the main screen, and you pay a new bill."

    def __init__(self, told: Callable[[], None]) -> None:
        super().__init__("Which member are you?")
        self._told, me = told, self.group.me
        self._who = MemberField(self, "name", me.id if me else "")
        self.add("name", "You are", self._who, self._read)

    def _read(self) -> Remark:
        return self._who.read() if self._who.member() else "a name, or empty for nobody"

    async def save(self) -> None:
        self.group.set_me(self._who.member())
        self.action_close()
        self._told()
