"""A card night as text: a buy-in and a cash-out for each player."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.entries.entry import Entry, Kind, Split, Terms
from ledger_tui.model.entries.split import apportion
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.money import Currency
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_amounts import amount_text, parse_amount
from ledger_tui.model.typed.typed_currencies import currency_of
from ledger_tui.model.typed.typed_entry import draft_of, fields_of, rate_of
from ledger_tui.model.typed.typed_names import NameLookup, means_everyone
from ledger_tui.model.wording.sentences import listing

Player = tuple[str, str, str]
"""A name, a buy-in and a cash-out. An empty amount is zero; with both empty, they did not play."""

_FIELD = "players"


class NobodyAbsorbs(LedgerError):
    """The table does not add up, and no player was named to take the difference."""


def player_from(text: str, standing: Standing) -> Player:
    """Read `Ana=20+20:55`."""
    name, _, amounts = text.rpartition("=")
    buy_in, _, cash_out = amounts.partition(":")
    if not (name.strip() and buy_in.strip() and cash_out.strip()):
        member = standing.find(text) or standing.find(name)
        example = f"{member.name if member else 'Ana'}=20:55"
        raise LedgerError(f"{excerpt(text)} is not NAME=BUYIN:CASHOUT, like {example}.", _FIELD)
    return name.strip(), buy_in.strip(), cash_out.strip()


def imbalance(difference: int, currency: Currency) -> str:
    """`The cash-outs are 5.00 EUR short of the buy-ins`, for a difference that is not zero."""
    side = "more than" if difference > 0 else "short of"
    return f"The cash-outs are {currency.label(abs(difference))} {side} the buy-ins"


@dataclass(frozen=True)
class TypedGame:
    players: Sequence[Player]
    fields: Mapping[str, str]
    """Any of note, date, category, currency and rate."""
    absorb: str = ""
    """Who takes the difference if the table does not add up: a player's name, or `all`."""

    @classmethod
    def of(cls, entry: Entry, standing: Standing) -> "TypedGame":
        """A game as the text that would make it again."""
        terms = entry.as_typed()
        currency, cash_outs = terms.currency, dict(terms.payers)
        buy_ins = {member: currency.minor_units(amount) for member, amount in terms.weights}
        players = [
            (
                standing.name(member),
                amount_text(buy_ins.get(member, 0), currency),
                amount_text(cash_outs.get(member, 0), currency),
            )
            for member in cash_outs | buy_ins
        ]
        return cls(players, fields_of(entry, standing))

    def currency(self, standing: Standing) -> Currency:
        amounts = [amount for _, *both in self.players for amount in both]
        return currency_of(amounts, self.fields.get("currency", ""), standing)

    def difference(self, standing: Standing) -> int:
        """The cash-outs less the buy-ins, before any absorbing. The names are not looked at."""
        table = self._table(self.currency(standing))
        return sum(cash_out - buy_in for _, buy_in, cash_out in table)

    def draft(self, standing: Standing, may_join: Callable[[str], bool] = lambda _: False) -> Draft:
        """Read every field. `may_join(name)` says whether an unknown name is a new member."""
        lookup, currency = NameLookup(standing, may_join), self.currency(standing)
        buy_ins: dict[str, int] = {}
        cash_outs: dict[str, int] = {}
        for name, buy_in, cash_out in self._table(currency):
            member = lookup.member(name, _FIELD)
            if member.id in buy_ins:
                raise LedgerError(f"{member.name} is named twice. A rebuy is 20+20.", _FIELD)
            buy_ins[member.id], cash_outs[member.id] = buy_in, cash_out
        if len(buy_ins) < 2:
            raise LedgerError("A game needs at least two players.", _FIELD)
        if not any(buy_ins.values()):
            raise LedgerError("Nobody has a buy-in.", _FIELD)

        absorbers = self._absorbers(list(buy_ins), lookup)
        if difference := sum(cash_outs.values()) - sum(buy_ins.values()):
            if not absorbers:
                remedy = "Count again, or let one player or all absorb it."
                raise NobodyAbsorbs(f"{imbalance(difference, currency)}. {remedy}", "absorb")
            for part in apportion(difference, [(member, 1) for member in absorbers], {}):
                # It comes off their cash-out. What that cannot cover counts as bought in.
                left = cash_outs[part.member] - part.share
                cash_outs[part.member] = max(left, 0)
                buy_ins[part.member] += max(-left, 0)

        weights = tuple((member, currency.whole_units(each)) for member, each in buy_ins.items())
        total, rate = sum(buy_ins.values()), rate_of(self.fields, currency, standing)
        terms = Terms(total, currency, tuple(cash_outs.items()), Split.EXACT, weights, rate)
        return draft_of(Kind.GAME, terms, self.fields, lookup)

    def absorption(self, draft: Draft, standing: Standing) -> str:
        """Who took the difference in this table's `draft`, and which typed figures that changed."""
        terms, name = draft.terms, standing.namer(draft.newcomers)
        currency, table = terms.currency, self._table(terms.currency)
        written, parts, raised = currency.format, [], []
        for (_, buy_in, cash_out), (member, paid_out), (_, weight) in zip(
            table, terms.payers, terms.weights, strict=True
        ):
            bought_in = currency.minor_units(weight)
            if change := (paid_out - bought_in) - (cash_out - buy_in):
                parts.append(f"{name(member)} {currency.signed(change)}")
            if bought_in != buy_in:
                raised.append(f"{name(member)}'s buy-in is saved as {written(bought_in)}")
        words = f"{imbalance(self.difference(standing), currency)}; booked to {self.absorb}"
        words += f" ({listing(parts)})."
        if not raised:
            return f"{words} The saved cash-outs include this."
        typed_total = written(sum(buy_in for _, buy_in, _ in table))
        return (
            f"{words} A cash-out cannot go below zero, so {listing(raised)}, "
            f"which makes the total {written(terms.amount)} instead of {typed_total}."
        )

    def _table(self, currency: Currency) -> list[tuple[str, int, int]]:
        return [
            (name, _chips(buy_in, currency), _chips(cash_out, currency))
            for name, buy_in, cash_out in self.players
            if buy_in.strip() or cash_out.strip()
        ]

    def _absorbers(self, players: list[str], lookup: NameLookup) -> list[str]:
        if not self.absorb.strip():
            return []
        member = lookup.newcomers.get(fold(self.absorb)) or lookup.standing.find(self.absorb)
        if member and member.id in players:
            return [member.id]
        if means_everyone(self.absorb, lookup.standing):
            return players
        raise NobodyAbsorbs(
            f"{excerpt(self.absorb)} did not play. Name a player, or all.", "absorb"
        )


def _chips(text: str, currency: Currency) -> int:
    amount = parse_amount(text, currency, _FIELD) if text.strip() else 0
    if amount < 0:
        raise LedgerError("A buy-in or a cash-out cannot be negative.", _FIELD)
    return amount
