"""The keys of the settle screen, in the order of the key bar and the help."""

from collections.abc import Callable
from dataclasses import replace
from operator import attrgetter
from typing import Any

from textual.binding import BindingType

from ledger_tui.model.settling.units import usual_unit
from ledger_tui.ui.frame.base_screens import CURRENCY, REDO, STRUCTURE, UNDO
from ledger_tui.ui.keys import Key

# In a smaller group, one person deals with nearly everyone anyway.
_FEWEST_FOR_TREASURER = 4
_Condition = Callable[[Any], object]


def _on(panel: str) -> _Condition:
    return lambda screen: screen.focused and screen.focused.id == panel


def _if(holds: _Condition, label: str) -> Callable[[Any], str]:
    """A label that shows only while it is useful. The key works regardless."""
    return lambda screen: label if holds(screen) else ""


_on_plan, _on_leavers, _on_choices = _on("plan"), _on("leavers"), _on("choices")
_previewing, _has_lines = attrgetter("preview"), attrgetter("panels.lines.items")


def _can_pay(screen: Any) -> bool:
    return bool(_on_plan(screen) and not screen.preview and _has_lines(screen))


def _can_agree(screen: Any) -> bool:
    return _can_pay(screen) and not screen.group.standing.agreed(screen.currency)


def _is_outdated(screen: Any) -> object:
    agreement = screen.group.standing.agreed(screen.currency)
    return agreement and agreement.waiting and not screen.preview


def _has_accounts(screen: Any) -> bool:
    return _can_pay(screen) and any(member.pay_to for member in screen.group.standing.listed)


def _can_round(screen: Any) -> object:
    nets = screen.group.standing.nets(screen.currency)
    unit = usual_unit(screen.currency, nets)
    return screen.preview or any(net % unit for net in nets.values())


def _can_convert(screen: Any) -> object:
    return screen.group.standing.others_unsettled(screen.group.standing.currency)


def _can_have_treasurer(screen: Any) -> object:
    nets = screen.group.standing.nets(screen.currency)
    return screen.preview or (nets and screen.terms.treasurer) or len(nets) >= _FEWEST_FOR_TREASURER


def _tab_label(screen: Any) -> str:
    if not _on_plan(screen):
        return "Plan" if screen.focused is screen.panels.tab_order[-1] else "Next"
    return "Next" if screen.preview else "Leave"


# fmt: off
KEYS: list[BindingType] = [
    Key("enter,p", "pay", "Pay a line", tooltip="Record it, or a part of it, as paid",
        bar=_if(_can_pay, "Pay"), when=_on_plan, called="mark paid part"),
    Key("a", "pay_all", "All paid", tooltip="Record every line, after a look at them",
        bar=_if(_can_pay, "All paid"), rank=2, when=_on_plan),
    Key("y", "accept", bar="Agree", when=_previewing),
    Key("y", "accept", "Agree the plan", tooltip="Or a preview. Its lines stand until paid",
        bar=_if(_can_agree, "Agree"), panel="plan"),
    Key("P", "new_plan", "New plan", tooltip="A preview of the lines that would change",
        bar=_if(_is_outdated, "New plan")),
    Key("w", "why", "Why", tooltip="How this line follows from the debts",
        bar=_if(_has_lines, "Why"), rank=2, when=_on_plan),
    Key("H", "how_to_pay", "How to pay", tooltip="This line's account, link or QR code",
        bar=_if(_has_accounts, "How to pay"), panel="plan", when=_on_plan),
    Key("c", "copy", "Copy", tooltip="The whole plan as a message for a chat",
        bar=_if(_can_pay, "Copy"), rank=1),
    Key("W", "round", "Whole amounts", tooltip="Preview rounding; again for the next unit",
        bar=_if(_can_round, "Round"), panel="plan", rank=1, called="round"),
    Key("C", "one_currency", "One currency", tooltip="A preview, at rates that you give",
        bar=_if(_can_convert, "One currency"), panel="plan", rank=2),
    Key("v", "treasurer", "Via a treasurer", tooltip="A preview: everyone deals with one person",
        bar=_if(_can_have_treasurer, "Treasurer"), panel="plan", rank=3),
    Key("b", "up_to", "Bills up to a date", tooltip="A preview: later ones wait their turn",
        bar=_if(_has_lines, "Up to a date"), panel="plan", rank=3),
    Key("E", "page", "Make the page", tooltip="One file for phones, with how to pay",
        bar=_if(_can_pay, "Page"), panel="plan", rank=4),
    replace(STRUCTURE, bar=_if(_has_lines, "Structure")),
    Key("plus", "search_longer", "Search longer", tooltip="If the plan is not proven"),
    Key("space", "stop", "Stop searching", tooltip="Keep the plan on show"),

    Key("enter", "choose", bar="Ways to leave", when=_on_leavers),
    Key("enter", "leave(False)", "Settle and leave", tooltip="What the leaver pays and is paid",
        bar="Settle and leave", when=_on_choices),
    Key("a", "leave(True)", "Whole circle paid", tooltip="On a way to leave: all of its lines",
        bar="All paid", rank=1, when=_on_choices),
    Key("w", "circle", bar="Its transfers", rank=1, when=_on_choices),
    Key("tab", "next_panel(1)", "Next panel", tooltip="The ways for a member to leave are below",
        bar=_tab_label, rank=1),
    Key("shift+tab", "next_panel(-1)"),
    replace(CURRENCY, bar=lambda screen: "" if screen.preview else CURRENCY.label(screen)),
    Key("escape", "back", "Back", tooltip="Drop a preview, or leave this screen",
        bar=lambda screen: "Drop the preview" if screen.preview else "Back"),
    UNDO,
    REDO,
]
# fmt: on
