"""A year of three flatmates whose copies are often offline, with an oracle that knows the truth.

The oracle keeps the real balances from what really happened, and never reads them from a ledger.
It also answers each question truthfully. `python -m benchmarks questions` plays many years.
"""

import datetime
import os
import random
from collections import Counter, defaultdict
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import time_machine

from ledger_tui.group import Group
from ledger_tui.model.entries.schedule import Every
from ledger_tui.model.money import currency_named
from ledger_tui.storage.syncing.copy_files import changes_lacking, empty_copy, merge_into
from ledger_tui.workflows import opening
from ledger_tui.workflows.recording import NamedChanges
from tests import ledger

NAMES = ("Ana", "Ben", "Cai")
EUR = currency_named("EUR")
START, DAY = datetime.date(2026, 1, 1), datetime.timedelta(days=1)
NOTES = ("groceries", "groceries", "dinner", "pizza", "soap", "taxi", "wine", "", "")
# Amounts are multiples of 6 cents, so that no odd cent blurs the comparison.
ROUND_AMOUNTS = (600, 1200, 1500, 2400, 3000, 6000)


class Bill(NamedTuple):
    amount: int
    payer: str
    sharers: tuple[str, ...]


@dataclass
class Outcome:
    is_right: bool
    questions: int
    needless: int
    """Those whose true answer was to keep both, and those about two equally true answers."""


class Flat:
    def __init__(self, seed, root):
        self.chance, self.root, self.today = random.Random(seed), root, START
        self.offline_until = dict.fromkeys(NAMES, START)
        self.real = Counter()
        self.event_of = {}
        self.to_type = defaultdict(list)
        self.rent = {START.replace(month=m): Bill(90000, "Ana", NAMES) for m in range(1, 13)}
        self.waived = set()
        self.asked = {}
        self.delivered = {name: set() for name in NAMES}
        self.cloud, self.copies, self.at_the_keys = {}, {}, "Ana"

    # The machines

    @contextmanager
    def copy_of(self, name):
        """As a command opens it: the folder is read first, and what changed is sent after."""
        self.carry(name)
        group, self.at_the_keys = self.copies[name], name
        self.had_seen = group._journal.opened_at = group.standing.revision
        opening.catch_up(group)
        yield group
        group.copies.send()
        self.carry(name)

    def carry(self, name):
        if self.today < self.offline_until[name]:
            return
        box, has = self.root / name, self.delivered[name]
        for file in set(os.listdir(box)) - has - {".gitattributes"}:  # noqa: PTH208
            self.cloud[file] = (box / file).read_bytes()
            has.add(file)
        for file in self.cloud.keys() - has:
            (box / file).write_bytes(self.cloud[file])
            has.add(file)

    def move_in(self):
        """The copies stay open and in memory, which makes a thousand years affordable."""
        first = Group.blank(self.root / "Ana.sqlite", EUR, NAMES)
        ledger.repeat(first, "900", "Ana", str(START), today=str(START))
        for name in NAMES:
            (box := self.root / name).mkdir()
            database = empty_copy(self.root / f"{name}.sqlite", first.id)
            merge_into(database, changes_lacking(database, first._database))
            self.copies[name] = Group(database)
            self.carry(name)
            self.copies[name].copies.sync_through(box)
            self.carry(name)

    # What really happens, and who types it

    def happen(self, bill):
        self.real[bill.payer] += bill.amount
        for name in bill.sharers:
            self.real[name] -= bill.amount // len(bill.sharers)

    def balances(self):
        """With the rent up to today."""
        before = Counter(self.real)
        for day, bill in self.rent.items():
            if day <= self.today and day not in self.waived:
                self.happen(bill)
        now, self.real = self.real, before
        return {name: amount for name, amount in now.items() if amount}

    def type_in(self, name, event, kind, bill, note):
        """A second typist leaves it if their copy has shown it to them before."""
        with self.copy_of(name) as group:
            arrived = group.records.lately_received
            draft = ledger.draft(
                group, kind, bill.payer, ", ".join(bill.sharers), EUR.plain(bill.amount), note=note
            )
            known = [n for n, e in arrived(group.entries.preview(draft)) if self.is_of(e.id, event)]
            if known and (known[0] <= self.had_seen or kind == "expense"):
                return
            if self.chance.random() < 0.05:  # A slip, which is corrected at once.
                slip = ledger.draft(group, kind, bill.payer, ", ".join(bill.sharers), "6000")
                entry = group.entries.edit(group.entries.record(slip), draft)
            else:
                entry = group.entries.record(draft)
            self.event_of[entry.id] = event
            if self.chance.random() < 0.5:
                self.answer_all(group)

    def is_of(self, entry_id, event):
        return self.event_of.get(entry_id) == event

    def buy(self):
        chance, event = self.chance, object()
        is_round = chance.random() < 0.3
        amount = chance.choice(ROUND_AMOUNTS) if is_round else 6 * chance.randint(50, 1500)
        sharers = NAMES if chance.random() < 0.8 else tuple(sorted(chance.sample(NAMES, 2)))
        bill, note = Bill(amount, chance.choice(NAMES), sharers), chance.choice(NOTES)
        self.happen(bill)
        typists = [bill.payer if chance.random() < 0.85 else chance.choice(NAMES)]
        if chance.random() < 0.04:
            typists.append(chance.choice([name for name in NAMES if name not in typists]))
        for name in typists:
            self.to_type[self.today + chance.randint(0, 2) * DAY].append(
                (name, event, "expense", bill, note)
            )

    def pay(self):
        chance, event, balances = self.chance, object(), self.balances()
        if not balances:
            return
        sender, receiver = min(balances, key=balances.get), max(balances, key=balances.get)
        due = min(-balances[sender], balances[receiver])
        amount = due if chance.random() < 0.6 else chance.choice((2000, 5000, 10000, 30000))
        self.happen(payment := Bill(amount, sender, (receiver,)))
        for name in chance.choice([[sender], [receiver], [sender, receiver]]):
            note = chance.choice(("", "", "bank")) if name == sender else ""
            self.to_type[self.today + chance.randint(0, 4) * DAY].append(
                (name, event, "payment", payment, note)
            )

    def change_rent(self):
        chance = self.chance
        month = self.today.month + 1 - chance.choice((0, 0, 0, 1, 2))
        if not 1 <= month <= 12:
            return
        first, what = (
            START.replace(month=month),
            chance.choice(("amount", "amount", "payer", "sharers")),
        )
        value = {
            "amount": 3000 * chance.randint(28, 36),
            "payer": chance.choice(NAMES),
            "sharers": chance.choice([NAMES, NAMES[:2], NAMES[1:]]),
        }[what]
        if all(getattr(bill, what) == value for day, bill in self.rent.items() if day >= first):
            return
        fields = {"date": str(first)} | ({"amount": EUR.plain(value)} if what == "amount" else {})
        changes = NamedChanges(
            fields, [value] * (what == "payer"), value if what == "sharers" else ()
        )
        with self.copy_of(chance.choice(NAMES)) as group:
            self.answer_all(group)
            (rule,), now = group.standing.rules, group.standing
            draft = changes.applied_to(rule.next_bill(), now).draft(now)
            # Whoever finds the rule saying so already takes it as done, and so does the oracle.
            if not group.rules.change(
                rule, draft, Every("month"), named=changes.aspects, confirmed=True
            ):
                return
        for day, bill in self.rent.items():
            self.rent[day] = bill._replace(**{what: value}) if day >= first else bill

    def waive_rent(self):
        with self.copy_of(self.chance.choice(NAMES)) as group:
            first = self.today.replace(day=1)
            for bill in group.records.all_entries(f"rent {first}..{first}"):
                group.entries.delete(bill)
                self.waived.add(first)

    # Truthful answers

    def answer_all(self, group):
        while questions := group.questions.open():
            question = questions[0]
            answer = self.truth(group, question)
            self.asked[question.id] = (
                answer.text.endswith("keep both") or "answered" in question.about
            )
            group.questions.answer(question, answer)

    def truth(self, group, question):
        answers = question.answers
        if answers[-1].text.endswith("keep both"):
            events = {self.event_of.get(key, key) for key in question.subjects}
            return self.chance.choice(answers[:2]) if len(events) == 1 else answers[-1]
        if question.subjects & {rule.id for rule in group.standing.rules}:
            return min(
                answers, key=lambda each: self.wrong_months(group._journal.trial(each.action))
            )
        # A deleted rent was waived whatever its amount. Two true answers are each as good.
        return answers[0]

    def wrong_months(self, now):
        (rule,) = now.rules
        said = {
            day: Bill(
                period.terms.amount,
                now.name(period.terms.payers[0][0]),
                tuple(sorted(now.name(member) for member, _ in period.terms.weights)),
            )
            for day, period in rule.occurrences(last=max(self.rent))
        }
        return sum(
            a != b for day in self.rent for a, b in zip(said[day], self.rent[day], strict=True)
        )

    # The year

    def live(self, clock):
        self.move_in()
        chance = self.chance
        for number in range(358):
            self.today = START + number * DAY
            clock.move_to(datetime.datetime.combine(self.today, datetime.time(12)).timestamp())
            for name in NAMES:
                if self.offline_until[name] <= self.today and chance.random() < 0.07:
                    self.offline_until[name] = self.today + chance.randint(2, 12) * DAY
            doings = [(self.buy, 0.3), (self.pay, 0.08), (self.change_rent, 0.02)]
            for act, often in [*doings, (self.waive_rent, 0.003)] * (number < 352):
                if chance.random() < often:
                    act()
            for typing in self.to_type.pop(self.today, ()):
                self.type_in(*typing)
        self.offline_until = dict.fromkeys(NAMES, START)
        found = []
        for lap, name in enumerate(NAMES * 3):
            with self.copy_of(name) as group:
                if lap == 3:
                    self.answer_all(group)
                now = group.standing
                sheet = {now.name(key): n for key, n in now.balances(EUR).items()}
                found.append((sheet, list(group.questions.open())))
        is_right = found[-3:] == [(self.balances(), [])] * 3
        return Outcome(is_right, len(self.asked), sum(self.asked.values()))


def live_a_year(seed, root):
    flat = Flat(seed, Path(root))
    with (
        time_machine.travel(datetime.datetime(2026, 1, 1, 12).timestamp()) as clock,
        mock.patch("ledger_tui.group.journal.own_name", lambda: flat.at_the_keys),
    ):
        return flat.live(clock)
