"""The settle screen's forms: the rates, treasurer or date for a preview, and a line's payment."""

import datetime
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import partial

from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.proposal import convert
from ledger_tui.model.settling.settlement import Line, Settlement
from ledger_tui.model.typed.typed_amounts import amount_text, parse_amount, parse_rate, rate_text
from ledger_tui.model.typed.typed_dates import parse_date
from ledger_tui.model.wording import sentences
from ledger_tui.model.wording.date_words import long_date
from ledger_tui.model.wording.plan_words import rate_words
from ledger_tui.ui.drawing.ink import clipped
from ledger_tui.ui.forms.form import Form, Remark
from ledger_tui.ui.forms.people import MemberField
from ledger_tui.ui.widgets.fields import Field

Rates = Mapping[Currency, Decimal]


class RatesForm(Form):
    SAVE = "Preview"
    ABOUT = "You see the plan before anything is booked."

    def __init__(self, rates: Rates, chosen: Callable[[Rates], None]) -> None:
        """It starts from `rates`, or if there are none from the rates last used."""
        super().__init__()
        standing, records = self.group.standing, self.group.records
        self._own, self._chosen = standing.currency, chosen
        self.set_title(f"Settle everything in {self._own.code or 'one currency'}")
        self._foreign = {each.title: each for each in standing.others_unsettled(self._own)}
        self._last: dict[str, Decimal | None] = {}
        for key, currency in self._foreign.items():
            self._last[key] = records.last_rate(currency, of_any_entry=True)
            rate = rates.get(currency) if rates else self._last[key]
            label = f"1 {currency.code} =" if currency.code else "1 unit ="
            self.add(key, label, Field(rate_text(rate) if rate else ""), partial(self._read, key))

    def _rate(self, key: str) -> Decimal | None:
        if not (text := self.text(key).strip()):
            return None
        foreign = self._foreign[key]
        rate = parse_rate(text, foreign, self._own, key)
        try:
            convert(self.group.standing.balances(foreign), foreign, rate, self._own)
        except LedgerError as error:  # A balance would be too large.
            raise LedgerError(str(error), key) from error
        return rate

    def _read(self, key: str) -> str:
        if (rate := self._rate(key)) is None:
            return f"Empty: {key} keeps its own plan"
        words = rate_words(self._foreign[key], rate, self._own)
        return f"{words}, as last time" if rate == self._last[key] else words

    async def save(self) -> None:
        self._chosen({each: r for key, each in self._foreign.items() if (r := self._rate(key))})
        self.action_close()


class TreasurerForm(Form):
    SAVE = "Preview"
    ABOUT = (
        "Everyone pays, or is paid by, this one person, which may take more transfers. "
        "Leave it empty for a plan with no treasurer."
    )

    def __init__(self, treasurer: str, chosen: Callable[[str], None]) -> None:
        """`chosen` gets a member's id, or nothing for a plan with no treasurer."""
        super().__init__("Settle through a treasurer")
        self._chosen = chosen
        self._who = MemberField(self, "treasurer", treasurer)
        self.add("treasurer", "Treasurer", self._who, self._read)

    def _treasurer(self) -> str:
        if (member := self._who.member()) and member.left:
            raise LedgerError(f"{member.name} has left.", "treasurer")
        return member.id if member else ""

    def _read(self) -> Remark:
        return self._who.read() if self._treasurer() else "Nobody: people pay each other"

    async def save(self) -> None:
        self._chosen(self._treasurer())
        self.action_close()


class UpToForm(Form):
    SAVE = "Preview"
    ABOUT = (
        "Later bills, loans and games wait for the next plan. Payments always count. "
        "Leave it empty to settle everything."
    )

    def __init__(
        self, day: datetime.date | None, chosen: Callable[[datetime.date | None], None]
    ) -> None:
        """With no `day`, it offers the end of last month."""
        super().__init__("Settle up to a date")
        self._chosen = chosen
        day = day or datetime.date.today().replace(day=1) - datetime.timedelta(days=1)
        self.add("date", "Up to", Field(day.isoformat()), self._read)

    def _day(self) -> datetime.date | None:
        return parse_date(text) if (text := self.text("date").strip()) else None

    def _read(self) -> str:
        return f"{long_date(day)}, inclusive" if (day := self._day()) else "Everything"

    async def save(self) -> None:
        self._chosen(self._day())
        self.action_close()


class LinePaymentForm(Form):
    SAVE = "Record the payment"
    ABOUT = "If only a part was paid, type that amount."

    def __init__(self, plan: Settlement, line: Line) -> None:
        super().__init__()
        self._plan, self._line = plan, line
        name = self.group.standing.node_name
        whole = sentences.payment(line, lambda each: clipped(name(each), 20), plan.currency.label)
        self.set_title(whole)
        self.add("amount", "Paid", Field(amount_text(line.amount, plan.currency)), self._read)

    def _parts(self) -> tuple[Line, Line]:
        return self._line.split(parse_amount(self.text("amount"), self._plan.currency))

    def _read(self) -> str:
        paid, left = self._parts()
        written = self._plan.currency.format
        rest = f"which leaves {written(left.amount)}" if left.amount else "the whole line"
        return f"= {written(paid.amount)}, {rest}"

    async def save(self) -> None:
        done = self.group.plans.pay(self._plan, self._parts()[:1])
        self.action_close()
        self.host.tell_undoable(done)
