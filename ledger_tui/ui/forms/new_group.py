"""The form that creates a group."""

from ledger_tui.group import library
from ledger_tui.model.money import currency_named
from ledger_tui.model.text import clean_name, counted
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.widgets.fields import Field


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
