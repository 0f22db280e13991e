"""The sentences that the app, the commands and the history share."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement, WaysOut
from ledger_tui.model.text import counted

Namer = Callable[[str], str]

_TITLES = {
    Kind.OPENING: "Opening balances",
    Kind.CONVERSION: "Conversion",
    Kind.ROUNDING: "Rounding",
}
_MOST_LISTED = 6


def listing(words: Sequence[str]) -> str:
    """`Ana, Ben and Cai`. A long list ends in `and 12 others`."""
    if len(words) > _MOST_LISTED:
        words = [*words[: _MOST_LISTED - 1], f"{len(words) - _MOST_LISTED + 1:,} others"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def shortened(note: str) -> str:
    return note if len(note) <= 60 else note[:59] + "…"


def headline_parts(entry: Entry, name: Namer, *, brief: bool = False) -> tuple[str, str, str]:
    """Who, the verb and to whom, apart so that a narrow list can shorten the names alone."""
    if debt := entry.transfer:
        giver, taker = name(debt.creditor), name(debt.debtor)
        if entry.kind is Kind.FORGIVEN:
            return taker, "forgave", giver
        return giver, "lent" if entry.kind is Kind.LOAN else "paid", taker
    if entry.kind in _TITLES:
        return "", _TITLES[entry.kind], ""
    if entry.kind is Kind.GAME:
        return "", f"Game of {len(entry.parts)}", ""
    if entry.kind.is_transfer and len(entry.parts) == 1:  # Its two sides have been merged.
        return name(entry.parts[0].member), "paid", name(entry.parts[0].member)
    paid = "paid" if brief and entry.kind is Kind.EXPENSE else f"paid {_sharers(entry)}"
    return _payer(entry, name), "got back" if entry.total < 0 else paid, ""


def _payer(entry: Entry, name: Namer) -> str:
    payers = [part.member for part in entry.parts if part.paid]
    return name(payers[0]) if len(payers) == 1 else counted(len(payers), "person", "people")


def _sharers(entry: Entry) -> str:
    """`for 3`."""
    count = sum(1 for part in entry.parts if part.share)
    return f"{'for' if entry.kind is Kind.EXPENSE else 'to'} {count}"


def headline(entry: Entry, name: Namer) -> str:
    return " ".join(filter(None, headline_parts(entry, name)))


def describe(entry: Entry, name: Namer) -> str:
    """`Ben lent Ana 10.00 EUR (lunch)`, `Ben paid 30.00 EUR for 3 (taxi)`."""
    who, verb, whom = headline_parts(entry, name)
    amount = entry.currency.label(abs(entry.total))
    if entry.kind is Kind.GAME or entry.kind.is_adjustment:
        words = [f"{verb}:", amount]
    elif who and not whom and entry.total >= 0:
        words = [who, "paid", amount, _sharers(entry)]
    else:
        words = [who, verb, whom, amount]
    return " ".join(filter(None, [*words, entry.note and f"({shortened(entry.note)})"]))


def unpaid_foreign_debt(entry: Entry, standing: Standing) -> str:
    """The warning for a payment with a rate, by someone who owes in the currency that was typed."""
    debt, terms = entry.transfer, entry.terms
    if entry.kind is not Kind.PAYMENT or not (debt and terms and terms.rate):
        return ""
    foreign = standing.currencies.get(terms.currency.code)
    owed = -standing.balance(debt.creditor, foreign) if foreign else 0
    if not foreign or owed <= 0:
        return ""
    return (
        f"With a rate this counts in {entry.currency.title}, so {standing.name(debt.creditor)} "
        f"still owes {foreign.label(owed)}. To pay that debt, undo and leave out the rate."
    )


def position(balance: int) -> str:
    return "is owed" if balance > 0 else "owes" if balance else "settled"


def position_and_amount(balance: int, amount: Callable[[int], str]) -> str:
    """`owes 10.00`, `is settled`."""
    return f"{position(balance)} {amount(abs(balance))}" if balance else "is settled"


def payment(line: Line, name: Namer, amount: Callable[[int], str]) -> str:
    return f"{name(line.sender)} pays {name(line.receiver)} {amount(line.amount)}"


def verdict(plan: Settlement, direct_debts: int = 0) -> str:
    """`2 transfers instead of 5, the proven minimum`, `80 transfers; at least 79 are needed`."""
    if not plan.lines:
        return "everyone is settled"
    size = counted(len(plan.lines), "transfer")
    if plan.started:
        size += " left"
    elif direct_debts > len(plan.lines):
        size += f" instead of {direct_debts:,}"
    if plan.treasurer:
        size += " through the treasurer"
    if plan.optimal:
        return f"{size}, the proven minimum"
    if not plan.lower_bound:
        return size
    return (
        f"{size}; at least {plan.lower_bound:,} {'is' if plan.lower_bound == 1 else 'are'} needed"
    )


def choices_caveat(ways: WaysOut) -> str:
    if not ways.optimal and ways.choices[0].keeps_plan:
        return ""  # That way is first because it changes least, not because it is smallest.
    if not ways.optimal:
        return "Not proven smallest."
    return "There may be more choices than these." if ways.more else ""


def set_count(value: int, exact: bool, *, at_least: bool = False) -> str:
    """|S⁰| in a few cells. An estimate has `≈`, a bound `≥`, and a count that is cut short `…`."""
    number = Decimal(value)
    if not (exact or at_least):
        return f"≈{value}" if value < 1000 else f"≈{number:.1e}".replace("e+", "e")
    bound, cut = ("≥", "") if at_least else ("", "…")
    if value < 10**9:
        return f"{bound}{value:,}"
    first, second, third, *_ = number.as_tuple().digits
    return f"{bound}{first}.{second}{third}{cut}e{number.adjusted()}"


def still_open(standing: Standing, shown: Currency) -> str:
    """The other currencies in which somebody owes: one settled currency is not the whole story."""
    return ", ".join(each.title for each in standing.others_unsettled(shown))
