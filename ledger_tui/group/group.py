"""Group: every change that can be made to a group. Each kind has its file in `edits`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Self

from ledger_tui.group.base import check_limits
from ledger_tui.group.edits.imports import ImportEdits
from ledger_tui.group.edits.members import MemberEdits, check_names
from ledger_tui.group.edits.plans import PlanEdits
from ledger_tui.group.edits.rules import RuleEdits
from ledger_tui.group.edits.sharing import SharingEdits
from ledger_tui.model.books.change import Action
from ledger_tui.model.member import Member
from ledger_tui.model.money import NO_CURRENCY, Currency
from ledger_tui.storage import Store


class Group(MemberEdits, PlanEdits, RuleEdits, ImportEdits, SharingEdits):
    @classmethod
    def blank(
        cls, path: Path, currency: Currency = NO_CURRENCY, members: Sequence[str] = ()
    ) -> Self:
        """A new group. Nothing is at `path` until `save_new`."""
        check_limits(len(members), 0)
        joining = [(None, member) for member in check_names(map(Member, members))]
        return cls(Store.blank(path, Action("", joining, currency=currency)))
