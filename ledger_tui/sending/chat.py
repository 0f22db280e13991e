"""The whole plan as plain text, to paste into a group chat."""

from collections.abc import Sequence

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.model.text import printable
from ledger_tui.model.wording.plan_words import dateline, open_questions, paid_words
from ledger_tui.model.wording.sentences import payment, verdict
from ledger_tui.sending.ways_to_pay import instructions


def message(title: str, standing: Standing, plans: Sequence[Settlement], questions: int = 0) -> str:
    """Every line of `plans`, one for each currency, with how to pay it and the plan's remarks.

    `questions` is how many are open.
    """
    title, doubt = printable(title), [open_questions(questions)] * bool(questions)
    unpaid = [plan for plan in plans if plan.lines]
    if not unpaid:
        remarks = [printable(remark) for plan in plans for remark in plan.footnotes]
        return "\n".join([f"{title}: everyone is settled", *remarks, *doubt, ""])
    sections = []
    for plan in (plan for plan in plans if plan.lines or plan.footnotes):
        is_alone = len(unpaid) == 1 and plan.lines
        heading = title if is_alone else f"{title}, {plan.currency.title}"
        text = [f"{heading}: {verdict(plan)}"]
        text += [dateline(plan)] if plan.lines else []
        for line in plan.lines:
            text.append(payment(line, standing.node_name, plan.currency.label))
            for way in instructions(standing, line, plan.currency, title):
                text.append(f"  {way.label}: {way.link or way.account}")
                text += [f"  Account holder: {way.holder}"] if way.holder else []
                text += [f"  {way.caution}"] if way.caution else []
        sections.append("\n".join([*text, *remarks_on(plan, standing), ""]))
    return "\n".join([*sections, *(f"{each}\n" for each in doubt)])


def remarks_on(plan: Settlement, standing: Standing) -> list[str]:
    """What the group should know about how the plan was made, and how far it has got."""
    remarks = [printable(remark) for remark in (*paid_words(plan, standing), *plan.footnotes)]
    if plan.treasurer and plan.lines:
        remarks.append(f"Everyone pays, or is paid by, {standing.name(plan.treasurer)}.")
    return remarks
