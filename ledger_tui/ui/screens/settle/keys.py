"""The keys of the settle screen, in the order of the key bar and the help."""

from operator import attrgetter

from textual.binding import BindingType

from ledger_tui.ui.frame.screen import CURRENCY
from ledger_tui.ui.keys import Key

_on_plan, _on_leavers = attrgetter("is_on_plan"), attrgetter("is_on_leavers")
_on_choices = attrgetter("is_on_choices")

# fmt: off
KEYS: list[BindingType] = [
    Key("enter", "paid", "Mark paid", tooltip="Record the highlighted line as a payment",
        bar="Mark paid", when=_on_plan),
    Key("p", "part_paid", "Part paid", tooltip="Record less than the line's amount",
        bar="Part paid", when=_on_plan),
    Key("a", "all_paid", "All paid", tooltip="Record every line", bar="All paid", when=_on_plan),
    Key("w", "why", "Why", tooltip="How this line follows from the direct debts",
        bar="Why", when=_on_plan),
    Key("c", "copy", "Copy", tooltip="The plan as text for a chat, or as a file",
        bar=lambda screen: "Copy" if _on_plan(screen) else "", rank=1),
    Key("d", "toggle_debts", "Direct debts", tooltip="Show them beside the plan",
        bar=lambda screen: "Direct debts" if _on_plan(screen) else "", rank=3),
    Key("plus", "search_longer", "Search longer", tooltip="If the plan is not proven"),
    Key("space", "stop", "Stop searching", tooltip="Keep the plan on show"),

    Key("enter", "choose", bar="Choose a way to leave", when=_on_leavers),
    Key("enter", "leave(False)", "Pay and leave", tooltip="On a way to leave: the leaver's lines",
        bar="Pay and leave", when=_on_choices),
    Key("a", "leave(True)", "Whole circle paid", tooltip="On a way to leave: all of its lines",
        bar="Whole circle paid", when=_on_choices),
    Key("w", "circle", bar="Details", rank=1, when=_on_choices),
    Key("tab", "next_panel(1)", "Next panel", tooltip="The ways for a member to leave are below",
        bar=lambda screen: "Leave" if _on_plan(screen) else "Next", rank=1),
    Key("shift+tab", "next_panel(-1)"),
    CURRENCY,
]
# fmt: on
