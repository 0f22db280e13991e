"""The keys of the main screen, in the order of the key bar and the help."""

from dataclasses import replace
from operator import attrgetter

from textual.binding import BindingType

from ledger_tui.ui.frame.base_screens import CURRENCY, HELP, QUIT, REDO, REOPEN, UNDO
from ledger_tui.ui.keys import Key

_on_member, _on_entry = attrgetter("member"), attrgetter("entry")
_filtering = attrgetter("is_filtering")

# fmt: off
KEYS: list[BindingType] = [
    Key("m", "add_members", "Add members", tooltip="Name, Enter, next name; Esc ends",
        bar="Add", panel="members",
        called="person people friend flatmate roommate invite"),
    Key("l", "transfer('loan')", "New loan", tooltip="One member lent to another", bar="Loan",
        called="lend borrow debt iou owe"),
    Key("x", "expense", "New expense", tooltip="A bill that several share", bar="Expense",
        called="add split bill receipt purchase cost spend paid items tip"),
    Key("p", "transfer('payment')", "Record a payment", tooltip="One paid another back",
        bar="Pay", rank=1,
        called="add repay pay back reimburse transfer paid"),
    Key("s", "settle", "Settle up", tooltip="The fewest transfers, and ways to leave",
        bar="Settle",
        called="plan who owes whom simplify round convert treasurer send message chat qr code"),
    Key("f", "call_even", "Call it even", tooltip="One who is owed forgives one who owes",
        bar="Even", rank=8,
        called="forgive write off cancel waive debt"),
    Key("n", "game", "New card night", tooltip="Each player's buy-in and cash-out",
        bar="Game", rank=9,
        called="poker game"),
    Key("R", "rules", "Recurring bills", tooltip="Their next dates; change, pause or stop",
        bar="Recurring", rank=7,
        called="rent subscription monthly weekly regular schedule rule"),

    Key("enter", "details", "Entry's details", tooltip="Who paid, and who owes",
        bar="Details", panel="entries", rank=2, when=_on_entry),
    Key("e", "edit", "Edit", tooltip="The highlighted entry",
        bar="Edit", panel="entries", when=_on_entry,
        called="change fix correct entry expense bill"),
    Key("d", "delete", "Delete", tooltip="The highlighted entry",
        bar="Delete", panel="entries", when=_on_entry,
        called="remove entry expense bill"),
    Key("r", "repeat", "Repeat", tooltip="The highlighted entry, in a new form",
        bar=lambda screen: "Repeat" if screen.entry else "", panel="entries", rank=3,
        called="copy again"),
    replace(UNDO, panel="entries"),

    Key("enter", "statement", "Member's statement", tooltip="Their entries and running balance",
        bar="Statement", panel="members", rank=3, when=_on_member,
        called="account balance"),
    Key("e", "edit_member", "Edit a member", tooltip="Rename, merge, household, how to pay",
        bar="Edit", panel="members", rank=2, when=_on_member,
        called="iban bank account paypal upi pix weight child name person duplicate"),
    Key("d", "leave", "Leave the group", tooltip="The highlighted member settles and goes",
        bar="Leave", panel="members", rank=1, when=_on_member,
        called="remove delete member person move out"),
    Key("M", "say_who_i_am", "Say who you are", tooltip="Your balance leads, and you pay",
        called="me myself am"),

    Key("slash", "filter", "Filter", tooltip="With a total: food march, >100, ..1 june",
        bar="Filter", rank=1,
        called="search find look date balance"),
    Key("enter,down", "keep_filter", bar="Keep the filter", when=_filtering),
    Key("escape", "clear_filter", bar=lambda screen: "Clear it" if _filtering(screen) else ""),
    CURRENCY,
    Key("S", "summary", "Summary", tooltip="Spending and games, within the filter",
        bar="Summary", rank=6,
        called="report totals statistics stats categories spent budget"),
    Key("h", "history", "History", tooltip="Every change; restore a deleted entry",
        bar="History", rank=6,
        called="log activity audit recover trash"),
    Key("i", "import", "Import", tooltip="From another app or a spreadsheet", bar="Import", rank=7,
        called="splitwise tricount csv excel bank card statement whatsapp chat load"),
    Key("E", "export", "Export", tooltip="CSV, JSON, hledger, or a page for phones",
        bar="Export", rank=8,
        called="backup save print html spreadsheet excel"),
    Key("o", "groups", "Switch group", tooltip="Open, create, share or join a group",
        bar="Groups", rank=2,
        called="new create another trip rename archive delete"),
    replace(REDO, bar=""),
    REOPEN,
    Key("ctrl+p", "app.command_palette", bar="All", rank=2),
    HELP,
    replace(QUIT, bar="Quit", rank=1),
    Key("tab,shift+tab,left,right", "other_panel"),
]

# What people look for by name, though it has no key of its own, or none in the other panel.
ONLY_IN_THE_PALETTE = [
    Key("", "refund", "Record a refund", tooltip="An expense with a negative amount",
        called="money back deposit return income"),
    Key("", "ask_for_member('e', 'fill in Household')", "Set up a household",
        tooltip="One member pays and is paid for both",
        called="couple partner spouse family married together"),
    Key("", "sync", "Share with another machine", tooltip="Sync this group through a folder",
        called="sync sharing computer laptop device others dropbox syncthing cloud invite"),
    *(
        replace(key, key="", action=f"ask_for_member('{key.key}')",
                when=lambda screen: not screen.member)
        for key in KEYS if isinstance(key, Key) and key.when is _on_member
    ),
]
# fmt: on
