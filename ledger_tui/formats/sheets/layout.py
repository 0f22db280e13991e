"""What kind of sheet a table is, and which column is which."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto

from ledger_tui.formats.tables.labels import label_key
from ledger_tui.formats.tables.table import CellTable
from ledger_tui.model.books.findings import Finding, GiveRole
from ledger_tui.model.errors import excerpt
from ledger_tui.model.text import fold, printable

_REPEATABLE = ("for", "balance", "buy-in", "ignore")


class Shape(Enum):
    LOANS = auto()
    BILLS = auto()
    BALANCES = auto()
    """A row for each person, or for each player and night."""
    NETS = auto()
    """No payer, but a column for each person with what they gained or lost."""


@dataclass
class Layout:
    shape: Shape | None = None
    columns: dict[str, list[int]] = field(default_factory=dict)
    """The columns of each role. Most have one."""
    people: dict[int, str] = field(default_factory=dict)
    """If there is a column for each person, their names by column."""
    guesses: list[Finding] = field(default_factory=list)

    def get(self, role: str) -> int | None:
        return self.columns[role][0] if self.columns.get(role) else None

    def __getitem__(self, role: str) -> int:
        return self.columns[role][0]

    def __contains__(self, role: str) -> bool:
        return bool(self.columns.get(role))

    @property
    def roles(self) -> dict[int, str]:
        """The role of each column that has one."""
        roles = {column: role for role, columns in self.columns.items() for column in columns}
        return roles | dict.fromkeys(self.people, "for")


def column_called(header: str, labels: Sequence[str]) -> int | None:
    """The column that the user means by a header, however they spelt it."""
    for form in (printable, fold, label_key):
        forms = [form(label) for label in labels]
        if form(header) and forms.count(form(header)) == 1:
            return forms.index(form(header))
    return None


def asked_columns(table: CellTable) -> dict[str, list[int]]:
    """The columns that the options name, by role. A number stands for the column in that place."""
    source, columns = table.source, dict[str, list[int]]()
    roles: dict[int, str] = {}
    for role, header in source.options.columns:
        column = column_called(header, table.names)
        number = fold(header).removeprefix("column ")
        if column is None and number in map(str, range(1, table.width + 1)):
            column = int(number) - 1
        if column is None:
            raise source.refusal(
                f"No column is called {excerpt(header)}.", GiveRole("To name another", role)
            )
        if column in roles and roles[column] != role:
            raise source.refusal(
                f"Column {excerpt(table.names[column])} cannot be both {roles[column]} and {role}.",
                GiveRole("To give it one role", headers=(table.names[column],)),
            )
        if column not in roles:
            if role in columns and role not in _REPEATABLE:
                raise source.refusal(
                    f"Only one column can be the {role}.", GiveRole("To choose one", role)
                )
            columns.setdefault(role, []).append(column)
        roles[column] = role
    return columns
