"""What the forms that ask for members share: completing a name, and saying who it is."""

from collections.abc import Callable

from textual.content import Content

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.text import clean_name, fold
from ledger_tui.model.typed.typed_names import completions
from ledger_tui.model.wording.sentences import position_and_amount
from ledger_tui.ui.drawing.ink import MUTED, WARNING, clipped, ink_of, inked, muted
from ledger_tui.ui.forms.form import Form, Remark
from ledger_tui.ui.widgets.fields import Field

_MOST_NAMED = 4


def completed_name(text: str, standing: Standing) -> str:
    return next(iter(completions(text, standing)), text)


def _who_is(text: str, standing: Standing, currency: Currency) -> Content | None:
    """The member that `text` stands for and their balance, or None if there is none."""
    if not (names := completions(text, standing)):
        return None
    if names[1:]:
        more = ["…"] if names[_MOST_NAMED:] else []
        return muted(", ".join([*(clipped(name, 12) for name in names[:_MOST_NAMED]), *more]))
    balance = standing.balance(standing.member_named(names[0]).id, currency)
    now = position_and_amount(balance, currency.format)
    return Content.assemble((f"{clipped(names[0], 14)} ", MUTED), (now, ink_of(balance)))


class MemberField(Field):
    """For someone who is a member already. The first letters are enough."""

    def __init__(self, form: Form, key: str, member_id: str = "") -> None:
        self._form, self._key = form, key
        name = form.group.standing.name(member_id) if member_id else ""
        super().__init__(name, completer=lambda text: completed_name(text, form.group.standing))

    def required(self) -> Member:
        standing = self._form.group.standing
        name = clean_name(completed_name(self.value, standing), self._key)
        return standing.member_named(name, self._key)

    def member(self) -> Member | None:
        return self.required() if self.value.strip() else None

    def read(self) -> Remark:
        self.required()
        return _who_is(self.value, self._form.group.standing, self._form.currency) or ""


class Names:
    """The names typed into an entry's form: members, and newcomers who join with the entry."""

    def __init__(self, form: Form) -> None:
        self._form = form
        self._joining: set[str] = set()
        self.admitted: Callable[[str], None] = lambda _: None
        """Called with each newcomer's name."""

    @property
    def standing(self) -> Standing:
        return self._form.group.standing

    def is_joining(self, name: str) -> bool:
        return fold(name) in self._joining

    def completed(self, text: str) -> str:
        """A newcomer's name is left alone, though a member's may begin with it."""
        return text if self.is_joining(text) else completed_name(text, self.standing)

    def read(self, key: str, text: str) -> Content:
        name = clean_name(text, key)
        if self.is_joining(name):
            return inked("joins the group with this entry", WARNING)
        member = _who_is(name, self.standing, self._form.currency)
        return member or inked("not a member yet", WARNING)

    def accept(self, key: str, text: str) -> None:
        """An unknown name may be a slip, so adding it takes a second Enter."""
        name = clean_name(text, key)
        if not self.standing.find(name) and not self.is_joining(name):
            words = f"{clipped(name)} is not a member. Enter again adds them."
            self._form.confirm(key, words, about=name)
            self._joining.add(fold(name))
            self.admitted(name)
