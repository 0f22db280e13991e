"""Using the app as a person does: pressing keys and reading the screen."""

import asyncio
import re
import threading
from contextlib import asynccontextmanager

from rich.cells import cell_len
from textual import events

from ledger_tui.ui.app import LedgerApp

_MOST_FRAMES = 400


class User:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    async def type(self, text):
        """All at once, ahead of the screen. `|` is Enter, and other keys are as in `<tab>`."""
        for name, character in re.findall(r"<([a-z0-9+]+)>|(.)", text.replace("|", "<enter>")):
            key = name or _key(character)
            self.app.post_message(events.Key(key, character or None))
        await self._handled()

    async def paste(self, text):
        self.app.post_message(events.Paste(text))
        await self._handled()

    async def _handled(self):
        handled = asyncio.Event()
        self.app.call_later(handled.set)
        while not handled.is_set():
            self._check_alive()
            await asyncio.sleep(0.005)
        await self.pilot.pause()

    def _check_alive(self):
        assert self.app.return_code is None, "the app has stopped"

    def lines(self):
        update = self.app.screen._compositor.render_strips()
        return [strip.text for strip in update]

    def text(self):
        return re.sub(r" +", " ", "\n".join(self.lines()))

    async def sees(self, *phrases):
        """Wait for background work to put these on the screen."""
        for _ in range(_MOST_FRAMES):
            if all(phrase in self.text() for phrase in phrases):
                return
            self._check_alive()
            await self.pilot.pause(0.01)
        raise AssertionError(f"{phrases} not on screen:\n" + "\n".join(self.lines()))

    async def click(self, phrase, times=1):
        await self.sees(phrase)
        y, line = next((y, line) for y, line in enumerate(self.lines()) if phrase in line)
        await self.pilot.click(offset=(cell_len(line[: line.index(phrase)]), y), times=times)


def _key(character):
    spelled = {"?": "question_mark", "/": "slash", "$": "dollar_sign", "+": "plus", " ": "space"}
    spelled["!"] = "exclamation_mark"
    return spelled.get(character, character)


@asynccontextmanager
async def using(group=None, *, sample=None, offer=None, size=(80, 24)):
    app = LedgerApp(offer)
    if group:
        app.session.open(group.path)
    elif sample:
        app.session.open_sample(sample)
    try:
        async with app.run_test(size=size, notifications=True) as pilot:
            await pilot.pause()
            yield User(pilot)
    finally:
        while any(thread.name == "job" for thread in threading.enumerate()):
            await asyncio.sleep(0.01)
        app.session.close()
