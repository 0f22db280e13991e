"""Whatever is done to a group, the books balance, the plan is minimal, and undo takes it back."""

import contextlib
import random
import tempfile
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from ledger_tui.group import Group, library
from ledger_tui.model.entries.entry import Kind, balances_of
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import currency_named
from tests.engine import brute_force
from tests.group.moves import MOVES, NAMES
from tests.ledger import contents

pytestmark = pytest.mark.usefixtures("seeded_ids")

ADDING = ("loan", "old_loan", "expense", "itemised", "game", "pay", "typed_payment", "add_rule")


class Life(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        path = Path(self.folder.name) / "life.sqlite"
        self.group = Group.open(library.publish(Group.blank(path, currency_named("EUR"), NAMES)))
        self.past, self.future, self.graphs = [], [], {}

    def teardown(self):
        self.group.verify(in_full=True)
        self.group.close()
        self.folder.cleanup()

    def state(self):
        plans = [self.group.plans.solver(each).plan().lines for each in self.group.standing.in_use]
        return contents(self.group), plans

    @rule(seeds=st.lists(st.integers(0, 10**6), min_size=1, max_size=4))
    def make_changes(self, seeds):
        """Each is refused and changes nothing, or becomes the next to undo."""
        for chance in map(random.Random, seeds):
            before, revision = self.state(), self.group.standing.revision
            move, then = chance.choice(MOVES), self.group.standing
            with contextlib.suppress(LedgerError):
                move(self.group, chance)
            if move.__name__ in ADDING:
                self.only_their_payments_change_agreed_lines(then, before[0][2])
            if self.group.standing.revision == revision:
                assert self.state() == before
            else:
                self.past, self.future = [*self.past, before], []
            self.the_plan_is_minimal()

    def only_their_payments_change_agreed_lines(self, then, entries):
        now, known = self.group.standing, {entry.id for entry in entries}
        new = [entry for entry in self.group.records.all_entries() if entry.id not in known]
        for currency in then.in_use:
            old, agreement = then.agreed(currency), now.agreed(currency)
            due = Counter({line.pair: line.amount for line in old.unpaid.lines} if old else {})
            for entry in new:
                if entry.kind is Kind.PAYMENT and entry.currency == currency:
                    receiver, sender, amount = entry.transfer
                    due -= Counter({(now.node_of(sender), now.node_of(receiver)): amount})
            lines = agreement.unpaid.lines if agreement else ()
            if old and now.nets(currency) and not then.gone:
                assert {line.pair: line.amount for line in lines} == due
            elif old:  # All are settled, or it is paying someone who had left and now is.
                assert all(line.amount == due[line.pair] for line in lines)
            elif agreement:  # Marking a line paid agrees a plan, and nothing else brings one.
                assert agreement.plan.coverage.excluded == tuple(entry.id for entry in new)

    @invariant()
    def no_agreed_line_names_someone_who_has_left_and_is_settled(self):
        now = self.group.standing
        for agreement in filter(None, map(now.agreed, now.in_use)):
            named = {node for line in agreement.unpaid.lines for node in line.pair}
            assert named <= set(now.nodes) and named.intersection(now.gone) <= agreement.nets.keys()

    @precondition(lambda life: life.past)
    @rule()
    def undo(self):
        self.future.append(self.state())
        self.group.history.undo()
        assert self.state() == self.past.pop()

    @precondition(lambda life: life.future)
    @rule()
    def redo(self):
        self.past.append(self.state())
        self.group.history.redo()
        assert self.state() == self.future.pop()

    @rule()
    def reopen(self):
        self.group.close()
        self.group, self.graphs = Group.open(self.group.path), {}

    @invariant()
    def the_plan_is_minimal(self):
        now = self.group.standing
        for currency in now.in_use:
            plan, nets = self.group.plans.solver(currency).plan(), now.nets(currency)
            assert plan.clears(nets)
            assert plan.lower_bound == brute_force.fewest_transfers(list(nets.values()))
            assert plan.optimal or plan.treasurer
        # A graph lasts as long as its currency does: edits drive it, and never rebuild it.
        kept = {c: graph for c, graph in self.graphs.items() if c in now.currencies.values()}
        assert all(self.group.graph(currency) is graph for currency, graph in kept.items())
        self.graphs = {currency: self.group.graph(currency) for currency in now.in_use}

    @invariant()
    def the_running_totals_and_the_graph_equal_what_the_entries_give(self):
        now, entries = self.group.standing, self.group.records.all_entries()
        for currency in now.in_use:
            sheet = balances_of(entries).get(currency, {})
            assert {member: n for member, n in sheet.items() if n} == now.balances(currency)
            nets, live = now.by_node(now.balances(currency)), self.group.graph(currency)
            assert [-live.debt(node) for node in now.nodes] == [nets.get(n, 0) for n in now.nodes]
            zero_sums = brute_force.zero_sum_count(list(nets.values()))
            assert (live.active_count, live.zero_sum_count) == (len(nets), zero_sums)

            roundings, through_debts = Counter(), Counter()
            for entry in entries:
                roundings.update(
                    {p.member: p.rounding for p in entry.parts if entry.currency == currency}
                )
            assert Counter(self.group.records.roundings(currency)) == roundings
            for debtor, creditor, amount in self.group.records.debts(currency):
                through_debts.update({debtor: -amount, creditor: amount})
            assert through_debts == Counter(sheet)


TestLife = Life.TestCase
# Shrinking a run of seeded moves takes minutes and makes it no clearer.
TestLife.settings = settings(max_examples=20, stateful_step_count=20, phases=[Phase.generate])
