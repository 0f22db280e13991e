"""The main screen's one-line answers: where I stand, and what the filtered entries come to."""

import datetime

from textual.content import Content

from ledger_tui.model.books.selection import Selection
from ledger_tui.model.books.standing import Standing
from ledger_tui.model.member import Member
from ledger_tui.model.wording.date_words import full_date
from ledger_tui.model.wording.filter_words import days_text, totals_text
from ledger_tui.model.wording.sentences import listing
from ledger_tui.ui.drawing.ink import OWED, OWES, clipped, inked, muted, prompt

# A line rather than a dialog, so that it takes no key that was meant for something else.
ASK_WHO_I_AM = prompt("Which member are you? Press `M` to see your balance here.")


def my_position(standing: Standing, me: Member, on: datetime.date | None) -> Content:
    """`You owe 12.50 EUR and are owed 300.00 CZK`. In a household, it is the household's net."""
    you, are = (f"On {full_date(on)} you", "were") if on else ("You", "are")
    node = standing.node_of(me.id)
    nets = [(each, standing.nets(each).get(node, 0)) for each in standing.in_use]
    sides = (
        ("owed" if on else "owe", [each.label(-net) for each, net in nets if net < 0], OWES),
        (f"{are} owed", [each.label(net) for each, net in nets if net > 0], OWED),
    )
    said = [inked(f"{verb} {listing(sums)}", f"bold {ink}") for verb, sums, ink in sides if sums]
    others = [clipped(each.name, 14) for each in standing.households.get(node, ()) if each != me]
    who = inked(f"{listing([you, *others])} ", "bold")
    position = muted(" and ").join(said) or inked(f"{are} settled", "bold")
    return who + position + muted(f" · {clipped(me.name)}")


def what_was_found(matching: str, found: Selection) -> Content:
    """`March 2026: 412.30 EUR spent`. The dates show how the filter was understood."""
    from ledger_tui.model.typed.entry_filter import parse_filter  # The first frame needs none.

    wanted = parse_filter(matching, found.standing)
    when = days_text(wanted.start, wanted.end) or "in all"
    total = totals_text(found.totals) or "nothing"
    return muted(f"{when[0].upper()}{when[1:]}: ") + inked(total, "bold")
