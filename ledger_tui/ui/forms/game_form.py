"""The form for a card night: each player's buy-in and cash-out, and whether the table adds up."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from textual.content import Content

from ledger_tui.model.entries.entry import Entry, Kind
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_game import Player, TypedGame, imbalance
from ledger_tui.model.typed.typed_names import completed_from, means_everyone
from ledger_tui.ui.drawing.cells import signed
from ledger_tui.ui.drawing.columns import AMOUNT, NAME, Cell
from ledger_tui.ui.drawing.ink import GOOD, WARNING, inked, muted, prompt
from ledger_tui.ui.forms.entry_editor import EntryEditor, Saved
from ledger_tui.ui.forms.form import Form
from ledger_tui.ui.widgets.field_table import FieldTable
from ledger_tui.ui.widgets.fields import Completer, Field
from ledger_tui.workflows.recording import ABSORBED_BEFORE

_NAME, _BUY_IN, _CASH_OUT = range(3)
_HOW = (
    "Type a line like `Ana 20 35`, or cell by cell. A rebuy is `20+20`. "
    "`Enter` passes over someone who did not play."
)


class Players(FieldTable):
    """Letters jump to a player's line, or else begin a guest's. `Ana 20 35` fills a whole line."""

    HEADINGS = ("Player", "Buy-in", "Cash-out", "Result")
    WIDTHS = (14, 9, 9)

    def __init__(self, players: Sequence[Player], completer: Completer) -> None:
        self.results: Mapping[int, Content] = {}
        """By line."""
        self._sought = ""
        super().__init__((NAME, AMOUNT, AMOUNT, AMOUNT), players, completer)
        self.column = _BUY_IN if players else _NAME

    def cells_of(self, row: int) -> list[Cell]:
        return [*super().cells_of(row), self.results.get(row, Content(""))]

    def take_text(self, text: str) -> None:
        sought = self._sought + text
        in_a_name = self._sought and (text in " -'" or self._line_of(sought) is not None)
        is_name = in_a_name or (text.isalpha() and not self.is_typing)
        self._sought = ""
        if not is_name and self._begins_next_cell(text):
            self.action_sidestep(1)
        if not is_name or (self.column == _NAME and (self.is_typing or not self.is_at_end)):
            super().take_text(text)
        elif (row := self._line_of(sought.rstrip())) is not None:
            self.move_to(row)
            self.column, self._sought = _BUY_IN, sought
        else:
            self.move_to(len(self.lines))
            super().take_text(sought)

    def _begins_next_cell(self, text: str) -> bool:
        """A number after a space does, unless it goes on with a sum like `20 + 20`."""
        is_ended = self.is_typing and self.cell.endswith(" ") and self.cell.strip()
        if not (is_ended and text.isdigit()) or self.column == _CASH_OUT:
            return False
        return self.column == _NAME or self.cell.rstrip()[-1].isdigit()

    def _line_of(self, start: str) -> int | None:
        names = [fold(name) for name, _, _ in self.lines]
        rows = [row for row, name in enumerate(names) if name.startswith(fold(start))]
        return min(rows, key=lambda row: names[row] != fold(start), default=None)

    def move_to(self, index: int) -> None:
        if index != self.cursor:
            self._sought = ""
        super().move_to(index)

    def advance(self) -> None:
        if self._sought:  # Enter only ends the name.
            self._sought = ""
        elif self.column == _BUY_IN and not any(self.lines[self.cursor][_BUY_IN:]):
            self.next_line()
        else:
            super().advance()

    def next_line(self) -> None:
        super().next_line()
        self.column = _BUY_IN if self.cell else _NAME


class GameForm(Form):
    def __init__(self, saved: Saved, old: Entry | None = None) -> None:
        super().__init__()
        self._entry = entry = EntryEditor(self, Kind.GAME, saved, old)
        self.start_as_repeat, self._fields = entry.start_as_repeat, entry.fields
        played = TypedGame.of(old, self.group.standing).players if old else []
        named = {name for name, _, _ in played}
        others = [(m.name, "", "") for m in self.group.standing.current if m.name not in named]
        self._players = Players([*played, *others], entry.names.completed)
        self._fields.other_amounts = lambda: [n for line in self._players.lines for n in line[1:]]
        self.add("players", "Table", self._players, accept=self._accept_line)
        self.add(
            "absorb",
            "Absorber",
            Field(completer=self._completed_absorber),
            "a player, or all",
            accept=lambda: entry.read(self._typed),
            applies=self._may_be_off,
        )
        self._fields.add("note")
        self._fields.add("date", "currency", "rate", rare=True)

    def _completed_absorber(self, text: str) -> str:
        if means_everyone(text, self.group.standing):
            return text
        played = [name for name, *amounts in self._players.lines if any(amounts)]
        return completed_from(text, [*played, "all"])

    def _table(self) -> TypedGame:
        players = [(name, buy_in, cash_out) for name, buy_in, cash_out in self._players.lines]
        return TypedGame(players, self._fields.texts())

    def _typed(self) -> TypedGame:
        absorber = self._completed_absorber(self.text("absorb")) if self._may_be_off() else ""
        return replace(self._table(), absorb=absorber)

    async def save(self) -> None:
        self._entry.save(self._typed)

    def _may_be_off(self) -> bool:
        """Nobody need absorb anything if the table adds up."""
        try:
            return bool(self._table().difference(self.group.standing))
        except LedgerError:
            return True

    def _accept_line(self) -> None:
        if not self._players.is_at_end:
            self._players.complete()
            name, buy_in, cash_out = self._players.lines[self._players.cursor]
            if name or buy_in or cash_out:
                self._result_of((name, buy_in, cash_out))
                self._entry.names.accept("players", name)

    def _result_of(self, player: Player) -> int:
        fields = {"currency": self._fields.currency().code or "XXX"}
        return TypedGame([player], fields).difference(self.group.standing)

    def show_state(self) -> None:
        results = {}
        for row, player in enumerate(self._table().players):
            with suppress(LedgerError):
                if any(player[_BUY_IN:]):
                    results[row] = signed(self._result_of(player), self._fields.currency())
        self._players.results = results
        self._players.refresh()
        super().show_state()

    def footnote(self) -> Content:
        table = self._table()
        if self.problem:
            return Content("")
        if not any(buy_in or cash_out for _, buy_in, cash_out in table.players):
            return prompt(_HOW)
        try:
            difference = table.difference(self.group.standing)
        except LedgerError as error:
            return muted(str(error))
        caveat = muted(f" {ABSORBED_BEFORE}" if self._entry.old else "")
        if difference:
            return inked(f"{imbalance(difference, self._fields.currency())}.", WARNING) + caveat
        return inked("✓ The table adds up.", GOOD) + caveat
