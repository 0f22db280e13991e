"""The forms that add members, and that show and set all about one."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial

from textual.content import Content

from ledger_tui.group.edits.member_edits import NameTaken
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.member import PAY_TO_FIELDS, Member
from ledger_tui.model.text import counted
from ledger_tui.model.typed.arithmetic import number_text
from ledger_tui.model.typed.pay_to import checked_pay_to, require_pix_key
from ledger_tui.model.typed.typed_amounts import parse_weight
from ledger_tui.model.typed.typed_names import names_in
from ledger_tui.model.wording.sentences import listing
from ledger_tui.ui.drawing.ink import GOOD, MUTED, clipped, inked
from ledger_tui.ui.forms.form import Form, Remark
from ledger_tui.ui.forms.people import MemberField
from ledger_tui.ui.widgets.fields import Field
from ledger_tui.workflows import admitting

# For each way to be paid, its label and what to type.
_WAYS_TO_PAY = {
    "iban": ("IBAN", "to pay them by bank"),
    "holder": ("Holder", "the name on that account"),
    "upi": ("UPI", "like ana@bank"),
    "pix": ("Pix", "their key"),
    "paypal": ("PayPal", "their PayPal.Me name"),
    "link": ("Link", "[USD] https://…/{amount}"),
    "text": ("Other", "any other way to pay"),
}


class AddMembersForm(Form):
    SAVE, CANCEL = "Add", "Done"

    def __init__(self, added: Callable[[Member], None]) -> None:
        super().__init__("Add members")
        self._added = added
        self._field = Field(joiner=", ")
        self._last_added = ""
        self.add("name", "Name", self._field, self._read)

    def _read(self) -> Remark:
        if (names := names_in(self._field.value))[1:]:
            return counted(len(names), "member")
        if self._last_added:
            return inked(f"Added {self._last_added}; who else?", GOOD)
        return "one, or several with commas"

    async def save(self) -> None:
        added, notice = admitting.add(self.group, names_in(self._field.value))
        self._last_added = counted(len(added), "name") if added[1:] else clipped(added[0].name, 13)
        self._field.put("")
        self._added(added[-1])
        if notice:
            self.host.warn([f"{notice} On the main screen, R lists the rules to change."])


class MemberForm(Form):
    """Enter on the name saves, so a rename meets none of the rest."""

    def __init__(self, member: Member, first: str = "name") -> None:
        """`first` is the field to start in."""
        super().__init__(f"Edit {clipped(member.name)}")
        self._member, self.first_key = member, first
        others = member.other_names
        remark = f"also {listing(others)}" if others else "or another's, to merge the two"
        self.add("name", "Name", Field(member.name), remark)
        weight = Field("" if member.weight == 1 else number_text(member.weight), "1")
        self.add("weight", "Weight", weight, self._read_weight, rare=True)
        self._head = self.group.standing.settles_with(member.id)
        self._household = MemberField(self, "settles_with", self._head)
        self.add("settles_with", "Household", self._household, self._read_household, rare=True)
        for kind, (label, _) in _WAYS_TO_PAY.items():
            field = Field(dict(member.pay_to).get(kind, ""))
            self.add(kind, label, field, partial(self._read_way_to_pay, kind), rare=True)

    def _weight(self) -> Decimal:
        return parse_weight(self.text("weight").strip() or "1")

    def _read_weight(self) -> str:
        self._weight()
        return "usual share of a bill"

    def _read_household(self) -> str:
        head = self._household.member()
        return f"{clipped(head.name, 12) if head else 'a partner who'} settles for both"

    def _way_to_pay(self, kind: str) -> str:
        value = checked_pay_to(kind, self.text(kind))
        if kind == "pix" and (kind, value) not in self._member.pay_to:
            require_pix_key(value)
        return value

    def _read_way_to_pay(self, kind: str) -> str:
        return "✓" if self._way_to_pay(kind) else _WAYS_TO_PAY[kind][1]

    def footnote(self) -> Content:
        others = [each.name for each in self.group.standing.partners(self._member.id)]
        return inked(f"Settles for {listing(others)} too." if others else "", MUTED)

    async def save(self) -> None:
        member = self._member
        ways = [(kind, self._way_to_pay(kind)) for kind in PAY_TO_FIELDS]
        head = chosen.id if (chosen := self._household.member()) else ""
        wanted = replace(
            member,
            name=self.text("name"),
            weight=self._weight(),
            settles_with=member.settles_with if head == self._head else head,
            pay_to=tuple(way for way in ways if way[1]),
        )
        try:
            done = self.group.members.change(member, wanted)
        except NameTaken as taken:
            if replace(wanted, name=member.name) != member:
                raise LedgerError(
                    f"{taken} To merge the two, change only the name.", "name"
                ) from None
            into = taken.holder
            merging = f"merges {clipped(member.name)} into {clipped(into.name)}"
            self.confirm("name", f"{taken} Enter again {merging}, in all of history.", into.id)
            done = self.group.members.merge(member, into)
        self.action_close()
        if done:
            self.host.tell_undoable(done)
