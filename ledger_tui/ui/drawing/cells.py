"""The cells that the lists share: sentences about two people, amounts and bars."""

from collections.abc import Callable, Sequence

from rich.cells import cell_len
from textual.content import Content

from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.text import counted
from ledger_tui.model.wording.sentences import Namer, headline_parts, position
from ledger_tui.ui.drawing.columns import Cell, Elastic, whole
from ledger_tui.ui.drawing.ink import FAINT, MUTED, OWED, OWES, clipped, ink_of, inked, muted

_EIGHTHS = " ▏▎▍▌▋▊▉"
_LONGEST_BAR = 60
_MOST_NAMED = 40


def sentence(who: str, verb: str, whom: str = "") -> Elastic:
    """`Ana pays Eve`. In a narrow column the names shorten, the longer one first."""
    verb = f"{' ' if who else ''}{verb}{' ' if whom else ''}"

    def draw(width: int) -> Content:
        room = max(width - len(verb), 2)
        first = clipped(who, max(room - cell_len(whom), (room + 1) // 2))
        return Content.assemble(first, (verb, MUTED), clipped(whom, room - cell_len(first)))

    return Elastic(cell_len(who + verb + whom), draw)


def names_cell(names: Sequence[str]) -> Elastic:
    """`Ana, Ben +3`: as many whole names as fit, or else how many people there are."""
    first = [clipped(name) for name in names[:_MOST_NAMED]]

    def naming(count: int) -> Content:
        more = f" +{len(names) - count:,}" if count < len(names) else ""
        return Content.assemble(", ".join(first[:count]), (more, MUTED))

    count_only = Content(counted(len(names), "person", "people") if names else "")
    return whole(*map(naming, range(len(first), 0, -1)), count_only)


def headline(entry: Entry, name: Namer, *, brief: bool = False) -> Elastic:
    """With `brief`, `Ana paid for 6` is `Ana paid`."""
    return sentence(*headline_parts(entry, name, brief=brief))


def signed(amount: int, currency: Currency) -> Content:
    return inked(currency.signed(amount), ink_of(amount))


def position_cells(balance: int, currency: Currency) -> list[Content]:
    """`owes`, `10.00`."""
    amount = currency.format(abs(balance)) if balance else ""
    return [inked(position(balance), ink_of(balance)), inked(amount, ink_of(balance))]


def line_cells(line: Line, currency: Currency, name: Namer) -> list[Cell]:
    """`Ana pays Eve`, `10.00`."""
    amount = inked(currency.format(line.amount), "bold")
    return [sentence(name(line.sender), "pays", name(line.receiver)), amount]


def plan_cells(plan: Settlement, name: Namer) -> Callable[[Line], list[Cell]]:
    """How to draw a plan's lines. Where it has several circles, each one's first line names it."""
    firsts = {line.circle: line for line in reversed(plan.lines)}
    several = len({line.circle for line in plan.all_lines}) > 1

    def cells(line: Line) -> list[Cell]:
        circle = f"Circle {line.circle}" if several and firsts[line.circle] == line else ""
        return [muted(circle), *line_cells(line, plan.currency, name)]

    return cells


def balance_bar(balance: int, largest: int) -> Elastic:
    """To the left of an axis for a debt, to the right for a credit."""

    def draw(width: int) -> Content:
        side = (width - 1) // 2
        if side < 2:
            return Content("")
        debt = credit = ""
        if balance < 0:
            # Blocks that hug the right edge come in halves only.
            full, half = divmod(max(-balance * side * 2 // largest, 1), 2)
            debt = "▐" * half + "█" * full
        elif balance:
            credit = _blocks(balance, largest, side)
        return Content.assemble((debt.rjust(side), OWES), ("│", FAINT), (credit, OWED))

    return Elastic(_LONGEST_BAR, draw)


def bar(amount: int, largest: int, style: str) -> Elastic:
    return Elastic(_LONGEST_BAR, lambda width: inked(_blocks(amount, largest, width), style))


def _blocks(amount: int, largest: int, width: int) -> str:
    if amount <= 0:
        return ""
    full, eighths = divmod(max(amount * width * 8 // largest, 1), 8)
    return ("█" * full + _EIGHTHS[eighths]).rstrip()
