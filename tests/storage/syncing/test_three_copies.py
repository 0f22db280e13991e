"""Three copies make every kind of change, and meet through files that are late or cut short."""

import contextlib
import datetime
import random
import shutil

import pytest

from ledger_tui.group import Group, joining, library
from ledger_tui.model.entries.entry import balances_of
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.money import currency_named
from tests.group.moves import MOVES, NAMES, TODAY
from tests.ledger import contents


def undo(group, chance):
    group.history.undo()


def redo(group, chance):
    group.history.redo()


def choose(group, chance):
    for conflict in group.records.conflicts()[:1]:
        group.questions.choose(conflict, chance.choice(conflict.sides))


def time_passes(group, chance):
    group.rules.book_due(TODAY + datetime.timedelta(chance.randrange(100)))


def carry(source, target, chance=None):
    """Move files as a sync tool would: with `chance`, only some, and some of those in part."""
    for file in sorted(source.iterdir()):
        data, copy = file.read_bytes(), target / file.name
        if chance and chance.random() < 0.5:
            continue
        if chance and chance.random() < 0.3:
            data = data[: chance.randrange(len(data) or 1)]
        if not copy.exists() or copy.stat().st_size < len(data):
            copy.write_bytes(data)
        if chance and chance.random() < 0.05:
            (target / f"conflicted copy of {file.name}"[-80:]).write_bytes(copy.read_bytes())


class Flat:
    def __init__(self, root):
        self.folders = [root / name for name in "abc"]
        paths = [root / f"{name}.sqlite" for name in "abc"]
        first = Group.open(library.publish(Group.blank(paths[0], currency_named("EUR"), NAMES)))
        first.copies.sync_through(self.folders[0])
        shutil.copytree(self.folders[0], self.folders[1])
        joining.join(str(paths[1]), self.folders[1])
        shutil.copy(paths[0], paths[2])
        self.copies = [first, Group.open(paths[1]), Group.open(paths[2])]
        self.copies[2].copies.sync_through(self.folders[2])
        self.written, self.seen_and_replaced = [], []

    def make_a_change(self, group, chance):
        before = self.versions_in(group)
        with contextlib.suppress(LedgerError):
            chance.choice([*MOVES, *[undo] * 5, redo, redo, choose, time_passes])(group, chance)
        after = self.versions_in(group)
        self.written += [each for each in after if each not in before]
        self.seen_and_replaced += [each for each in before if each not in after]

    @staticmethod
    def versions_in(group):
        """Each entry that counts or is named in a conflict, in what no merge or rounding alters."""
        sides = [side.value for each in group.records.conflicts() for side in each.sides]
        # A bill that nobody has touched has no version, and goes if another copy paused its rule.
        entries = [
            each for each in group.records.all_entries() if group.records.known_among([each.id])
        ]
        entries += [value for value in sides if hasattr(value, "parts")]
        return {(e.id, e.currency.code, e.currency.whole_units(e.total), e.note) for e in entries}

    def all_meet(self):
        for _ in range(2):
            for group in self.copies:
                group.copies.sync()
            for source in self.folders:
                for target in self.folders:
                    carry(source, target)
        return [group.copies.sync() for group in self.copies]


@pytest.mark.parametrize("seed", range(6))
def test_copies_that_have_met_are_equal_and_have_lost_nothing(tmp_path, seeded_ids, seed):
    chance, flat = random.Random(seed), Flat(tmp_path)
    for _ in range(110):
        one, other = chance.sample(range(3), 2)
        if (dice := chance.random()) < 0.7:
            flat.make_a_change(flat.copies[one], chance)
        elif dice < 0.96:
            flat.copies[other].copies.send()
            carry(flat.folders[other], flat.folders[one], chance)
            flat.copies[one].copies.sync()
        else:
            flat.copies[one].copies.take_in_file(flat.copies[other].path)

    assert not any(report.arrived or report.sent for report in flat.all_meet())
    first = flat.copies[0]
    for group in flat.copies:
        assert contents(group) == contents(first)
        assert group.standing.balances_by_code == first.standing.balances_by_code
        group.verify(in_full=True)
        in_use = first.standing.in_use
        assert [*map(group.plans.agreed, in_use)] == [*map(first.plans.agreed, in_use)]
        for currency in group.standing.in_use:
            graph, nets = group.graph(currency), group.standing.nets(currency)
            assert {n: -graph.debt(n) for n in group.standing.nodes if graph.debt(n)} == nets
    entries = first.records.all_entries()
    assert not any(sum(sheet.values()) for sheet in balances_of(entries).values())
    assert len({entry.id for entry in entries}) == len(entries) > 5
    # A version may only be gone if somebody saw it, and then edited, deleted or undid it.
    kept = {each[:3] for each in (*flat.versions_in(first), *flat.seen_and_replaced)}
    assert [each for each in flat.written if each[:3] not in kept] == []
    for group in flat.copies:
        group.close()
