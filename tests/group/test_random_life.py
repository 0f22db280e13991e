"""Whatever is done to a group, the books balance and the live structure matches the file."""

import contextlib
import tempfile
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from ledger_tui.engine import DebtGraph
from ledger_tui.group import Group, exchange, library
from ledger_tui.model.entries.entry import balances_of
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import currency_named
from tests.engine import brute_force
from tests.ledger import edit, lend, member, spend

NAMES = ["Ana", "Ben", "Cai", "Dan", "Eve"]
PAIRS = st.permutations(NAMES).map(lambda names: names[:2])
AMOUNTS = st.sampled_from(["1", "2", "3", "0.01", "10"])
CODES = st.sampled_from(["", "", "CHF"])
PICKS = st.integers(0, 99)
with_entries = precondition(lambda life: life.group.standing.entry_count)


class Life(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        path = Path(self.folder.name) / "life.sqlite"
        self.group = Group.open(library.publish(Group.blank(path, currency_named("EUR"), NAMES)))
        self.past, self.future = [], []

    def teardown(self):
        self.group.close()
        self.folder.cleanup()

    def contents(self):
        book = self.group.book()
        return book.members, book.entries

    @contextlib.contextmanager
    def one_step(self):
        """A step is refused and changes nothing, or it becomes the next to undo."""
        before, revision = self.contents(), self.group.standing.revision
        with contextlib.suppress(LedgerError):
            yield
        if self.group.standing.revision == revision:
            assert self.contents() == before
        else:
            self.past, self.future = [*self.past, before], []

    def entry(self, pick):
        entries = self.group.records.all_entries()
        return entries[pick % len(entries)]

    @rule(pair=PAIRS, amount=AMOUNTS, code=CODES)
    def loan(self, pair, amount, code):
        with self.one_step():
            lend(self.group, *pair, amount, currency=code)

    @rule(pair=PAIRS, amount=AMOUNTS, sign=st.sampled_from(["", "-"]), code=CODES)
    def expense(self, pair, amount, sign, code):
        with self.one_step():
            spend(self.group, sign + amount, ", ".join(pair), currency=code)

    @with_entries
    @rule(pick=PICKS, amount=AMOUNTS, code=CODES)
    def change(self, pick, amount, code):
        with self.one_step():
            edit(self.group, self.entry(pick), amount=amount, currency=code)

    @with_entries
    @rule(pick=PICKS, restore=st.booleans())
    def delete(self, pick, restore):
        with self.one_step():
            self.group.delete(self.entry(pick))
        if restore:
            with self.one_step():
                self.group.restore(self.group.records.latest_change())

    @rule(name=st.sampled_from(NAMES))
    def join(self, name):
        with self.one_step():
            self.group.add_member(name)

    @rule(pair=PAIRS)
    def call_even(self, pair):
        with self.one_step():
            ids, currency = [member(self.group, n).id for n in pair], self.group.standing.currency
            self.group.call_even(self.group.preview_even(*ids, currency), currency)

    @rule(name=st.sampled_from(NAMES), whole=st.booleans())
    def leave(self, name, whole):
        with self.one_step():
            leaver, chosen = member(self.group, name).id, {}
            for currency in self.group.standing.in_use:
                solver = self.group.solver(currency)
                chosen[currency] = solver.choices(leaver, solver.plan()).choices[-1]
            self.group.leave(leaver, chosen, whole_circle=whole)
            assert not self.group.standing.is_unsettled(leaver)

    @rule(pick=PICKS)
    def pay_a_line(self, pick):
        plan = self.group.solver(self.group.standing.currency).plan()
        if plan.lines:
            with self.one_step():
                self.group.pay(plan, [plan.lines[pick % len(plan.lines)]])

    @rule(pair=PAIRS, amount=st.sampled_from(["4", "0.0005"]))
    def import_a_file(self, pair, amount):
        file = Path(self.folder.name) / "loans.csv"
        file.write_text(f"borrower,lender,amount\n{pair[0]},{pair[1]},{amount}\n{pair[0]},Fay,1\n")
        with self.one_step():
            self.group.import_(exchange.preview_file(file, self.group))

    @precondition(lambda life: life.past)
    @rule()
    def undo(self):
        self.future.append(self.contents())
        self.group.undo()
        assert self.contents() == self.past.pop()

    @precondition(lambda life: life.future)
    @rule()
    def redo(self):
        self.past.append(self.contents())
        self.group.redo()
        assert self.contents() == self.future.pop()

    @rule()
    def reopen(self):
        self.group.close()
        self.group = Group.open(self.group.path)

    @invariant()
    def the_live_structure_equals_one_rebuilt_from_the_file(self):
        with Group.open(self.group.path) as reread:
            sheets = balances_of(reread.book().entries)
        for currency in self.group.standing.in_use:
            sheet, live = sheets.get(currency, {}), self.group.graph(currency)
            assert sum(sheet.values()) == 0
            debts = {each: -amount for each, amount in sheet.items() if amount}
            assert {each: live.debt(each) for each in debts} == debts
            zero_sums = brute_force.zero_sum_count(list(debts.values()))
            assert (live.active_count, live.zero_sum_count) == (len(debts), zero_sums)
            plan = self.group.solver(currency).plan()
            assert plan.optimal and plan.clears(self.group.standing.balances(currency))
            assert len(plan.lines) == len(DebtGraph.from_debts(debts).query().transfers)


TestLife = Life.TestCase
TestLife.settings = settings(max_examples=25, stateful_step_count=30)
