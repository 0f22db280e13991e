"""What the forms that ask for members share: completing a name, and saying who it is."""

from textual.content import Content

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.money import Currency
from ledger_tui.model.typed.typed_names import completions
from ledger_tui.model.wording.sentences import position_and_amount
from ledger_tui.ui.drawing.ink import MUTED, clipped, ink_of, muted

_MOST_NAMED = 4


def completed_name(text: str, standing: Standing) -> str:
    return next(iter(completions(text, standing)), text)


def who_is(text: str, standing: Standing, currency: Currency) -> Content | None:
    """The member that `text` stands for and their balance, or None if there is none."""
    if not (names := completions(text, standing)):
        return None
    if names[1:]:
        more = ["…"] if names[_MOST_NAMED:] else []
        return muted(", ".join([*(clipped(name, 12) for name in names[:_MOST_NAMED]), *more]))
    balance = standing.balance(standing.member_named(names[0]).id, currency)
    now = position_and_amount(balance, currency.format)
    return Content.assemble((f"{clipped(names[0], 14)} ", MUTED), (now, ink_of(balance)))
