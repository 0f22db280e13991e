"""The keys of the settle screen, in the order of the key bar and the help."""

from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import Any

from textual.binding import BindingType

from ledger_tui.ui.frame.base_screens import CURRENCY
from ledger_tui.ui.keys import Key

_on_plan, _on_leavers = attrgetter("is_on_plan"), attrgetter("is_on_leavers")
_on_choices, _previewing = attrgetter("is_on_choices"), attrgetter("preview")


def _if(condition: str, label: str) -> Callable[[Any], str]:
    """A label that shows only while a property of the screen holds. The key works regardless."""
    return lambda screen: label if getattr(screen, condition) else ""


# fmt: off
KEYS: list[BindingType] = [
    Key("enter", "paid", "Mark paid", tooltip="Record the highlighted line as a payment",
        bar=_if("can_pay", "Mark paid"), when=_on_plan),
    Key("p", "part_paid", "Part paid", tooltip="Record less than the line's amount",
        bar=_if("can_pay", "Part"), when=_on_plan),
    Key("a", "all_paid", "All paid", tooltip="Record every line",
        bar=_if("can_pay", "All"), when=_on_plan),
    Key("y", "accept", "Accept the preview", tooltip="Book it, and keep its plan; Esc drops it",
        bar="Accept", when=_previewing),
    Key("w", "why", "Why", tooltip="How this line follows from the debts",
        bar=_if("has_lines", "Why"), when=_on_plan),
    Key("h", "how_to_pay", "How to pay", tooltip="This line's account, link or QR code",
        bar=_if("has_accounts", "How to pay"), panel="plan", when=_on_plan),
    Key("c", "copy", "Copy", tooltip="The whole plan as a message for a chat",
        bar=_if("can_pay", "Copy"), rank=1),
    Key("r", "round", "Round amounts", tooltip="A preview; again for the next unit",
        bar=_if("can_round", "Round"), panel="plan", rank=1),
    Key("o", "one_currency", "One currency", tooltip="A preview, at rates that you give",
        bar=_if("can_convert", "One currency"), panel="plan", rank=2),
    Key("v", "treasurer", "Via a treasurer", tooltip="A preview: everyone deals with one person",
        bar=_if("can_have_treasurer", "Treasurer"), panel="plan", rank=3),
    Key("E", "page", "Make the page", tooltip="One file for phones, with how to pay",
        bar=_if("can_pay", "Page"), panel="plan", rank=4),
    Key("d", "toggle_debts", "Direct debts", tooltip="Show them beside the plan",
        bar=_if("can_pay", "Direct debts"), rank=3),
    Key("plus", "search_longer", "Search longer", tooltip="If the plan is not proven"),
    Key("space", "stop", "Stop searching", tooltip="Keep the plan on show"),

    Key("enter", "choose", bar="Choose a way to leave", when=_on_leavers),
    Key("enter", "leave(False)", "Pay and leave", tooltip="On a way to leave: the leaver's lines",
        bar="Pay and leave", when=_on_choices),
    Key("a", "leave(True)", "Whole circle paid", tooltip="On a way to leave: all of its lines",
        bar="Whole circle paid", when=_on_choices),
    Key("w", "circle", bar="Details", rank=1, when=_on_choices),
    Key("tab", "next_panel(1)", "Next panel", tooltip="The ways for a member to leave are below",
        bar=lambda screen: "Leave" if _on_plan(screen) and not screen.preview else "Next", rank=1),
    Key("shift+tab", "next_panel(-1)"),
    replace(CURRENCY, bar=lambda screen: "" if screen.preview else CURRENCY.label(screen)),
    Key("escape", "back", "Back", tooltip="Drop a preview, or leave this screen",
        bar=lambda screen: "Drop the preview" if screen.preview else "Back"),
]
# fmt: on
