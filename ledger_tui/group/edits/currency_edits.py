"""Setting the group's own currency."""

from collections.abc import Sequence
from dataclasses import replace

from ledger_tui.group.journal import Journal
from ledger_tui.model.books.change import Action
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.money import NO_CURRENCY, Currency
from ledger_tui.model.settling.agreed_plan import AgreedPlan
from ledger_tui.model.text import counted
from ledger_tui.storage.tables import unnamed_money


class CurrencyEdits:
    def __init__(self, journal: Journal) -> None:
        self._journal, self._records = journal, journal.records

    def set_own(self, currency: Currency) -> str:
        """Set the default currency. If the group had none, its existing entries get this one."""
        with self._journal.changing() as now, self._journal.database.reading() as sql:
            if currency.code == now.currency.code:
                return ""
            action = Action(f"New entries are now in {currency.title}")
            if not now.currency.code:
                naming = self._naming(now, currency, *unnamed_money.everything(sql))
                action = naming if naming.added else replace(naming, summary=action.summary)
            return self._journal.apply(replace(action, currency=currency))

    def name_latecomers(self, now: Standing) -> None:
        """Give the group's currency to entries that another copy recorded without it.

        Call this inside a change.
        """
        if "" not in now.currencies and all(rule.currency.code for rule in now.rules):
            return
        with self._journal.database.reading() as sql:
            currency, entry_ids, rule_ids = unnamed_money.latecomers(sql)
        if currency and (entry_ids or rule_ids):
            naming = self._naming(now, currency, entry_ids, rule_ids)
            self._journal.apply(replace(naming, automatic=True))

    def _naming(
        self, now: Standing, currency: Currency, entry_ids: Sequence[str], rule_ids: Sequence[str]
    ) -> Action:
        entries = self._records.entries_by_id(entry_ids)
        needed = [each.decimals_needed() for each in entries]
        named = replace(currency, decimals=max([currency.decimals, *needed]))
        return Action(
            f"Named the currency of {counted(len(entries), 'entry', 'entries')} {currency.code}",
            added=[_named(each, named) for each in entries],
            rules={each: self._records.saved_rule(each).named(named) for each in rule_ids},
            plans={} if now.agreed(currency) else _named_plans(now, named),
            yields=True,
        )


def _named(entry: Entry, currency: Currency) -> Entry:
    if entry.terms and entry.terms.rate and entry.terms.currency.code == currency.code:
        entry = replace(entry, terms=None)  # A currency has no rate into itself.
    return entry.in_currency(currency)


def _named_plans(now: Standing, currency: Currency) -> dict[str, AgreedPlan | None]:
    """Give the new currency to the agreed plan too."""
    if (agreement := now.agreed(NO_CURRENCY)) is None:
        return {}
    return {"": None, currency.code: agreement.plan.in_currency(currency)}
