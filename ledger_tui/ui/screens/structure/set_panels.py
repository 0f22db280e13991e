"""The structure screen's two lists, and the sentences around them."""

from collections.abc import Iterator

from textual.content import Content

from ledger_tui.model.settling.proposal import Proposal
from ledger_tui.model.text import counted
from ledger_tui.model.wording.plan_words import rounding_words
from ledger_tui.ui.drawing.cells import balance_bar, names_cell
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, REST, SPARE, Cell
from ledger_tui.ui.drawing.ink import GOOD, KEY, MUTED, WARNING, clipped, ink_of, inked, muted
from ledger_tui.ui.widgets.rows import Rows
from ledger_tui.workflows import explaining
from ledger_tui.workflows.explaining import Structure, ZeroSumSet

_MOST_NAMED = 40


class NetsPanel(Rows[str]):
    """Everyone's balance, with a mark on the members of the highlighted set."""

    def __init__(self) -> None:
        super().__init__(FIXED, NAME, AMOUNT, SPARE, id="nets")
        self.border_title = "Balances"
        self._lit: frozenset[str] = frozenset()

    def show_structure(self, structure: Structure) -> None:
        standing, currency = structure.standing, structure.plan.currency
        nets = standing.nets(currency)
        most = max(map(abs, nets.values()), default=1)

        def cells(node: str) -> list[Cell]:
            net, is_lit = nets.get(node, 0), node in self._lit
            household = " + ".join(each.name for each in standing.households.get(node, ()))
            name = inked(household or standing.name(node), KEY if is_lit else "" if net else MUTED)
            amount = inked(_with_sign(net, currency.format(abs(net))), ink_of(net))
            return [inked("●" if is_lit else " ", KEY), name, amount, balance_bar(net, most)]

        nodes = sorted(standing.nodes, key=lambda node: node not in nets)
        self.show(nodes, cells, "There are no members yet.")

    def light(self, nodes: frozenset[str]) -> None:
        if nodes != self._lit:
            self._lit = nodes
            rows = (row for row in range(len(self.items)) if self.items[row] in nodes)
            if lit_rows := list(rows):  # The first comes into view, with as many more as can.
                self.move_to(lit_rows[-1])
                self.move_to(lit_rows[0])
            self.refresh()


class SetsPanel(Rows[ZeroSumSet]):
    def __init__(self) -> None:
        super().__init__(FIXED, REST, id="sets")
        self.border_title = "Sets that sum to zero"

    def identity(self, item: ZeroSumSet) -> object:
        return item.nodes

    def show_structure(self, structure: Structure) -> None:
        name = structure.standing.name

        def cells(each: ZeroSumSet) -> list[Cell]:
            chosen = inked(f"✓ Circle {each.circle}", GOOD) if each.circle else muted("  not used")
            return [chosen, names_cell([name(node) for node in each.nodes])]

        self.show(structure.sets, cells, "Nobody owes anything, so there are none.")
        self.caption = muted(explaining.extent(structure))


def reason(structure: Structure, width: int) -> Content:
    if not structure.active:
        where = f" in {structure.plan.currency.title}" if structure.standing.in_use[1:] else ""
        return inked(f"Everyone is settled{where}", GOOD)
    sum_ = inked(explaining.arithmetic(structure), "bold")
    is_proven = structure.plan.optimal
    ink, brief = (GOOD, "minimum") if is_proven else (WARNING, "unproven")
    line = sum_ + inked(f", {explaining.proof(structure)}", ink)
    return line if line.cell_length <= width else sum_ + inked(f" ({brief})", ink)


def remarks(structure: Structure, rounding: Proposal | None) -> Iterator[Content]:
    if structure.active:
        yield muted(explaining.meaning(structure))
    if treasurer := structure.standing.treasurer(structure.plan.currency):
        through = clipped(structure.standing.name(treasurer))
        yield muted(f"The group chose to settle through {through}, as the drawing shows.")
    if rounding:
        saving = f" {counted(len(rounding.plan.lines), 'transfer')} if {rounding_words(rounding)}"
        yield Content.assemble(("W", KEY), (saving, GOOD))


def zero_sum(structure: Structure, nodes: tuple[str, ...], width: int) -> Content:
    """`Ana −10.00  Eve +10.00  = 0`. A long set goes without names, or as each side's total."""
    standing, currency = structure.standing, structure.plan.currency
    nets = standing.nets(currency)

    def term(label: str, net: int) -> Content:
        return Content.assemble(label, (_with_sign(net, currency.format(abs(net))), ink_of(net)))

    owing = [nets[node] for node in nodes if nets[node] < 0]
    owed = [nets[node] for node in nodes if nets[node] > 0]
    wordings = [
        [term(f"{len(owing):,} owing ", sum(owing)), term(f"{len(owed):,} owed ", sum(owed))]
    ]
    if len(nodes) <= _MOST_NAMED:
        wordings.append([term("", nets[node]) for node in nodes])
        wordings.append([term(f"{clipped(standing.name(n), 14)} ", nets[n]) for n in nodes])
    for terms in reversed(wordings):
        line = Content("  ").join([*terms, inked(f"= {sum(owing) + sum(owed)}", "bold")])
        if line.cell_length <= width:
            break
    return line


def _with_sign(net: int, written: str) -> str:
    return ("+" if net > 0 else "−" if net else "") + written
