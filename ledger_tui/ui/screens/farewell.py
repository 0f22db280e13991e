"""The last step of leaving, on either screen: confirming its payments and changes to rules."""

from collections.abc import Callable, Mapping
from functools import partial

from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import WayOut
from ledger_tui.model.text import counted
from ledger_tui.model.wording.plan_words import since_agreed
from ledger_tui.model.wording.rule_words import rule_title, still_in_rules
from ledger_tui.ui.drawing.cells import sentence
from ledger_tui.ui.drawing.columns import AMOUNT, WORDS, Cell
from ledger_tui.ui.drawing.ink import MUTED, clipped, inked
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.base_screens import View
from ledger_tui.ui.frame.dialogs import PageDialog, Reply
from ledger_tui.workflows import leaving


async def see_off(
    view: View,
    member: str,
    chosen: Mapping[Currency, WayOut],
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

    due = leaving.payments_due(group.standing, member, chosen, whole_circle)
    rules = leaving.rules_without(group, member)
    payments: list[list[Cell]] = [
        [
            sentence(group.standing.node_name(sender), "pays", group.standing.node_name(receiver)),
            inked(currency.label(amount), "bold"),
        ]
        for currency, lines in due.items()
        for _, sender, receiver, amount in lines
    ]
    if not (payments or rules):
        record(False)
        return
    page, verb, otherwise = Page(), f"Record {counted(len(payments), 'payment')}, and leave", None
    if payments:
        page.say(f"{'These are' if payments[1:] else 'This is'} recorded as paid:")
        page.table(payments, WORDS, AMOUNT)
        for since in filter(None, (since_agreed(group.standing, member, each) for each in chosen)):
            page.say(since, MUTED)
    if payments and rules:
        page.skip()
    if rules:
        page.say(f"{name} has a share in:")
        for rule in rules:
            page.say(f"• {rule_title(rule)}")
        page.skip()
        page.say("From the next bill on, the others can share the same amount among themselves.")
        verb = "Leave, and the others share"
        otherwise = Reply("Leave, and decide later", partial(record, False))
    title, yes = f"{clipped(name)} leaves", Reply(verb, partial(record, True))
    await view.app.push_screen(PageDialog(title, page, yes, otherwise))
