"""Someone joins. They have no part in the recurring bills until those are changed."""

from collections.abc import Sequence
from typing import NamedTuple

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.member import Member
from ledger_tui.model.wording.rule_words import not_in_rules


class Admitted(NamedTuple):
    members: Sequence[Member]
    notice: str


def add(group: Group, names: Sequence[str]) -> Admitted:
    members = group.members.add(names)
    return Admitted(members, notice_about(members, group.standing))


def notice_about(newcomers: Sequence[Member], standing: Standing) -> str:
    """Which running rules leave some of them out. It is empty if none does."""
    ids = {each.id for each in newcomers}
    rules = [rule for rule in standing.rules if rule.next_date and ids - rule.members_to_come]
    return not_in_rules([each.name for each in newcomers], rules) if rules else ""
