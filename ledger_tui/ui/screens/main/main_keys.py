"""The keys of the main screen, in the order of the key bar and the help."""

from dataclasses import replace
from operator import attrgetter

from textual.binding import BindingType

from ledger_tui.ui.frame.base_screens import CURRENCY, HELP, QUIT, REDO, REOPEN, UNDO
from ledger_tui.ui.keys import Key

_on_member, _on_entry = attrgetter("member"), attrgetter("entry")
_filtering = attrgetter("filter.has_focus")

# fmt: off
KEYS: list[BindingType] = [
    Key("m", "add_members", "Add members", tooltip="Name, Enter, next name; Esc ends",
        bar="Add", panel="members"),
    Key("l", "transfer('loan')", "New loan", tooltip="One member lent to another", bar="Loan"),
    Key("x", "expense", "New expense", tooltip="A bill that several share", bar="Expense"),
    Key("p", "transfer('payment')", "Record a payment", tooltip="One paid another back",
        bar="Pay", rank=1),
    Key("s", "settle", "Settle up", tooltip="The fewest transfers, and ways to leave",
        bar="Settle"),
    Key("f", "call_even", "Call it even", tooltip="One who is owed forgives one who owes",
        bar="Even", rank=8),
    Key("n", "game", "New card night", tooltip="Each player's buy-in and cash-out",
        bar="Game", rank=9),
    Key("R", "rules", "Recurring bills", tooltip="Their next dates; change, pause or stop",
        bar="Recurring", rank=7),

    Key("enter", "details", "Entry's details", tooltip="Who paid, and who owes", when=_on_entry),
    Key("e", "edit", "Edit", tooltip="The highlighted entry",
        bar="Edit", panel="entries", when=_on_entry),
    Key("d", "delete", "Delete", tooltip="The highlighted entry",
        bar="Delete", panel="entries", when=_on_entry),
    Key("r", "repeat", "Repeat", tooltip="Duplicate the highlighted entry for today",
        bar=lambda screen: "Repeat" if screen.entry else "", panel="entries", rank=3),
    replace(UNDO, panel="entries"),

    Key("enter", "statement", "Member's statement", tooltip="Their entries and running balance",
        bar="Statement", panel="members", rank=3, when=_on_member),
    Key("e", "edit_member", "Edit a member", tooltip="Rename, merge, household, how to pay",
        bar="Edit", panel="members", rank=2, when=_on_member),
    Key("d", "leave", "Leave the group", tooltip="The highlighted member settles and goes",
        bar="Leave", panel="members", rank=1, when=_on_member),
    Key("M", "say_who_i_am", "Say who you are", tooltip="Your balance leads, and you pay"),

    Key("slash", "filter", "Filter", tooltip="With a total: food march, >100, ..1 june",
        bar="Filter", rank=1),
    Key("enter,down", "keep_filter", bar="Keep the filter", when=_filtering),
    Key("escape", "clear_filter", bar=lambda screen: "Clear it" if _filtering(screen) else ""),
    CURRENCY,
    Key("S", "summary", "Summary", tooltip="Spending and games, within the filter",
        bar="Summary", rank=6),
    Key("h", "history", "History", tooltip="Every change; restore a deleted entry",
        bar="History", rank=6),
    Key("i", "import", "Import", tooltip="From another app or a spreadsheet", bar="Import", rank=7),
    Key("E", "export", "Export", tooltip="CSV, JSON, hledger, or a page for phones",
        bar="Export", rank=8),
    Key("o", "groups", "Switch group", tooltip="Open, create, share or join a group",
        bar="Groups", rank=2),
    replace(REDO, bar=""),
    REOPEN,
    Key("ctrl+p", "app.command_palette", bar="All", rank=2),
    HELP,
    replace(QUIT, bar="Quit", rank=1),
    Key("tab,shift+tab,left,right", "other_panel"),
]
# fmt: on
