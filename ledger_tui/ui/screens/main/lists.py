"""The two lists of the main screen."""

from rich.cells import cell_len
from textual.content import Content

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold
from ledger_tui.model.wording.dates import short_date
from ledger_tui.ui.drawing.cells import balance_bar, headline, position_cells
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, SPARE, WORDS, Cell, Column
from ledger_tui.ui.drawing.entries import amount_cell, note_cell
from ledger_tui.ui.drawing.ink import WARNING, muted
from ledger_tui.ui.widgets.rows import Rows

_WIDTH_FOR_ALL = 70
# The border, the cursor, the gaps and "is owed".
_MEMBER_ROW_BESIDES = 13
# The border, the cursor, the gaps, a date, " lent ", an amount and the start of a note.
_ENTRY_ROW_BESIDES = 39


class MembersPanel(Rows[Member]):
    def __init__(self) -> None:
        super().__init__(NAME, FIXED, AMOUNT, SPARE, id="members")
        self.width_wanted = self.width_needed = 0
        """Without the bars: enough for every name, and for a name of the usual length."""

    def show_members(self, standing: Standing, currency: Currency, matching: str) -> None:
        """A filter that matches no name is meant for the entries, so then everyone is listed."""
        balances, words = standing.balances(currency), fold(matching).split()
        largest = max(map(abs, balances.values()), default=0)
        named = [m for m in standing.listed if any(word in fold(m.name) for word in words)]
        longest = max((_name(member).cell_length for member in standing.listed), default=0)
        besides = len(currency.format(largest)) + _MEMBER_ROW_BESIDES
        self.width_wanted, self.width_needed = longest + besides, _usual_name(standing) + besides

        def cells(member: Member) -> list[Cell]:
            balance = balances.get(member.id, 0)
            bar = balance_bar(balance, largest)
            return [_name(member), *position_cells(balance, currency), bar]

        self.show(named or standing.listed, cells, "Nobody is here yet. Press `m` to add members.")
        self.border_title = _title("Members", len(self.items), len(standing.listed))

    def move_to_member(self, member: Member) -> None:
        ids = [each.id for each in self.items]
        if member.id in ids:
            self.move_to(ids.index(member.id))


class EntriesPanel(Rows[Entry]):
    HEADINGS = ("Date", "What", "Amount", "Note")

    def __init__(self) -> None:
        super().__init__(FIXED, WORDS, AMOUNT, Column(least=10), id="entries")
        self.width_needed = 0
        """Enough for a loan between two members with names of the usual length."""

    def identity(self, item: Entry) -> str:
        return item.id

    def show_entries(self, group: Group, matching: str) -> None:
        standing = group.standing
        self.width_needed = 2 * _usual_name(standing) + _ENTRY_ROW_BESIDES

        def cells(entry: Entry) -> list[Cell]:
            brief = self.size.width < _WIDTH_FOR_ALL
            return [
                muted(short_date(entry.date)),
                headline(entry, standing.name, brief=brief),
                amount_cell(entry, with_code=len(standing.in_use) > 1),
                note_cell(entry, brief=brief),
            ]

        if_empty = "No entries yet. Press `l` for a loan, `x` for a shared expense, or `i` to "
        if_empty += "import a file."
        if standing.entry_count:
            if_empty = "No entry matches. `Esc` clears the filter."
        self.show(group.records.entries(standing, matching), cells, if_empty)
        self.border_title = _title("Borrowings", len(self.items), standing.entry_count)


def _usual_name(standing: Standing) -> int:
    """The median width of the members' names."""
    widths = sorted(cell_len(member.name) for member in standing.listed) or [0]
    return widths[len(widths) // 2]


def _name(member: Member) -> Content:
    return Content.assemble(member.name, (" (left)" if member.left else "", WARNING))


def _title(noun: str, shown: int, total: int) -> str:
    return f"{noun} ({total:,})" if shown == total else f"{noun} ({shown:,} of {total:,})"
