"""Stories of several copies, played through the commands and judged by the real money."""

import datetime
import itertools
import json
import shlex
import shutil
from decimal import Decimal
from pathlib import Path

import pytest
import time_machine

from tests.cli.shell import run

STORIES = {
    lines[0].partition(":")[0]: [line for line in lines[1:] if line]
    for story in Path(__file__).with_name("stories.txt").read_text("utf-8").split("\n== ")[1:]
    for lines in [story.splitlines()]
}


class World:
    def __init__(self, monkeypatch, clock, machines):
        self.monkeypatch, self.clock, self.machines = monkeypatch, clock, machines

    def on(self, machine, *words):
        self.monkeypatch.setenv("LEDGER_TUI_HOME", str(Path(machine, "home").absolute()))
        self.clock.shift(5)
        return run(shlex.join(map(str, words)))

    def ask(self, machine, command, field):
        return json.loads(self.on(machine, command, "g", "--json"))[field]

    def carry(self):
        boxes = [Path(machine, "box") for machine in self.machines]
        for one, other in itertools.permutations(boxes, 2):
            other.mkdir(parents=True, exist_ok=True)
            for file in one.glob("*.ledger"):
                if not (other / file.name).exists():
                    shutil.copy(file, other)

    def share(self):
        for machine in self.machines:
            self.carry()
            self.on(machine, "sync", "g", Path(machine, "box"), "--as", machine)

    def meet(self):
        for machine in self.machines * 2:
            self.carry()
            self.on(machine, "sync", "g")

    def state(self, machine):
        sheets = [each["balances"] for each in self.ask(machine, "balances", "currencies")]
        owing = sorted((n, Decimal(v)) for sheet in sheets for n, v in sheet.items() if Decimal(v))
        return owing, self.ask(machine, "questions", "questions")

    def answer_towards(self, real, depth=4):
        """Whether some answers leave no question and the real balances."""
        balances, questions = self.state("A")
        if not questions:
            return is_real(balances, real)
        for number in range(1, len(questions[0]["choices"]) + 1) if depth else ():
            self.on("A", "questions", "g", questions[0]["id"], "--choose", number)
            if self.answer_towards(real, depth - 1):
                return True
            self.on("A", "undo", "g")
            assert self.state("A") == (balances, questions)
        return False

    def judge(self, real, may_ask):
        self.meet()
        balances, questions = self.state("A")
        assert all(self.state(each) == (balances, questions) for each in self.machines[1:])
        if may_ask and questions:
            assert self.answer_towards(real), questions
            self.judge(real, may_ask=False)
        else:
            assert not questions and is_real(balances, real), balances

    def agreed(self, machine):
        plans = [each["agreed"] for each in self.ask(machine, "settle", "currencies")]
        lines = (line for plan in plans if plan for line in plan["transfers"])
        return sorted(f"{n['from']}>{n['to']}={n['amount'].removesuffix('.00')}" for n in lines)

    def play(self, line):
        verb, *words = shlex.split(line)
        if verb in self.machines:
            for word, listing in (("RULE", ("recurring", "rules")), ("NEWEST", ("entries",) * 2)):
                if word in words:
                    words[words.index(word)] = self.ask(verb, *listing)[0]["id"]
            self.on(verb, *words)
        elif verb == "day":
            self.clock.move_to(datetime.datetime.fromisoformat(f"{words[0]} 12:00").timestamp())
        elif verb == "file":
            Path(words[0]).write_text("".join(f"{row}\n" for row in words[1:]))
        elif verb == "answer":
            (question,) = self.ask(words[0], "questions", "questions")
            fits = [each["text"].startswith(words[1]) for each in question["choices"]]
            self.on(words[0], "questions", "g", "--choose", fits.index(True) + 1)
        elif verb == "agreed":
            assert self.agreed("A") == self.agreed("B") == words
        elif verb in ("right", "right-or-asks"):
            self.judge(words, may_ask=verb != "right")
        else:
            getattr(self, verb)()


def is_real(balances, real):
    if real[0] == "all":
        return sorted(amount for _, amount in balances) == sorted(map(Decimal, real[1:]))
    wanted = [(name, Decimal(amount)) for name, amount in (word.split("=") for word in real)]
    return all(
        [v for n, v in balances if n == name] == [amount] * bool(amount) for name, amount in wanted
    )


@pytest.mark.parametrize("name", STORIES)
def test_the_story_ends_with_the_real_money(name, monkeypatch):
    with time_machine.travel(datetime.datetime(2026, 1, 1, 12).timestamp()) as clock:
        world = World(
            monkeypatch, clock, "ABC" if any(n[:2] == "C " for n in STORIES[name]) else "AB"
        )
        for line in STORIES[name]:
            world.play(line)
