"""Adding, changing and merging members. Leaving is part of settling, in plan_edits.py."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from ledger_tui.group.journal import Journal
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.member import PAY_TO_FIELDS, Member, combined_pay_to
from ledger_tui.model.text import clean_name, fold
from ledger_tui.model.typed.pay_to import checked_pay_to
from ledger_tui.model.wording.member_words import member_changes
from ledger_tui.model.wording.rule_words import rule_title
from ledger_tui.model.wording.sentences import listing


class NameTaken(LedgerError):
    def __init__(self, name: str, holder: Member) -> None:
        who = "a former member" if holder.left else "a member"
        same = fold(name) == fold(holder.name)
        what = f"{holder.name} is already {who}" if same else f"{name} now means {holder.name}"
        super().__init__(f"{what}.", "name")
        self.holder = holder


def check_names(people: Iterable[Member], now: Standing | None = None) -> list[Member]:
    """The people with their names cleaned. Refuses a name that is taken."""
    taken = dict(now.by_name) if now else {}
    cleaned = [replace(member, name=clean_name(member.name)) for member in people]
    for member in cleaned:
        holder = taken.setdefault(fold(member.name), member)
        if holder.id != member.id:
            raise NameTaken(member.name, holder)
    return cleaned


class MemberEdits:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._records = journal, journal.records

    def add(self, names: Sequence[str]) -> list[Member]:
        """Add members, and take back any of them who had left."""
        with self._journal.changing() as now:
            found = {name: now.find(name) for name in names or [""]}
            former = {each.id: each for each in found.values() if each and each.left}
            fresh = [name for name in names or [""] if not (each := found[name]) or not each.left]
            new = check_names(map(Member, fresh), now)
            back = [replace(each, left=False) for each in former.values()]
            words = [f"Added {listing([each.name for each in new])}"] if new else []
            words += [f"{listing([each.name for each in back])} rejoined"] if back else []
            steps = [(former.get(each.id), each) for each in (*new, *back)]
            self._journal.apply(Action("; ".join(words), steps))
        return [*new, *back]

    def rename(self, member: Member, name: str) -> str:
        return self.change(member, replace(member, name=name))

    def change(self, member: Member, wanted: Member, *, alone: bool = False) -> str:
        """Set a member's name, weight, household and ways to be paid. Empty if nothing differs.

        A name that another member has raises NameTaken, on which a merge can be offered.
        `alone` takes them out of their household, even if they are the one who pays for it.
        """
        with self._journal.changing() as now:
            _require_unchanged(now, member)
            if wanted.name != member.name:
                (wanted,) = check_names([wanted], now)
            if wanted.weight < 0:
                raise LedgerError("A weight cannot be negative.", "weight")
            given = dict(wanted.pay_to)
            pay_to = [(k, checked_pay_to(k, given[k])) for k in PAY_TO_FIELDS if given.get(k)]
            wanted = replace(wanted, pay_to=tuple(pay_to))
            wanted, others = _joining_household(now, member, wanted)
            if alone:
                rest = [each for each in now.members.values() if each.settles_with == member.id]
                wanted, others = (
                    replace(wanted, settles_with=""),
                    _headed_by(rest[0], rest) if rest else [],
                )
            if wanted == member and not others:
                return ""
            summary = member_changes(member, wanted, now.name) or f"{member.name} settles alone"
            return self._journal.apply(Action(summary, [(member, wanted), *others]))

    def merge(self, member: Member, into: Member) -> str:
        """Make two members one in all of history. No entry is altered, so it can be undone."""
        with self._journal.changing() as now:
            _require_unchanged(now, member, into)
            if member.id == into.id:
                raise LedgerError("It takes two different people.", "name")
            household = into.settles_with or member.settles_with
            merged = replace(
                into,
                left=member.left and into.left,
                settles_with="" if household in (member.id, into.id) else household,
                pay_to=combined_pay_to(dict(member.pay_to), dict(into.pay_to)),
            )
            summary = f"Merged {member.name} into {into.name}"
            both = [
                r
                for r in now.rules
                if r.next_date and {member.id, into.id} <= dict(r.terms.weights).keys()
            ]
            if both:
                summary += f", who now has both their shares of {listing([*map(rule_title, both)])}"
            return self._journal.apply(
                Action(summary, [(into, merged)], merges=[(member.id, into.id)])
            )


def _require_unchanged(now: Standing, *members: Member) -> None:
    for member in members:
        if now.members.get(member.id) != member:
            raise ConflictError(f"{member.name} was changed elsewhere just now. Nothing was saved.")


def _joining_household(
    now: Standing, member: Member, wanted: Member
) -> tuple[Member, list[tuple[Member, Member]]]:
    """The member as part of a household, and any other members that this changes."""
    if wanted.settles_with in ("", member.settles_with):
        return wanted, []
    other = now.members.get(wanted.settles_with)
    if other is None or other.id == member.id:
        raise LedgerError("Name another member to settle with.", "settles_with")
    if other.left:
        raise LedgerError(f"{other.name} has left.", "settles_with")
    # Naming someone of one's own household makes them the one who pays.
    own = now.households.get(now.node_of(member.id), [])
    head = other if other in own else now.members[now.node_of(other.id)]
    moving = own if other in own or not member.settles_with else []
    if head.settles_with and other not in own:
        # They stand in for a head who has left, and now become the head.
        moving = [*moving, *now.households[head.id]]
    others = _headed_by(head, [each for each in moving if each.id != member.id])
    return replace(wanted, settles_with=head.id), others


def _headed_by(head: Member, household: Sequence[Member]) -> list[tuple[Member, Member]]:
    return [(m, replace(m, settles_with="" if m == head else head.id)) for m in household]
