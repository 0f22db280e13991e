"""The help: the keys of the screen that it was opened from, then what the figures mean.

Textual's HelpPanel is a side panel, too narrow at 80 columns, and lists only the keys that apply
to the widget in focus.
"""

from collections.abc import Sequence

from textual.content import Content

from ledger_tui.ui.drawing.columns import FIXED, PROSE
from ledger_tui.ui.drawing.ink import KEY, inked, muted, prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.frame.dialogs import PageDialog
from ledger_tui.ui.keys import Key, key_name

_FIGURES = {
    "|V*|": "is how many people are unsettled: they owe, or are owed.",
    "|S⁰|": "is how many sets of those people have balances that add up to zero, all of them "
    "together included. Such a set can settle among itself, and each separate circle like that "
    "saves one transfer. ≈ marks an estimate, and … an exact count cut short. z shows the sets.",
    "Minimum": "means proven: no plan has fewer transfers. Where a very large group has no proof "
    "yet, “at least” gives the number that no plan can beat.",
}
_EVERYWHERE = (
    "`j` `k` or the arrows move, `g` and `G` go to the ends, `Tab` goes to the next panel, and "
    "`ctrl+p` (`^p` in the key bar) finds any action, also by everyday words such as “refund”."
    " A double click is `Enter`."
)
_FORMS = (
    "`Enter` moves on, and saves after the note. `Tab` reaches the fields below it, and `ctrl+s` "
    "saves from anywhere. The first letters of a name are enough. An amount can be 12.5, 12,50, "
    "€12, 40 CHF or 90/3+4. `ctrl+z` brings back a form that was closed by a slip. Each change "
    "is on disk before it is shown."
)


def help_dialog(commands: Sequence[Key]) -> PageDialog:
    page = Page()
    page.heading("Keys")
    rows = [
        [inked(key_name(key.first), KEY), Content(key.description), muted(key.tooltip)]
        for key in commands
        if key.key
    ]
    page.table(rows, FIXED, FIXED, PROSE)
    page.skip()
    page.say(prompt(_EVERYWHERE))
    page.heading("In a form")
    page.say(prompt(_FORMS))
    page.heading("The figures")
    for term, meaning in _FIGURES.items():
        page.say(Content.assemble((term, "bold"), " ", meaning))
    return PageDialog("Help", page)
