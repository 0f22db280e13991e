"""The search in Textual's command palette, which by itself matches only a command's name."""

import re
from collections.abc import Sequence

from textual.command import Hit, Hits
from textual.system_commands import SystemCommandsProvider

from ledger_tui.model.text import fold_for_search
from ledger_tui.ui.frame.base_screens import LedgerScreen

_FILLER = {"a", "an", "the", "to", "of", "my", "i", "do", "how", "with", "for", "on", "in", "it"}


class Actions(SystemCommandsProvider):
    """Finds an action by its name, by what people call it, or by what it says that it does."""

    async def search(self, query: str) -> Hits:
        screen, matcher = self.screen, self.matcher(query)
        keys = screen.commands() if isinstance(screen, LedgerScreen) else ()
        called = {key.description: key.called for key in keys}
        typed = _words(query)
        wanted = [word for word in typed if word not in _FILLER] or typed
        for name, about, run, _ in self.app.get_system_commands(screen):
            texts = (name, called.get(name, ""), about)
            # Whole words count for more than letters that are scattered over a name.
            if score := _score(wanted, texts) + min(matcher.match(name), 999) / 1_000:
                yield Hit(score, matcher.highlight(name), run, help=about)


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", fold_for_search(text))


def _score(wanted: Sequence[str], texts: Sequence[str]) -> int:
    """Zero unless most of the words are found. The earlier texts count for more."""
    weighted = list(enumerate(map(_words, reversed(texts)), 1))
    scores = [
        max((weight for weight, words in weighted if _begins_any(word, words)), default=0)
        for word in wanted
    ]
    found = sum(map(bool, scores))
    return found * len(texts) + sum(scores) if 2 * found > len(wanted) else 0


def _begins_any(typed: str, words: Sequence[str]) -> bool:
    """`refunds` finds `refund` too."""
    return any(word.startswith(typed) or f"{word}s" == typed for word in words)
