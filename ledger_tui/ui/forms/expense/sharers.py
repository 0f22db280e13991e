"""The part of the expense form that says who shares the bill, and shows each share."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence

from textual.binding import Binding
from textual.content import Content

from ledger_tui.model.entries.entry import Split
from ledger_tui.model.text import fold
from ledger_tui.model.typed.typed_names import People
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, NAME, Cell
from ledger_tui.ui.drawing.ink import FAINT, GOOD, inked
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.fields import Picker, only_piece
from ledger_tui.ui.widgets.rows import FormRows

_VALUE_CHARACTERS = set("0123456789.,+-/()")
UNITS = {Split.SHARES: "×", Split.PERCENT: "%"}


class Sharers(FormRows[str]):
    """Letters name people as they do in an item: `d e` is Dan and Eva, and nobody else.

    Space ticks a row, `*` ticks all or none, and digits set a value. `d2` only sets Dan's.
    `!` swaps who is in and out, so `d!` is everyone but Dan.
    """

    BINDINGS = [
        Binding("backspace", "erase"),
        # These arrive as text, so they are bound only for the key bar and the mouse.
        Key("space", "type(' ')", bar="In or out", rank=1),
        Key("asterisk", "type('*')", bar="All or none", rank=1),
        Key("exclamation_mark", "type('!')", bar="The others", rank=2),
        Key("equals_sign", "type('=')", bar=lambda form: "Spread" * bool(form.focused.spread())),
    ]

    def __init__(
        self,
        names: Sequence[str],
        weightless: Collection[str],
        chosen: People,
        split: Picker,
        spread: Callable[[], People],
    ) -> None:
        """`spread` gives the exact amounts with the rest spread over them, if there is a rest."""
        super().__init__(FIXED, NAME, AMOUNT, AMOUNT, classes="")
        self._names, self._weightless = list(names), set(weightless)
        self._split, self.spread = split, spread
        self._ticked = {name for name, _ in chosen}
        # Two shares are not two percent, so each kind of split keeps its own values.
        self._values_for: dict[str, dict[str, str]] = defaultdict(dict, {split.value: dict(chosen)})
        self._shares: Mapping[str, str] = {}
        self._sought = ""
        self._word = ""
        self._others: set[str] = set()
        """Who shares, apart from the one whose name is being typed."""
        self._before_word: set[str] | None = None
        """Who shared before that name was begun."""
        self._was_changed = False
        self._typing_in: str | None = None
        self._ticked_by_typing = False

    @property
    def _values(self) -> dict[str, str]:
        return self._values_for[self._split.value]

    @property
    def _everyone(self) -> set[str]:
        """A member with a weight of 0, such as a kitty, shares a bill only when picked by name."""
        return set(self._names) - self._weightless or set(self._names)

    @property
    def people(self) -> People:
        split = Split(self._split.value)
        values = self._values
        chosen = [(name, values.get(name, "")) for name in self._names if name in self._ticked]
        if split in (Split.PERCENT, Split.EXACT) and sum(not value for _, value in chosen) > 1:
            # A single blank takes the rest. Several count as nothing, so the gap can be shown.
            return [(name, value or "0") for name, value in chosen]
        return chosen

    @property
    def value(self) -> str:
        return repr(self.people)

    @property
    def next_row(self) -> int | None:
        """Where Enter goes in an uneven split: to the next who shares. None after the last.

        While people are being ticked by typing their values, anyone below may be next.
        """
        if self._split.value == Split.EVEN:
            return None
        below = range(self.cursor + 1, len(self._names))
        ticked = [row for row in below if self._names[row] in self._ticked]
        return next(iter(ticked or (below if self._ticked_by_typing else ())), None)

    def put(self, split: Split, chosen: People) -> None:
        self._split.put(split.value)
        self._ticked, self._values_for[split.value] = {name for name, _ in chosen}, dict(chosen)
        self._typing_in = None

    def admit(self, name: str, *, as_usual: bool) -> None:
        """List someone who is joining. A bill for everyone, or split as usual, is for them too."""
        if as_usual or self._ticked >= self._everyone:
            self._ticked.add(name)
        self._names.append(name)

    def show_shares(self, shares: Mapping[str, str]) -> None:
        self._shares = shares
        self.show(self._names, self._row, "Whoever paid will be listed here.")

    def take_text(self, text: str) -> None:
        name = self.current
        if name is None:
            return
        sought, self._sought = self._sought, ""
        is_in_a_name = bool(sought and self._rows_starting(sought + text))
        if text in (" ", ",") and self._word:
            self._sought, self._word = sought and sought + text, ""
            self._before_word = None
        elif text == " " and sought.endswith(","):
            self._sought = sought + text
        elif text == " ":
            self._tick(name)
        elif text == "!":
            self._ticked = self._everyone - self._ticked
            self._end_word()
        elif text == "=":
            if amounts := self.spread():
                self.put(Split.EXACT, amounts)
        elif text == "*" and self._typing_in == name:
            self._type_value(name, text)
        elif text == "*":
            self._ticked = set() if self._ticked >= self._everyone else self._everyone
            self._end_word()
        elif set(text) <= _VALUE_CHARACTERS and not is_in_a_name:
            if self._before_word is not None:  # The letters only led to this row.
                self._ticked = self._before_word
            self._type_value(name, text)
        else:
            self._seek(sought, text)
        self.refresh()

    def take_paste(self, pieces: list[str]) -> None:
        """A paste is the highlighted member's value."""
        text = only_piece(pieces)
        if name := self.current:
            self._typing_in = None
            self._type_value(name, text)

    def action_type(self, text: str) -> None:
        self._typing_in = None
        self.take_text(text)

    def _type_value(self, name: str, text: str) -> None:
        if self._split.value == Split.EVEN:
            self._split.put(Split.SHARES.value)
        kept = self._values.get(name, "") if self._typing_in == name else ""
        self._values[name], self._typing_in = kept + text, name
        self._ticked_by_typing |= name not in self._ticked
        self._ticked.add(name)
        self._end_word()

    def _end_word(self) -> None:
        self._word, self._before_word, self._was_changed = "", None, True

    def move_to(self, index: int) -> None:
        if index != self.cursor:
            self._typing_in, self._sought, self._word, self._before_word = None, "", "", None
        super().move_to(index)

    def on_blur(self) -> None:
        self._typing_in = None

    def action_erase(self) -> None:
        if (name := self.current) and name in self._values:
            self._values[name], self._typing_in = self._values[name][:-1], name

    def clicked(self, times: int) -> None:
        if name := self.current:
            self._tick(name)

    def _tick(self, name: str) -> None:
        self._ticked ^= {name}
        self._ticked_by_typing = False
        self._typing_in = None
        self._end_word()

    def _seek(self, sought: str, text: str) -> None:
        """The first name typed replaces the ticks that the form came with. Later ones add to it."""
        word, before = self._word + text, self._before_word
        start = sought + text if sought and self._rows_starting(sought + text) else text
        if rows := self._rows_starting(start):
            if start == text:
                before = set(self._ticked)
                self._others = set(self._ticked) if self._was_changed else set()
            self.move_to(rows[0])
            self._ticked = self._others | {self._names[rows[0]]}
            self._sought, self._was_changed = start, True
        if fold(word) in ("all", "everyone") and not self._rows_starting(word):
            self._ticked = self._everyone
        self._word, self._before_word = word, before

    def _rows_starting(self, start: str) -> list[int]:
        start = fold(start)
        rows = [row for row, name in enumerate(self._names) if fold(name).startswith(start)]
        return sorted(rows, key=lambda row: fold(self._names[row]) != start)  # Ana before Anabel.

    def _row(self, name: str) -> list[Cell]:
        if name not in self._ticked:
            return [inked("·", FAINT), inked(name, FAINT)]
        split, value = Split(self._split.value), self._values.get(name, "")
        typed = Content("")
        if split is not Split.EVEN:
            shown = f"{value or ('1' if split is Split.SHARES else '_')}{UNITS.get(split, '')}"
            typed = inked(shown, "underline" if value else FAINT)
        return [inked("✓", GOOD), Content(name), typed, inked(self._shares.get(name, ""), "bold")]
