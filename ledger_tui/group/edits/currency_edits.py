"""The group's own currency, and naming the money of a group that had none."""

from dataclasses import replace

from ledger_tui.group.journal import Journal
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import AcceptedPlan
from ledger_tui.model.text import counted


class CurrencyEdits:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._records = journal, journal.records

    def set_own(self, currency: Currency) -> str:
        """The default for new entries. In a group that had none, it names the money there."""
        with self._journal.changing() as now:
            if currency.code == now.currency.code:
                return ""
            summary = f"New entries are now in {currency.title}"
            if now.currency.code:
                return self._journal.apply(Action(summary, currency=currency))
            unnamed = [each for each in self._records.all_entries() if not each.currency.code]
            rules = [rule for rule in now.rules if not rule.currency.code]
            needed = [each.decimals_needed() for each in unnamed]
            named = replace(currency, decimals=max([currency.decimals, *needed]))
            if unnamed:
                summary = f"Named the currency of {counted(len(unnamed), 'entry', 'entries')}"
                summary += f" {currency.code}"
            return self._journal.apply(
                Action(
                    summary,
                    added=[_named(each, named) for each in unnamed],
                    currency=currency,
                    rules={rule.id: rule.named(named) for rule in rules},
                    plans=_named_plans(now, named),
                )
            )


def _named(entry: Entry, currency: Currency) -> Entry:
    if entry.terms and entry.terms.rate and entry.terms.currency.code == currency.code:
        entry = replace(entry, terms=None)  # A currency has no rate into itself.
    return entry.in_currency(currency)


def _named_plans(now: Standing, currency: Currency) -> dict[str, AcceptedPlan | None]:
    """The accepted plan follows the money that it settles."""
    if (plan := now.accepted.get("")) is None:
        return {}
    new, old = currency.unit, plan.currency.unit
    lines = tuple(line._replace(amount=line.amount * new // old) for line in plan.lines)
    return {"": None, currency.code: replace(plan, currency=currency, lines=lines)}
