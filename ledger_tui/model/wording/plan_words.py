"""What is said about the terms of a plan: its rates, its rounding and its treasurer."""

import datetime
from collections.abc import Sequence
from decimal import Context, Decimal

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.text import counted
from ledger_tui.model.wording.date_words import full_date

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
    return (
        [*remarks, f"Amounts are {rounding_words(proposal)}."] if proposal.differences else remarks
    )


def dated_ahead(count: int, last: datetime.date) -> tuple[str, ...]:
    """The warning for entries that are dated after today, if there are any."""
    when = f"{'the last on' if count > 1 else 'on'} {full_date(last)}"
    entries = counted(count, "entry", "entries")
    return (f"Includes {entries} dated after today, {when}.",) if count else ()


def acceptance(proposals: Sequence[Proposal], standing: Standing) -> str:
    """`Accepted a plan of 3 transfers (1 CHF = 1.07 EUR, rounded to 1.00 EUR, through Ana)`."""
    terms = []
    for proposal in proposals:
        plan = proposal.plan
        terms += [rate_words(c.currency, c.rate, plan.currency) for c in proposal.conversions]
        terms += [f"rounded {unit_words(proposal)}"] if proposal.differences else []
        terms += [f"through {standing.name(plan.treasurer)}"] if plan.treasurer else []
    size = counted(sum(len(each.plan.lines) for each in proposals), "transfer")
    return f"Accepted a plan of {size}" + (f" ({', '.join(dict.fromkeys(terms))})" if terms else "")
