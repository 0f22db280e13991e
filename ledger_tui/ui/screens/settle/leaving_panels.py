"""The lower half of the settle screen: what each member would pay or get on leaving now."""

from collections.abc import Mapping

from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.reactive import var

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Choice, Choices
from ledger_tui.model.text import counted
from ledger_tui.model.wording import sentences
from ledger_tui.ui.drawing.cells import line_cells
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, SPARE, WORDS, Cell, whole
from ledger_tui.ui.drawing.ink import FAINT, MUTED, WARNING, clipped, inked, muted
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.widgets.lines import Reader
from ledger_tui.ui.widgets.rows import Rows
from ledger_tui.workflows.leaving import currencies_to_settle


class LeavingPanels(Horizontal):
    listed: var[tuple[Member | None, Choices | None] | None] = var(None, init=False)
    """The highlighted member, and their choices once those are known."""
    explained: var[tuple[Choices | None, Choice | None] | None] = var(None, init=False)

    _standing: Standing

    def __init__(self) -> None:
        self.leavers: Rows[Member] = Rows(NAME, WORDS, id="leavers")
        self.leavers.border_title = "If someone leaves now"
        self.choices: Rows[Choice] = Rows(AMOUNT, WORDS, SPARE, id="choices", classes="")
        self._effect = Reader(id="effect", classes="")
        self._effect.can_focus = False
        self._frame = Vertical(self.choices, self._effect, id="ways", classes="panel")
        self._answers: Mapping[str, Choices] = {}
        super().__init__(self.leavers, self._frame)

    def show_members(self, standing: Standing, currency: Currency, first: str | None) -> None:
        """The cursor stays on its member, or starts on `first`."""
        self._standing = standing

        def cells(member: Member) -> list[Cell]:
            words: Cell
            if head := standing.settles_with(member.id):
                words = muted(f"settles with {standing.name(head)}")
            elif currency not in currencies_to_settle(standing, member.id):
                words = muted(_elsewhere(member.id, currency, standing) or "settled")
            elif found := self._answers.get(member.id):
                choice = found.choices[0]
                size = counted(len(choice.lines_of(standing.node_of(member.id))), "transfer")
                words = whole(muted(_does_now(member.id, choice, standing)), muted(size))
            else:
                words = inked("…", FAINT)
            return [Content(member.name), words]

        wanted = self.leavers.current.id if self.leavers.current else first
        self.leavers.show(standing.listed, cells, "Nobody is here yet.")
        ids = [member.id for member in standing.listed]
        if wanted in ids:
            self.leavers.move_to(ids.index(wanted))

    def wanted(self) -> list[str]:
        """The members whose answers can be seen, the highlighted one first."""
        rows, reach = self.leavers, max(self.leavers.size.height, 1)
        top = rows.scroll_offset.y
        near = dict.fromkeys([rows.cursor, *range(top, top + reach)])
        return [member.id for member in map(rows.item, near) if member]

    def show_answers(self, answers: Mapping[str, Choices]) -> None:
        self._answers = answers
        self.leavers.refresh()
        member = self.leavers.current
        found = answers.get(member.id) if member else None
        self.listed = (member, found)
        self.explained = (found, self.choices.current)

    def watch_listed(self, listed: tuple[Member | None, Choices | None]) -> None:
        (member, found), standing = listed, self._standing

        def cells(choice: Choice) -> list[Cell]:
            assert found
            number = muted(f"{found.choices.index(choice) + 1}.")
            node = standing.node_of(found.member)
            others = [standing.node_name(each) for each in choice.members if each != node]
            if others:
                size = f"circle of {len(choice.members):,}"
                circle = whole(muted(f"{size}: {', '.join(others)}"), muted(size))
                now = _does_now(found.member, choice, standing)
                is_circle = others[1:] and not standing.treasurer(found.currency)
                return [number, Content(now), circle if is_circle else Content("")]
            if elsewhere := _elsewhere(found.member, found.currency, standing):
                return [number, Content(f"nothing in {found.currency.title}, but {elsewhere}")]
            return [number, Content("no payment is needed")]

        who = clipped(standing.node_name(standing.node_of(member.id)), 22) if member else "someone"
        self._frame.border_title = Content(f"To leave, {who}…")
        is_searched = found and not standing.treasurer(found.currency)
        caveat = sentences.choices_caveat(found) if found and is_searched else ""
        self._frame.border_subtitle = inked(caveat, WARNING)
        self.choices.show(found.choices if found else (), cells, "Working it out…" * bool(member))
        self.choices.move_to(0)

    def watch_explained(self, explained: tuple[Choices | None, Choice | None]) -> None:
        found, choice = explained
        self._effect.show(_effect(found, choice, self._standing) if found and choice else Page())


def _does_now(member: str, choice: Choice, standing: Standing) -> str:
    """`pays Eve`, `is paid by Ben and Cai`, `pays 3 people`."""
    node = standing.node_of(member)
    lines, phrases = choice.lines_of(node), []
    for verb, others in (
        ("pays", [line.receiver for line in lines if line.sender == node]),
        ("is paid by", [line.sender for line in lines if line.receiver == node]),
    ):
        if others:
            names = " and ".join(clipped(standing.name(each), 20) for each in others[:2])
            phrases.append(f"{verb} {f'{len(others):,} people' if others[2:] else names}")
    return ", ".join(phrases) or "pays nothing"


def _elsewhere(member: str, shown: Currency, standing: Standing) -> str:
    """`owes 50.00 CHF`: a member's net, or their household's, in the other currencies."""
    return ", ".join(
        sentences.position_and_amount(balance, currency.label)
        for currency in standing.in_use
        if currency != shown and (balance := standing.nets(currency).get(standing.node_of(member)))
    )


def _effect(found: Choices, choice: Choice, standing: Standing) -> Page:
    node = standing.node_of(found.member)
    page, own = Page(), choice.lines_of(node)
    theirs = [line for line in choice.lines if not line.involves(node)]
    rows = [
        [muted("" if row else label), *line_cells(line, found.currency, standing.node_name)]
        for label, lines in (("Now", own), ("Later", theirs))
        for row, line in enumerate(lines)
    ]
    page.table(rows, FIXED, WORDS, AMOUNT)
    where = f" in {found.currency.title}" if standing.in_use[1:] else ""
    if standing.agreed(found.currency) and own and not standing.treasurer(found.currency):
        if choice.keeps_plan:
            page.say("The others' agreed lines stay as they are.", MUTED)
        else:
            page.say("This replaces the agreed plan.", WARNING)
    elif needed := found.remaining + len(theirs):
        page.say(f"The others then need {counted(needed, 'transfer')}{where}.", MUTED)
    else:
        page.say(f"The others need no more transfers{where}.", MUTED)
    return page
