"""What is said in a question: its records, who made them, and what an answer would do."""

from collections.abc import Sequence

from ledger_tui.model.books.change import Change
from ledger_tui.model.books.conflict import Conflict, Side, Subject
from ledger_tui.model.books.question import FATE, HEADLINE, ORIGIN, Exhibit, Move
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan
from ledger_tui.model.settling.settlement import Line
from ledger_tui.model.text import counted
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.rule_words import change_words, rule_title
from ledger_tui.model.wording.sentences import (
    describe,
    headline,
    listing,
    position_and_amount,
    shortened,
)

_NOUNS = {Kind.EXPENSE: "bill", Kind.PAYMENT: "payment", Kind.LOAN: "loan", Kind.GAME: "game"}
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
    if conflict.subject is Subject.ANSWER:
        return "a question"
    return "the agreed plan" if conflict.subject is Subject.PLAN else "the group's currency"


def side_words(conflict: Conflict, side: Side, standing: Standing) -> str:
    """One side in a line."""
    if conflict.subject is Subject.ANSWER:
        return side.origin.summary
    match side.value:
        case Entry() as entry:
            return describe(entry, standing.name)
        case Rule() as rule:
            ending = f", until {full_date(rule.until)}" if rule.until else ""
            payers = listing([standing.name(member) for member, _ in rule.terms.payers])
            return f"{rule_title(rule)}, paid by {payers}" + ", paused" * rule.paused + ending
        case AgreedPlan() as plan:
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


def side_details(conflict: Conflict, side: Side, standing: Standing) -> dict[str, str]:
    match side.value:
        case Entry() as entry:
            return entry_details(entry, standing)
        case Rule() as rule:
            return rule_details(rule, standing)
        case AgreedPlan() as plan:
            return line_details(plan.lines, plan.currency, standing)
    return {FATE: side_words(conflict, side, standing)}


def line_details(lines: Sequence[Line], currency: Currency, standing: Standing) -> dict[str, str]:
    name = standing.name
    return {f"{name(n.sender)} pays {name(n.receiver)}": currency.label(n.amount) for n in lines}


def entry_details(entry: Entry, standing: Standing) -> dict[str, str]:
    name, label = standing.name, entry.currency.label
    details = {"Amount": label(entry.total), "Date": full_date(entry.date)}
    details |= {"Note": entry.note, "Category": entry.category}
    if entry.kind is not Kind.EXPENSE:
        moves = ", ".join(f"{name(p.member)} {entry.currency.signed(p.net)}" for p in entry.parts)
        return {
            HEADLINE: headline(entry, name),
            **details,
            "Moves": "" if entry.transfer else moves,
        }
    payers = [part for part in entry.parts if part.paid]
    paid = (
        f"{name(p.member)} {entry.currency.format(p.paid) if payers[1:] else ''}" for p in payers
    )
    shares = (f"{name(p.member)} {entry.currency.format(p.share)}" for p in entry.parts if p.share)
    return details | {"Paid by": ", ".join(map(str.strip, paid)), "Shares": ", ".join(shares)}


def rule_details(rule: Rule, standing: Standing) -> dict[str, str]:
    terms, name = rule.terms, standing.name
    details = {"Amount": terms.currency.label(terms.amount), "Note": rule.note}
    details["Repeats"] = rule.every.words + ", paused" * rule.paused
    details["From"] = full_date(rule.present.since)
    details["Later"] = "; ".join(change_words(rule, rule.coming, name))
    details["Until"] = full_date(rule.until) if rule.until else ""
    details["Paid by"] = ", ".join(name(member) for member, _ in terms.payers)
    details["For"] = ", ".join(name(m) + f"={w:f}" * (w != 1) for m, w in terms.weights)
    earlier = [each.terms for each in rule.periods[: rule.periods.index(rule.present)][-1:]]
    return details | {"Before": "".join(each.currency.label(each.amount) for each in earlier)}


def origin(change: Change | None) -> dict[str, str]:
    """Who recorded something, and when."""
    if change is None:
        return {ORIGIN: "by the rule"}
    time = change.time.astimezone()
    return {ORIGIN: f"by {_author(change)}, {full_date(time)} {time:%H:%M}"}


def _author(change: Change | None) -> str:
    return (change and change.author.who) or "another copy"


def whose(changes: Sequence[Change | None], noun: str) -> list[str]:
    """`Ana's record`, `Ben's record`; or `record 1`, `record 2` if one person made both."""
    names = [_author(change) for change in changes]
    if len(set(names)) < len(names):
        return [f"{noun} {number}" for number in range(1, len(names) + 1)]
    return [f"{name}'s {noun}" for name in names]


def nouns(one: Entry, other: Entry) -> tuple[str, str]:
    """What one and several of these are called."""
    noun = _NOUNS.get(one.kind) if one.kind is other.kind else None
    return (noun, f"{noun}s") if noun else ("event", "events")


def side_by_side(exhibits: Sequence[Exhibit]) -> list[list[str]]:
    """Rows of a label and a cell for each record. A row that is empty in all is left out."""
    labels = dict.fromkeys(key for each in exhibits for key, text in each.details.items() if text)
    ordered = sorted(labels, key=lambda label: label not in (ORIGIN, FATE, HEADLINE))
    return [[label, *(each.details.get(label, "") for each in exhibits)] for label in ordered]


def effect_words(moves: Sequence[Move]) -> str:
    """`Ana is owed 5.00 EUR, Ben owes 5.00 EUR`: the balances that an answer moves, afterwards."""
    several = len({move.currency for move in moves}) > 1
    words = [
        f"{name} {position_and_amount(after, currency.label if several else currency.format)}"
        for name, currency, _, after in moves
    ]
    return listing(words) if words else "no balance changes"
