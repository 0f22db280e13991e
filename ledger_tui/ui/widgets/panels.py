"""The two lists of the main screen."""

from rich.cells import cell_len
from textual.content import Content

from ledger_tui.group import Group
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold
from ledger_tui.model.wording.dates import short_date, shortest_date
from ledger_tui.ui.drawing.cells import balance_bar, headline
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, REST, WORDS, Cell
from ledger_tui.ui.drawing.ink import GOOD, MUTED, WARNING, inked, muted
from ledger_tui.ui.drawing.reports import position_cells
from ledger_tui.ui.widgets.rows import Rows

_WIDTH_FOR_ALL = 64
# The border, the gaps, "is owed" and a short bar.
_ROOM_BESIDES = 22


class MembersPanel(Rows[Member]):
    def __init__(self) -> None:
        super().__init__(NAME, FIXED, AMOUNT, REST, id="members")
        self.width_wanted = 0

    def show_members(self, standing: Standing, currency: Currency, matching: str) -> None:
        """A filter that matches no name is meant for the entries, so then everyone is listed."""
        balances, words = standing.balances(currency), fold(matching).split()
        largest = max(map(abs, balances.values()), default=0)
        named = [m for m in standing.listed if any(word in fold(m.name) for word in words)]

        longest = max((cell_len(member.name) for member in standing.listed), default=0)
        self.width_wanted = longest + len(currency.format(largest)) + _ROOM_BESIDES

        def cells(member: Member) -> list[Cell]:
            balance = balances.get(member.id, 0)
            name = Content.assemble(member.name, (" (left)" if member.left else "", WARNING))
            return [name, *position_cells(balance, currency), balance_bar(balance, largest)]

        self.show(named or standing.listed, cells, "Nobody is here yet. Press `m` to add members.")
        self.border_title = _title("Members", len(self.items), len(standing.listed))

    def move_to_member(self, member: Member) -> None:
        ids = [each.id for each in self.items]
        if member.id in ids:
            self.move_to(ids.index(member.id))


class EntriesPanel(Rows[Entry]):
    def __init__(self) -> None:
        super().__init__(FIXED, WORDS, AMOUNT, REST, id="entries")

    def identity(self, item: Entry) -> str:
        return item.id

    def show_entries(self, group: Group, currency: Currency, matching: str) -> None:
        standing = group.standing

        def cells(entry: Entry) -> list[Cell]:
            code = entry.currency.code if entry.currency.code != currency.code else ""
            ink = GOOD if entry.kind is Kind.PAYMENT else "bold"
            brief = self.size.width < _WIDTH_FOR_ALL
            return [
                muted((shortest_date if brief else short_date)(entry.date)),
                headline(entry, standing.name, brief=brief),
                inked(entry.currency.format(abs(entry.total)), ink),
                remarks(entry, code, brief=brief),
            ]

        if_empty = "No entries yet. Press `l` for a loan, `x` for a shared expense, or `i` to "
        if_empty += "import a file."
        if standing.entry_count:
            if_empty = "No entry matches. `Esc` clears the filter."
        self.show(group.records.entries(standing, matching), cells, if_empty)
        self.border_title = _title("Borrowings", len(self.items), standing.entry_count)


def remarks(entry: Entry, code: str = "", *, brief: bool = False) -> Content:
    """An entry's note and category, after its currency if that needs saying."""
    category = entry.category
    if entry.note and category:
        category = "" if brief else f"· {category}"
    pieces = ((code, WARNING), (entry.note, ""), (category, MUTED))
    return Content(" ").join(inked(text, style) for text, style in pieces if text)


def _title(noun: str, shown: int, total: int) -> str:
    return f"{noun} ({total:,})" if shown == total else f"{noun} ({shown:,} of {total:,})"
