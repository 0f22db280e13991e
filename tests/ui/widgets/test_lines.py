from dataclasses import replace

from ledger_tui.ui.drawing.columns import FIXED
from ledger_tui.ui.drawing.ink import muted
from ledger_tui.ui.drawing.page import Page
from tests.ledger import paper_example
from tests.ui.driver import using


def colour_of(user, word):
    strips = user.app.screen._compositor.render_strips()
    return next(part.style.color for strip in strips for part in strip if word in part.text)


async def test_lines_that_were_drawn_before_follow_the_theme(trip):
    paper_example(trip)
    async with using(trip) as user:
        await user.type("<tab>G")
        dark = user.app.current_theme
        before = colour_of(user, "owes")
        # The same background, so that nothing but the theme tells the lines apart.
        user.app.register_theme(replace(dark, name="other", error="#0000ff", variables={}))
        user.app.theme = "other"
        await user.pilot.pause()
        await user.type("k")
        assert colour_of(user, "owes") != before


def test_a_page_lays_out_only_the_lines_asked_for():
    page = Page(indent=0)
    page.say("Debts")
    page.table([[muted(str(number))] for number in range(9)], FIXED)
    page.say("The end")
    assert [line.plain for line in page.lines(20, most=3)] == ["Debts", "0", "1"]
