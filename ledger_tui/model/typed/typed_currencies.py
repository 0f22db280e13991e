"""The currency that is typed beside a number: `£20`, `40 CHF`, `1500円`, `Rp 50.000`."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.signs import codes_of, usual_currency_of
from ledger_tui.model.typed.arithmetic import CURRENCY_MARK, Unreadable, plain_spelling

_WORD = re.compile(r"([^0-9\s.,٫'+\-*/()%=]+)(\.?)")
_CODES_NAMED = 2


class Sign(NamedTuple):
    text: str
    codes: list[str]
    """The currencies that it may mean."""

    @property
    def is_code(self) -> bool:
        return self.codes == [self.text.upper()]

    def fits(self, currency: Currency) -> bool:
        """Money with no named currency takes any sign, but not another currency's code."""
        return currency.code in self.codes if currency.code else not self.is_code


def take_signs(spelling: str, other_codes: Collection[str]) -> tuple[str, list[Sign]]:
    """A `plain_spelling` without its signs, and those signs. `other_codes` count as codes too."""
    signs: list[Sign] = []

    def sign_for(word: str) -> Sign:
        return Sign(word, [word.upper()] if word.upper() in other_codes else codes_of(word))

    def take(found: re.Match[str]) -> str:
        word, point = found.groups()
        here = [sign_for(word)]
        if not here[0].codes:  # Such as USD$.
            here = [sign_for(piece) for piece in re.findall("[A-Za-z]+|.", word)]
        # CHF.50 could be fifty francs, or half of one.
        if not all(sign.codes for sign in here) or (point and word.isalpha() and here[0].is_code):
            raise Unreadable
        signs.extend(here)
        # The point of Rs.50 ends an abbreviation; that of $.50 is a decimal one.
        return CURRENCY_MARK + ("" if word.isalpha() else point)

    return _WORD.sub(take, spelling), signs


def currency_of(amounts: Iterable[str], stated: str, standing: Standing) -> Currency:
    """An entry's currency: that of its currency field, else of a sign in its amounts, else own."""
    currency = standing.currency_named(stated)
    signs = [sign for text in amounts for sign in _signs_in(text, standing)]
    misfit = next((sign for sign in signs if not sign.fits(currency)), None)
    if not misfit:
        return currency
    if stated.strip():
        raise LedgerError(
            f"The amount says {misfit.text}, but the currency says {currency.title}.", "amount"
        )
    codes = [code for code in misfit.codes if all(code in sign.codes for sign in signs)]
    if not codes:
        written = " and ".join(dict.fromkeys(sign.text for sign in signs))
        raise LedgerError(f"An entry has one currency, not {written}.", "amount")
    usual = codes[0] if len(codes) == 1 else usual_currency_of(misfit.text.lower())
    in_use = [code for code in codes if standing.entry_counts.get(code)]
    if usual in codes and set(in_use) <= {usual}:
        return standing.currency_named(usual)
    likely = list(dict.fromkeys(in_use + codes))
    named = " or ".join(likely[:_CODES_NAMED]) + (", among others" if likely[_CODES_NAMED:] else "")
    raise LedgerError(
        f"{misfit.text} is not {currency.title}, and could be {named}. Write the code.", "amount"
    )


def _signs_in(text: str, standing: Standing) -> list[Sign]:
    try:
        return take_signs(plain_spelling(text, "amount"), standing.currencies)[1]
    except (Unreadable, LedgerError):
        return []  # Reading it as an amount will say what is wrong.
