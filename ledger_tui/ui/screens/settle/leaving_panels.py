"""The panel under the plan: how each member could leave now, and then one member's choices."""

from collections.abc import Mapping, Sequence

from textual.containers import Vertical
from textual.content import Content
from textual.reactive import var

from ledger_tui.model.books.standing import Standing
from ledger_tui.model.member import Member
from ledger_tui.model.money import Currency
from ledger_tui.model.settling.settlement import Line, Settlement, WayOut, WaysOut
from ledger_tui.model.text import counted
from ledger_tui.model.wording import sentences
from ledger_tui.model.wording.plan_words import since_agreed
from ledger_tui.ui.drawing.columns import AMOUNT, SPARE, WORDS, Cell, whole
from ledger_tui.ui.drawing.ink import FAINT, MUTED, WARNING, clipped, inked, muted
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.widgets.lines import Reader
from ledger_tui.ui.widgets.rows import Rows
from ledger_tui.workflows.leaving import currencies_to_settle

_MOST_NAMED = 3
_LONGEST_NAME = 20
_MOST_IN_VIEW = 10
_LINES_FOR_EFFECT = 4


class LeavingPanel(Vertical):
    """It shows the members, or while it has the focus the list of one member's choices."""

    listed: var[tuple[Member | None, WaysOut | None] | None] = var(None, init=False)
    """The highlighted member, and their choices once those are known."""
    explained: var[tuple[WaysOut | None, WayOut | None] | None] = var(None, init=False)

    _standing: Standing

    def __init__(self) -> None:
        self.leavers: Rows[Member] = Rows(WORDS, SPARE, id="leavers", classes="")
        self.choices: Rows[WayOut] = Rows(AMOUNT, WORDS, SPARE, id="choices", classes="")
        self._effect = Reader(id="effect", classes="")
        self._effect.can_focus = False
        self._answers: Mapping[str, WaysOut] = {}
        self._plan: Settlement | None = None
        self._planned: set[tuple[tuple[str, str], int]] = set()
        super().__init__(self.leavers, self.choices, self._effect, classes="panel")

    @property
    def list_on_show(self) -> Rows[Member] | Rows[WayOut]:
        return self.choices if self.choices.display else self.leavers

    @property
    def lines_wanted(self) -> int:
        if self.choices.display:
            return min(max(len(self.choices.items), 1), _MOST_IN_VIEW) + _LINES_FOR_EFFECT
        return min(max(len(self.leavers.items), 1), _MOST_IN_VIEW)

    def show_choices(self, is_choosing: bool) -> None:
        self.leavers.display = not is_choosing
        self.choices.display = self._effect.display = is_choosing

    def show_members(self, standing: Standing, currency: Currency, first: str | None) -> None:
        """The cursor stays on its member, or starts on `first`."""
        self._standing = standing

        def cells(member: Member) -> list[Cell]:
            name, more = Content(_short(member.name) + " "), ""
            if head := standing.settles_with(member.id):
                wordings = [f"settles with {standing.name(head)}."]
            elif currency not in currencies_to_settle(standing, member.id):
                elsewhere = _elsewhere(member.id, currency, standing)
                wordings = [f"still {elsewhere}." if elsewhere else "is settled, and can leave."]
            elif found := self._answers.get(member.id):
                usual = found.choices[self._usual_choice(found)]
                wordings = [f"can leave {each}." for each in _conditions(found, usual, standing)]
                more = f"{len(found.choices):,} ways" if found.choices[1:] else ""
                if not (usual.keeps_plan or self._follows_plan(usual)):
                    more = "changes the plan"
            else:
                return [name + inked("…", FAINT), Content("")]
            return [whole(*(name + muted(each) for each in wordings), name), whole(muted(more))]

        wanted = self.leavers.current.id if self.leavers.current else first
        self.leavers.show(standing.listed, cells, "Nobody is here yet.")
        ids = [member.id for member in standing.listed]
        if wanted in ids:
            self.leavers.move_to(ids.index(wanted))

    def _follows_plan(self, choice: WayOut) -> bool:
        return all((line.pair, line.amount) in self._planned for line in choice.lines)

    def _usual_choice(self, found: WaysOut) -> int:
        """The index of the way that the plan has, if it has one, so that the two agree."""
        return next((at for at, each in enumerate(found.choices) if self._follows_plan(each)), 0)

    def wanted(self) -> list[str]:
        """The members whose answers can be seen, the highlighted one first."""
        rows, top = self.leavers, self.leavers.scroll_offset.y
        near = dict.fromkeys([rows.cursor, *range(top, top + _MOST_IN_VIEW)])
        return [member.id for member in map(rows.item, near) if member]

    def show_answers(self, answers: Mapping[str, WaysOut], plan: Settlement | None) -> None:
        if plan is not self._plan:
            self._planned = {(line.pair, line.amount) for line in plan.lines} if plan else set()
        self._answers, self._plan = answers, plan
        self.leavers.refresh()
        member = self.leavers.current
        found = answers.get(member.id) if member else None
        self.listed = (member, found)
        self.explained = (found, self.choices.current)

        title, caveat = "If someone leaves now", ""
        if member and self.choices.display:
            title = f"How {_short(member.name)} can leave"
            caveat = sentences.choices_caveat(found) if found else ""
        if (title, caveat) != (self.border_title, self.border_subtitle or ""):
            self.border_title, self.border_subtitle = Content(title), inked(caveat, WARNING)

    def watch_listed(self, listed: tuple[Member | None, WaysOut | None]) -> None:
        (member, found), standing = listed, self._standing

        def cells(choice: WayOut) -> list[Cell]:
            assert found
            number = muted(f"{found.choices.index(choice) + 1}." if found.choices[1:] else "")
            wordings = map(Content, _payments(found, choice, standing))
            is_circle = found.choices[1:] and choice.members[2:]
            size = f"in a circle of {len(choice.members):,}" if is_circle else ""
            return [number, whole(*wordings), whole(muted(size))]

        self.choices.show(found.choices if found else (), cells, "Working it out…" * bool(member))
        self.choices.move_to(self._usual_choice(found) if found else 0)

    def watch_explained(self, explained: tuple[WaysOut | None, WayOut | None]) -> None:
        (found, choice), page = explained, Page()
        if found and choice and choice.lines:
            _say_effect(page, found, choice, self._follows_plan(choice), self._standing)
        self._effect.show(page)


def _short(name: str) -> str:
    return clipped(name, _LONGEST_NAME)


def _own_lines(found: WaysOut, choice: WayOut, standing: Standing) -> tuple[list[Line], list[Line]]:
    """What the leaver pays, and what they are paid."""
    node = standing.node_of(found.member)
    lines = choice.lines_of(node)
    return [n for n in lines if n.sender == node], [n for n in lines if n.receiver == node]


def _people(nodes: Sequence[str], standing: Standing, named: bool) -> str:
    if named and len(nodes) <= _MOST_NAMED:
        return sentences.listing([_short(standing.name(each)) for each in nodes])
    return counted(len(nodes), "person", "people")


def _conditions(found: WaysOut, choice: WayOut, standing: Standing) -> list[str]:
    """`after paying Eve`, `once Ben and Cai have paid`; then the same in fewer words."""
    out, back = _own_lines(found, choice, standing)
    phrases = []
    if out:
        phrases.append(f"after paying {_people([n.receiver for n in out], standing, True)}")
    if back:
        who = _people([n.sender for n in back], standing, True)
        phrases.append(f"once {who} {'have' if back[1:] else 'has'} paid")
    return [", and ".join(phrases) or "now", f"after {counted(len(out + back), 'transfer')}"]


def _payments(found: WaysOut, choice: WayOut, standing: Standing) -> list[str]:
    """`Ana pays Eve 10.00.`, `Ben and Cai pay Ana 30.00 in all.`; then with fewer names."""
    (out, back), name = _own_lines(found, choice, standing), _short(standing.name(found.member))
    if not (out or back):
        if elsewhere := _elsewhere(found.member, found.currency, standing):
            briefly = f"Nothing is due in {found.currency.title}"
            return [f"{briefly}, but {name} {elsewhere}.", f"{briefly}."]
        return [f"{name} pays nothing, and is owed nothing.", "No payment is needed."]
    name = _short(standing.name(standing.node_of(found.member)))

    def total(lines: Sequence[Line]) -> str:
        return found.currency.format(sum(n.amount for n in lines)) + " in all" * bool(lines[1:])

    def sentence(named: bool) -> str:
        clauses = []
        if back:
            who = _people([n.sender for n in back], standing, named)
            clauses.append(f"{who} {'pay' if back[1:] else 'pays'} {name} {total(back)}")
        if out:
            whom = _people([n.receiver for n in out], standing, named)
            clauses.append(f"{name} pays {whom} {total(out)}")
        return ", and ".join(clauses) + "."

    return [sentence(True), sentence(False), f"It takes {counted(len(out + back), 'transfer')}."]


def _elsewhere(member: str, shown: Currency, standing: Standing) -> str:
    """`owes 50.00 CHF`: a member's net, or their household's, in the other currencies."""
    return ", ".join(
        sentences.position_and_amount(balance, currency.label)
        for currency in standing.in_use
        if currency != shown and (balance := standing.nets(currency).get(standing.node_of(member)))
    )


def _say_effect(
    page: Page, found: WaysOut, choice: WayOut, is_planned: bool, standing: Standing
) -> None:
    """What a choice means for the others, without listing again what the plan shows."""
    node, currency = standing.node_of(found.member), found.currency
    theirs = [line for line in choice.lines if not line.involves(node)]
    where = f" in {currency.title}" if standing.in_use[1:] else ""
    needed = found.remaining + len(theirs)
    rest = f"The others then need {counted(needed, 'transfer') if needed else 'nothing'}{where}."
    if since := since_agreed(standing, found.member, currency):
        page.say(since)
    if standing.is_plan_replaced(currency, choice):
        page.say(f"This replaces the agreed plan. {rest}", WARNING)
    elif standing.agreed(currency) and not standing.treasurer(currency):
        page.say("The others' agreed lines stay as they are.", MUTED)
    else:
        page.say(f"This {'follows' if is_planned else 'changes'} the plan. {rest}", MUTED)
    if _own_lines(found, choice, standing)[1]:
        page.say(f"Leaving records the payments to {_short(standing.name(node))} too.", MUTED)
