"""What is said about a conflict, and about each of its sides."""

from ledger_tui.model.books.conflict import Conflict, Side, Subject
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import AcceptedPlan
from ledger_tui.model.text import counted
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.rule_words import rule_title
from ledger_tui.model.wording.sentences import describe, headline, shortened

# For each field of a member: what it is called, and what having none means.
_FIELDS = {
    "name": ("name", "removed"),
    "left": ("membership", "a member"),
    "weight": ("usual share", "1"),
    "settles_with": ("household", "settles alone"),
    "merged_into": ("merge", "not merged"),
}


def conflict_title(conflict: Conflict, standing: Standing) -> str:
    """`“dinner”`, `Ana's usual share`."""
    value = conflict.sides[0].value
    if isinstance(value, Entry) and not conflict.is_part_of_a_plan and value.note:
        return f"“{shortened(value.note)}”"
    if isinstance(value, Entry):
        return f"“{headline(value, standing.name)}”"
    if isinstance(value, Rule):
        return f"the recurring “{shortened(value.note) or 'bill'}”"
    if conflict.subject is Subject.MEMBER:
        what = _FIELDS.get(conflict.field, (conflict.field,))[0]
        return f"{standing.name(conflict.about)}'s {what}"
    return "the accepted plan" if conflict.subject is Subject.PLAN else "the group's currency"


def side_words(conflict: Conflict, side: Side, standing: Standing) -> str:
    """One side in a line."""
    match side.value:
        case Entry() as entry:
            return describe(entry, standing.name)
        case Rule() as rule:
            return rule_title(rule) + ", paused" * rule.paused
        case AcceptedPlan() as plan:
            through = f" through {standing.name(plan.treasurer)}" if plan.treasurer else ""
            return counted(len(plan.lines), "transfer") + through
        case Currency() as currency:
            return currency.title
        case None if conflict.subject is Subject.MEMBER:
            return _FIELDS.get(conflict.field, ("", "none"))[1]
        case None:
            return "stopped" if conflict.subject is Subject.RULE else "deleted"
        case True:
            return "has left"
        case str() as member if conflict.field in ("settles_with", "merged_into"):
            return standing.name(standing.aliases.get(member, member))
    return str(side.value)


def side_by_side(conflict: Conflict, standing: Standing) -> list[list[str]]:
    """Rows of a label and a cell for each side. A row that is empty on every side is left out."""
    columns = [
        {"By": side.change.author.who, "At": f"{side.change.time.astimezone():%Y-%m-%d %H:%M}"}
        | _side_details(conflict, side, standing)
        for side in conflict.sides
    ]
    labels = dict.fromkeys(label for column in columns for label in column if column[label])
    ordered = sorted(labels, key=lambda label: label not in ("By", "At", "Is"))
    return [[label, *(column.get(label, "") for column in columns)] for label in ordered]


def _side_details(conflict: Conflict, side: Side, standing: Standing) -> dict[str, str]:
    name = standing.name
    match side.value:
        case Entry() as entry:
            label = entry.currency.label
            details = {"Amount": label(entry.total), "Date": full_date(entry.date)}
            details |= {"Note": entry.note, "Category": entry.category}
            details |= {f"{name(p.member)} paid": label(p.paid) for p in entry.parts if p.paid}
            return details | {
                f"{name(p.member)}'s share": label(p.share) for p in entry.parts if p.share
            }
        case Rule() as rule:
            terms = rule.terms
            details = {"Amount": terms.currency.label(terms.amount), "Note": rule.note}
            details |= {"Repeats": rule.every.words + ", paused" * rule.paused}
            details |= {"From": full_date(rule.start)}
            details |= {"Until": full_date(rule.until) if rule.until else ""}
            details |= {"Paid by": ", ".join(name(member) for member, _ in terms.payers)}
            return details | {"For": ", ".join(f"{name(m)}={w:f}" for m, w in terms.weights)}
        case AcceptedPlan() as plan:
            label = plan.currency.label
            return {
                f"{name(n.sender)} pays {name(n.receiver)}": label(n.amount) for n in plan.lines
            }
    return {"Is": side_words(conflict, side, standing)}
