"""What is said about a plan: its terms, its date, what it leaves out and what it changes."""

import datetime
from collections.abc import Sequence
from decimal import Context, Decimal

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.agreement import Agreement
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.settling.settlement import LineChange, Settlement, line_changes
from ledger_tui.model.text import counted
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.sentences import describe, listing, position_and_amount

SETTLED_SINCE = "Everyone is settled today, so there is no need to pay this."

_RATE_DIGITS = Context(prec=10)
# A rate such as 1/24.6 is stored cut off, so its inverse is right to about this many digits.
_INVERSE_DIGITS = Context(prec=16)
_SMALL_RATE = Decimal("0.1")


def rate_words(foreign: Currency, rate: Decimal, own: Currency) -> str:
    """`1 CHF = 1.07 EUR`, or `1 EUR = 24.60 CZK`: the way round that people would quote it."""
    inverse = _INVERSE_DIGITS.divide(1, rate).normalize()
    if _is_short(rate) != _is_short(inverse):
        turned = _is_short(inverse)
    else:
        turned = rate < (_SMALL_RATE if _is_short(rate) else 1)
    return _quoted(own, inverse, foreign) if turned else _quoted(foreign, rate, own)


def _is_short(rate: Decimal) -> bool:
    return _RATE_DIGITS.plus(rate) == rate


def _quoted(one: Currency, rate: Decimal, other: Currency) -> str:
    shown = _RATE_DIGITS.normalize(rate)
    decimals = max(len(f"{shown:f}".partition(".")[2]), min(other.decimals, 2))
    sign = "=" if shown == rate else "≈"
    return f"1 {one.code or 'unit'} {sign} {shown:.{decimals}f} {other.code}".rstrip()


def unit_words(proposal: Proposal) -> str:
    """`to 1.00 EUR`, the note of a booked rounding."""
    return f"to {proposal.plan.currency.label(proposal.unit)}"


def rounding_words(proposal: Proposal) -> str:
    """`rounded to 1.00; nobody is out by more than 0.62`."""
    written = proposal.plan.currency.format
    most = written(proposal.largest_difference)
    return f"rounded to {written(proposal.unit)}; nobody is out by more than {most}"


def remarks_on(proposal: Proposal) -> list[str]:
    own = proposal.plan.currency
    remarks = [
        f"Includes the {each.currency.title} debts, at {rate_words(each.currency, each.rate, own)}."
        for each in proposal.conversions
    ]
    if proposal.differences:
        remarks.append(f"Amounts are {rounding_words(proposal)}.")
    if proposal.up_to:
        remarks.append(f"Covers the bills up to {full_date(proposal.up_to)}, and every payment.")
    return remarks


def dated_ahead(count: int, last: datetime.date) -> tuple[str, ...]:
    """The warning for entries that are dated after today, if there are any."""
    when = f"{'the last on' if count > 1 else 'on'} {full_date(last)}"
    entries = counted(count, "entry", "entries")
    return (f"Includes {entries} dated after today, {when}.",) if count else ()


def acceptance(proposals: Sequence[Proposal], standing: Standing) -> str:
    """`Agreed a plan of 3 transfers (1 CHF = 1.07 EUR, rounded to 1.00 EUR, through Ana)`."""
    terms = []
    for proposal in proposals:
        plan = proposal.plan
        terms += [rate_words(c.currency, c.rate, plan.currency) for c in proposal.conversions]
        terms += [f"rounded {unit_words(proposal)}"] if proposal.differences else []
        terms += [f"through {standing.name(plan.treasurer)}"] if plan.treasurer else []
        terms += [f"up to {full_date(proposal.up_to)}"] if proposal.up_to else []
    size = counted(sum(len(each.plan.lines) for each in proposals), "transfer")
    which = "a new plan" if any(each.replaced for each in proposals) else "a plan"
    return f"Agreed {which} of {size}" + (f" ({', '.join(dict.fromkeys(terms))})" if terms else "")


def plan_title(plan: Settlement, standing: Standing) -> str:
    """`the plan of 20 Dec 2026`, with its currency in a group that has several."""
    which = f"{plan.currency.title} " if standing.in_use[1:] else ""
    return f"the {which}plan of {full_date(plan.agreed_on or datetime.date.today())}"


def dateline(plan: Settlement) -> str:
    """For those who are sent it: `Plan of 23 Dec 2026. It replaces the plan of 20 Dec 2026.`"""
    return _dated("Plan of", plan)


def agreed_words(plan: Settlement) -> str:
    return _dated("Agreed on", plan)


def _dated(start: str, plan: Settlement) -> str:
    day = plan.agreed_on or datetime.date.today()
    words = f"{start} {full_date(day)}."
    if not plan.replaces:
        return words
    which = "earlier plan" if plan.replaces == day else "plan"
    return f"{words} It replaces the {which} of {full_date(plan.replaces)}."


def paid_words(plan: Settlement, standing: Standing) -> list[str]:
    """`Already paid: Ana to Eve, 4.00 EUR of 10.00 EUR.`, for each line that has a payment."""
    name, label = standing.name, plan.currency.label
    unpaid = {line.pair: line.amount for line in plan.lines}
    return [
        f"Already paid: {name(line.sender)} to {name(line.receiver)}, {label(line.amount)}"
        + (f" of {label(line.amount + unpaid[line.pair])}." if line.pair in unpaid else ".")
        for line in plan.paid
    ]


def left_out_words(
    count: int, newest: Sequence[Entry], agreement: Agreement, standing: Standing
) -> tuple[str, ...]:
    """The entries that an agreed plan does not include, and where they leave everyone."""
    entries = [describe(entry, standing.name) for entry in newest]
    entries += [f"{count - len(newest):,} more"] * (count > len(newest))
    label, waiting = agreement.plan.currency.label, agreement.waiting
    positions = [
        f"{standing.name(node)} {position_and_amount(waiting[node], label)}"
        for node in sorted(waiting, key=lambda node: (-abs(waiting[node]), standing.name(node)))
    ]
    rest = f"Left for the next plan: {listing(positions)}."
    return (f"Not included: {listing(entries)}.", rest) if entries else (rest,)


def change_words(change: LineChange, currency: Currency, standing: Standing) -> str:
    """`Cai to Eve: 12.00, was 10.00`."""
    sender, receiver, before, after = change
    was, new = currency.format(before), currency.format(after)
    effect = f"{new if after else 'dropped'}, {f'was {was}' if before else 'new'}"
    return f"{standing.name(sender)} to {standing.name(receiver)}: {effect}"


def new_plan_words(agreed: Settlement, new: Settlement) -> str:
    """`A new plan would take 6 transfers, and change 3 of these lines`."""
    changed = sum(1 for each in line_changes(agreed.lines, new.lines) if each.before)
    effect = f"change {changed:,} of these lines" if changed else "keep these lines"
    return f"A new plan would take {counted(len(new.lines), 'transfer')}, and {effect}"


def open_questions(count: int) -> str:
    are = "questions about the books are" if count > 1 else "question about the books is"
    return f"{count:,} {are} still open, so this plan may change." if count else ""


def since_agreed(standing: Standing, leaver: str, currency: Currency) -> str:
    """Why a leaver's amounts differ from their agreed lines. Empty if they do not."""
    node, agreement = standing.node_of(leaver), standing.agreed(currency)
    if not (agreement and (net := agreement.waiting.get(node))):
        return ""
    who = f"{standing.name(node)} {'is owed' if net > 0 else 'owes'}"
    return f"This includes {currency.label(abs(net))} that {who} from after the plan was agreed."
