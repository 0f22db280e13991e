"""Cells that say yes or no, in words or in signs."""

from functools import lru_cache

from ledger_tui.formats.source import words_of
from ledger_tui.model.text import fold

YES = words_of(
    "✓ ✔ ✅ ☑ ☒ 🗸 √ ● • ○ 〇 ◯ * + o v y yes true in ja j oui si sí sim tak ano да 是 "
    "wahr vrai verdadero verdadeiro vero waar истина"
)
NO = words_of(
    "- – — ☐ n no false out n/a na nein nee non não nie ne нет 否 falsch faux falso onwaar ложь"
)
# A tick in most sheets, but "no" in one that also has check marks.
CROSSES = frozenset(["x", "×", "✗", "✘", "✕", "✖", "❌", "х"])


@lru_cache(maxsize=4096)
def mark_of(cell: str) -> str:
    """A cell as it stands in `YES`, `NO` or `CROSSES`."""
    return fold(cell[:20]).strip("\ufe0e\ufe0f")


def is_tick(cell: str) -> bool:
    return any(mark_of(cell) in marks for marks in (YES, NO, CROSSES))


def is_no(cell: str) -> bool:
    return not cell[-1:].isdigit() and mark_of(cell) in NO
