"""The two lists of the main screen."""

import datetime
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from rich.cells import cell_len
from textual.content import Content

from ledger_tui.group import Group
from ledger_tui.model.books.selection import Selection
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold_for_search
from ledger_tui.model.wording.date_words import full_date, short_date
from ledger_tui.ui.drawing.cells import balance_bar, headline, position_cells
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, SPARE, WORDS, Cell, Column
from ledger_tui.ui.drawing.entry_page import amount_cell, is_in_question, mark_cell, note_cell
from ledger_tui.ui.drawing.ink import WARNING, inked, muted
from ledger_tui.ui.session import Session
from ledger_tui.ui.widgets.rows import Rows

_WIDTH_FOR_ALL = 70
LONGEST_WHOLE_NAME = 16
# The border, the cursor, the gaps and "is owed".
_MEMBER_ROW_BESIDES = 13
# The border, the cursor, the gaps, a date, " lent ", an amount and the start of a note.
_ENTRY_ROW_BESIDES = 42


class MemberRow(NamedTuple):
    member: Member
    """For a household's own row, the one who pays for it."""
    node: str
    """Who stands for them in the plan."""
    title: Content
    is_household: bool = False
    is_in_household: bool = False


class MembersPanel(Rows[MemberRow]):
    def __init__(self) -> None:
        super().__init__(NAME, FIXED, AMOUNT, SPARE, id="members")
        self.width_needed = 0
        """Without the bars."""
        self.row_count = 0
        """With no filter."""

    def identity(self, item: MemberRow) -> object:
        return item.member.id, item.is_household

    def show_members(
        self, standing: Standing, currency: Currency, matching: str, on: datetime.date | None
    ) -> None:
        """A filter that matches no name is meant for the entries, so then everyone is listed.

        `on` is the day of the balances, if they are not today's.
        """
        balances, nets = standing.balances(currency), standing.nets(currency)
        rows, words = _member_rows(standing), _words_of(matching, standing)
        named = [row for row in rows if any(w in fold_for_search(row.title.plain) for w in words)]
        largest = max(map(abs, nets.values()), default=0)
        widest = max([largest, *map(abs, balances.values())])
        besides = len(currency.format(widest)) + _MEMBER_ROW_BESIDES
        self.width_needed = _width_for(row.title.plain for row in rows) + besides
        self.row_count = len(rows)

        def cells(row: MemberRow) -> list[Cell]:
            if row.is_in_household:  # Only the household's net is to be paid, so only it has a bar.
                own = position_cells(balances.get(row.member.id, 0), currency)
                return [row.title, *(muted(cell.plain) for cell in own)]
            net = nets.get(row.member.id, 0)
            bar = [balance_bar(net, largest)] if largest else []
            return [row.title, *position_cells(net, currency), *bar]

        self.show(named or rows, cells, "Nobody is here yet. Press `m` to add members.")
        shown = sum(not row.is_household for row in named or rows)
        self.border_title = _title("Members", shown, len(standing.listed))
        if on:
            self.border_title = inked(f"As of {full_date(on)}", f"bold {WARNING}")

    def move_to_member(self, member: Member) -> None:
        rows = [self.identity(each) for each in self.items]
        if (member.id, False) in rows:
            self.move_to(rows.index((member.id, False)))


def _words_of(matching: str, standing: Standing) -> list[str]:
    if not matching:
        return []
    from ledger_tui.model.typed.entry_filter import parse_filter  # The first frame needs none.

    return [word.text for word in parse_filter(matching, standing).words]


def _member_rows(standing: Standing) -> list[MemberRow]:
    """A row for each member. Those of a household stand under a row for their net."""
    listed, rows = {member.id for member in standing.listed}, []
    for head in (standing.members[node] for node in standing.nodes):
        household = [m for m in standing.households.get(head.id, [head]) if m.id in listed]
        if household == [head]:
            rows.append(MemberRow(head, head.id, _name(head)))
            continue
        others = [member.name for member in household if member != head]
        title = f"{head.name} + {others[0] if len(others) == 1 else len(others)}"
        rows.append(MemberRow(head, head.id, Content(title), is_household=True))
        for member in household:
            branch = muted("└ " if member == household[-1] else "├ ")
            rows.append(MemberRow(member, head.id, branch + _name(member), is_in_household=True))
    return rows


class EntriesPanel(Rows[Entry]):
    HEADINGS = ("", "Date", "What", "Amount", "Note")

    def __init__(self) -> None:
        super().__init__(FIXED, FIXED, WORDS, AMOUNT, Column(least=10), id="entries")
        self.width_needed = 0
        """Enough for a loan between two members with names of the usual length."""
        self._folded: Sequence[int] = ()

    def show_entries(self, session: Session, found: Selection | None) -> None:
        group, standing = session.group, session.group.standing
        code = len(" EUR") if standing.in_use[1:] else 0
        self.width_needed = 2 * _usual_name(standing) + code + _ENTRY_ROW_BESIDES
        subjects = session.in_question

        def cells(entry: Entry) -> list[Cell]:
            brief = self.size.width < _WIDTH_FOR_ALL
            start = [
                mark_cell(entry, in_question=is_in_question(entry, subjects)),
                muted(short_date(entry.date)),
            ]
            if entry.kind.is_adjustment:  # Nobody paid anything, so it has no amount to show.
                return [*start, headline(entry, standing.name), Content(""), muted(entry.note)]
            return [
                *start,
                headline(entry, standing.name, brief=brief),
                amount_cell(entry, with_code=len(standing.in_use) > 1),
                note_cell(entry, brief=brief),
            ]

        if_empty = "No entries yet. Press `l` for a loan, `x` for a shared expense, or `i` to "
        if_empty += "import a file."
        if standing.entry_count:
            if_empty = "No entry matches. `Esc` clears the filter."
        listed = (
            group.records.selected(found.contents) if found else group.records.entries(standing)
        )
        self._folded = group.records.rows_converted_from(found.contents if found else None)
        self.show(listed.without(self._folded), cells, if_empty)
        total = standing.entry_count - len(
            group.records.rows_converted_from() if found else self._folded
        )
        self.border_title = _title("Borrowings", len(self.items), total)

    def move_to_entry(self, group: Group, entry: Entry) -> None:
        """In the list with no filter."""
        row = group.records.row_of(entry)
        self.move_to(row - bisect_left(self._folded, row))


def _width_for(names: Iterable[str]) -> int:
    return min(max(map(cell_len, names), default=0), LONGEST_WHOLE_NAME)


def _usual_name(standing: Standing) -> int:
    """The median width of the members' names."""
    widths = sorted(cell_len(member.name) for member in standing.listed) or [0]
    return widths[len(widths) // 2]


def _name(member: Member) -> Content:
    return Content.assemble(member.name, (" (left)" if member.left else "", WARNING))


def _title(noun: str, shown: int, total: int) -> str:
    return f"{noun} ({total:,})" if shown == total else f"{noun} ({shown:,} of {total:,})"
