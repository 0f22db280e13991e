"""Deleting an agreed plan that is over, so that a later bill cannot bring it back.

The deletion is part of an ordinary change, so undoing that change restores the plan. A plan whose
lines are all paid needs none, and is kept for a while in case a payment turns out to be a mistake.
"""

from ledger_tui.model.books.change import Action
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.settling.agreed_plan import AgreedPlan

# Reading a plan means going through all that was changed since it was agreed.
_AGE_TO_FORGET = 500


def beforehand(now: Standing, action: Action) -> dict[str, AgreedPlan | None]:
    """The plans to delete or to save along with an action.

    A plan is deleted if an undo or another copy has ended it. One from release 1.1.0 is saved in
    the present form.
    """
    plans: dict[str, AgreedPlan | None] = {}
    is_answer = action.answered or action.chosen  # It may take back what settled everyone.
    for code, agreement in now.agreements.items():
        if agreement.has_lapsed and (agreement.is_unsaved or not is_answer):
            plans[code] = None
        elif agreement.is_unsaved:
            plans[code] = agreement.plan
    return plans


def caused_by(action: Action, before: Standing, after: Standing) -> list[str]:
    """The currency codes of the plans that end with an action."""
    ended = []
    for code in sorted(before.agreements.keys() - action.plans.keys()):
        old, new = before.agreements[code], after.agreements.get(code)
        if new is None:
            continue
        is_long_paid = new.is_paid and new.age > _AGE_TO_FORGET and not action.automatic
        # Who settles with whom decides which line a payment is for.
        would_reopen = new.stands and bool(action.members)
        if new.has_lapsed or (old.is_paid and (is_long_paid or would_reopen)):
            ended.append(code)
    return ended
