"""The help: what the figures mean, and the keys of the screen that it was opened from."""

from collections.abc import Sequence

from textual.binding import Binding
from textual.content import Content

from ledger_tui.ui.drawing.columns import FIXED, REST
from ledger_tui.ui.drawing.ink import HEADING, KEY, inked, muted, prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.screens.sheet import Sheet

_FIGURES = {
    "|V*|": "is how many people are unsettled: they owe, or are owed.",
    "|S⁰|": "is how many sets of those people have balances that add up to zero, all of them "
    "together included. Such a set can settle among itself, and each separate circle like that "
    "saves one transfer. ≈ marks an estimate, and … an exact count cut short.",
    "Minimum": "means proven: no plan has fewer transfers. Where a very large group has no proof "
    "yet, “at least” gives the number that no plan can beat.",
}
_EVERYWHERE = (
    "`j` `k` or the arrows move, `g` and `G` go to the ends, `Tab` goes to the next panel, and "
    "`ctrl+p` finds any action by name. The mouse works too: a double click is `Enter`."
)
_FORMS = (
    "`Enter` moves on, and saves after the note. `Tab` reaches the fields below it, and `ctrl+s` "
    "saves from anywhere. The first letters of a name are enough. An amount can be 12.5, 12,50, "
    "€12, 40 CHF or 90/3+4. There is no Save key: each change is on disk before it is shown."
)


def help_sheet(commands: Sequence[tuple[str, Binding]]) -> Sheet:
    page = Page()
    for term, meaning in _FIGURES.items():
        page.say(Content.assemble((term, HEADING), " ", meaning))
    page.heading("Keys")
    rows = [
        [inked(keys, KEY), Content(binding.description), muted(binding.tooltip)]
        for keys, binding in commands
    ]
    page.table(rows, FIXED, FIXED, REST)
    page.skip()
    page.say(prompt(_EVERYWHERE))
    page.heading("In a form")
    page.say(prompt(_FORMS))
    return Sheet("Help", page)
