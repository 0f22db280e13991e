"""The last step of leaving, on either screen: offering to change the rules, and recording it."""

from collections.abc import Callable, Mapping

from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Choice
from ledger_tui.model.wording.rule_words import rule_title, still_in_rules
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.base_screens import View
from ledger_tui.ui.frame.dialogs import Confirmation
from ledger_tui.workflows import leaving


async def see_off(
    view: View,
    member: str,
    chosen: Mapping[Currency, Choice],
    *,
    whole_circle: bool = False,
    then: Callable[[], None] = lambda: None,
) -> None:
    group, host, name = view.group, view.host, view.group.standing.name(member)

    def record(change_rules: bool) -> None:
        left = leaving.record(
            group, member, chosen, whole_circle=whole_circle, change_rules=change_rules
        )
        then()
        host.tell_undoable(left.summary)
        if left.still_in:
            host.warn([still_in_rules(name, left.still_in)])

    if not (rules := leaving.rules_without(group, member)):
        record(False)
        return
    page = Page()
    page.say(f"{name} has a share in:")
    for rule in rules:
        page.say(f"• {rule_title(rule)}")
    page.skip()
    page.say("From the next bill on, the others can share the same amount among themselves.")
    otherwise = "Leave, and decide later", lambda: record(False)
    title, verb = f"{clipped(name)} leaves", "Leave, and the others share"
    await view.app.push_screen(Confirmation(title, page, verb, lambda: record(True), otherwise))
