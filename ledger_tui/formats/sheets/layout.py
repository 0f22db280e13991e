"""What kind of sheet a table is, and which column is which."""

from collections.abc import Collection
from dataclasses import dataclass, field
from enum import Enum, auto

from ledger_tui.formats.tables.table import CellTable
from ledger_tui.model.books.findings import Finding, GiveRole

_REPEATABLE = ("for", "balance", "buy-in", "paid", "ignore")


class Shape(Enum):
    LOANS = auto()
    BILLS = auto()
    BALANCES = auto()
    """A row for each person, or for each player and night."""
    NETS = auto()
    """No payer, but a column for each person with what they gained or lost."""
    PAID = auto()
    """No payer, but a column for each person with what they paid."""


_ROLES_OF_SHAPE = {
    Shape.LOANS: {"borrower", "lender"},
    Shape.BILLS: {"payer", "for"},
    Shape.BALANCES: {"name", "balance", "buy-in", "cash-out"},
    Shape.PAID: {"paid"},
}


@dataclass
class Layout:
    shape: Shape | None = None
    columns: dict[str, list[int]] = field(default_factory=dict)
    """The columns of each role. Most have one."""
    people: dict[int, str] = field(default_factory=dict)
    """If there is a column for each person, their names by column."""
    never_paid: Collection[int] = ()
    """The columns of `people` that were taken for a person's only by how they look."""
    guesses: list[Finding] = field(default_factory=list)
    asked: dict[int, str] = field(default_factory=dict)
    """The roles that the user gave, by column."""
    repaid_lines: Collection[int] = ()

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
        return roles | dict.fromkeys(self.people, "paid" if self.shape is Shape.PAID else "for")

    @property
    def asked_shapes(self) -> list[Shape]:
        return [shape for shape, roles in _ROLES_OF_SHAPE.items() if roles & {*self.asked.values()}]

    @property
    def missing_role(self) -> str | None:
        if self.asked_shapes == [Shape.BALANCES]:
            return "balance" if "name" in self else "name"
        if "borrower" in self or "lender" in self:
            return next((role for role in ("lender", "borrower") if role not in self), "amount")
        if "payer" in self:
            return "amount"
        return "payer" if "amount" in self and ("for" in self or "note" in self) else None


def asked_columns(table: CellTable) -> dict[int, str]:
    """The roles that the options give, by column."""
    source, roles = table.source, dict[int, str]()
    for role, header in source.options.columns:
        column = table.column_called(header, GiveRole("To name another", role))
        if column in roles and roles[column] != role:
            raise source.refusal(
                f"Column {table.quoted(column)} cannot be both {roles[column]} and {role}.",
                GiveRole("To give it one role", headers=(table.names[column],)),
            )
        if column not in roles and role in roles.values() and role not in _REPEATABLE:
            raise source.refusal(
                f"Only one column can be the {role}.", GiveRole("To choose one", role)
            )
        roles[column] = role
    return roles
