"""The step at which one says which column is which, and sees the first rows as they are read."""

from collections.abc import Callable, Mapping

from textual.app import ComposeResult
from textual.content import Content

from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.books.findings import Finding, FormatError, GiveRole, SetOption, TableView
from ledger_tui.model.books.read_options import COLUMN_ROLES
from ledger_tui.model.errors import LedgerError
from ledger_tui.model.text import fold
from ledger_tui.ui.drawing.columns import FIXED, REST, WORDS, Cell
from ledger_tui.ui.drawing.import_pages import first_rows_page
from ledger_tui.ui.drawing.ink import FAINT, HEADING, KEY, MUTED, WARNING, inked, muted
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.forms.importing.import_steps import in_the_app, warnings_of
from ledger_tui.ui.frame.base_screens import View
from ledger_tui.ui.jobs import Run
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.lines import LiveText, Reader
from ledger_tui.ui.widgets.rows import Rows

Roles = Mapping[str, str]
"""By header, the roles that the user chose. The readers work out the rest."""

_MEANINGS = {
    "payer": "who paid the bill",
    "for": "who shares it, or one sharer's own column",
    "amount": "of the bill or the loan",
    "name": "whose balance or game the row is",
    "balance": "what they are owed, or won",
    "borrower": "who owes the amount",
    "lender": "who is owed the amount",
    "paid": "what this one person paid",
    "repaid": "the rows that it marks are left out",
    "ignore": "this column is not read",
}
_MOST_ANSWERS = 4
_ROLE_WIDTH = max(map(len, COLUMN_ROLES))


def is_about_columns(error: LedgerError) -> bool:
    """A bad cell counts too: it may only be in the wrong column for its role."""
    return (
        isinstance(error, FormatError)
        and bool(error.table)
        and not isinstance(error.remedy, SetOption)
    )


class ColumnsScreen(View):
    # fmt: off
    BINDINGS = [
        Key("enter", "enter", "Preview", tooltip="Go on with these roles",
            bar=lambda screen: "" if screen.is_refused else "Preview"),
        Key("right,space", "turn(1)", "Next role", tooltip="Or type a role's first letter",
            bar="Role"),
        Key("left", "turn(-1)"),
        Key("backspace,delete", "forget", "Take back a role", tooltip="Go by the header again"),
        *(Key(letter, f"pick('{letter}')") for letter in {role[0] for role in COLUMN_ROLES}),
        *(Key(str(number), f"answer({number})") for number in range(1, _MOST_ANSWERS + 1)),
        Key("tab,shift+tab", "app.focus_next", rank=3,
            bar=lambda screen: "Scroll" * screen.result.show_vertical_scrollbar),
        Key("escape", "close", bar="Back"),
    ]
    # fmt: on

    def __init__(
        self,
        first: ImportPreview | LedgerError,
        roles: Roles,
        read: Callable[[Roles, Run], ImportPreview],
        done: Callable[[Roles], None],
    ) -> None:
        """`first` is what came of reading with `roles`. `read` is called in a thread."""
        super().__init__()
        self._first, self._roles, self._read, self._done = first, dict(roles), read, done
        self._table = TableView((), (), ())
        self._job = self.new_job(self._show_outcome)
        self.is_refused = False
        self._answers: list[GiveRole] = []
        self.columns: Rows[int] = Rows(WORDS, FIXED, REST)
        self.columns.border_title = "Which column is which?"
        self._choices = LiveText("roles")
        self.result = Reader()

    def body(self) -> ComposeResult:
        yield from (self.columns, self._choices, self.result)

    def on_mount(self) -> None:
        self._show_outcome(self._first)
        self.set_focus(self.columns)

    def _show_outcome(self, outcome: ImportPreview | LedgerError) -> None:
        self._answers = []
        if isinstance(outcome, ImportPreview):
            table, self.is_refused = outcome.reading.table, False
            page = first_rows_page(outcome, warnings_of(outcome))
        else:
            table = outcome.table if isinstance(outcome, FormatError) else None
            page, self.is_refused = Page(), is_about_columns(outcome)
            if not self.is_refused:
                page.say("The roles fit together. Enter goes on to this question:", "bold")
                page.say(str(outcome))
            elif isinstance(outcome, FormatError):
                self._ask(page, outcome.finding, outcome.file)
        self._table = table or self._table
        self.result.border_title = "Not read yet" if self.is_refused else "The first rows, as read"
        self.result.show(page)
        self._show_columns()
        self.redraw_soon()

    def _ask(self, page: Page, finding: Finding, file: str) -> None:
        """A remedy that knows its columns is an answer, which one key gives."""
        self._answers = [
            each
            for each in finding.remedies
            if isinstance(each, GiveRole) and each.role
            if each.is_for_each or len(each.headers) == 1
        ][:_MOST_ANSWERS]
        page.say(finding._replace(remedies=()).worded(file=file), WARNING)
        for number, answer in enumerate(self._answers, 1):
            page.say(Content.assemble(f"{answer.purpose}, press ", inked(str(number), KEY), "."))
        for other in finding.remedies:
            if other not in self._answers:
                page.say(f"{other.purpose}, {in_the_app(other)}.")

    def action_answer(self, number: int) -> None:
        for answer in self._answers[number - 1 : number]:
            headers = {fold(header): header for header in self._table.headers}
            self._roles.update({headers.get(fold(h), h): answer.role for h in answer.headers})
            self._read_again()

    def _show_columns(self) -> None:
        self.columns.show(range(len(self._table.headers)), self._cells)

    def _role(self, column: int) -> str:
        return self._roles.get(self._table.headers[column], self._table.roles[column])

    def _cells(self, column: int) -> list[Cell]:
        header, role = self._table.headers[column], self._role(column)
        ink = KEY if header in self._roles else HEADING if role else FAINT
        cells = " · ".join(row[column] for row in self._table.rows if row[column])
        return [Content(header), inked(f"‹ {role or '–':{_ROLE_WIDTH}} ›", ink), muted(cells)]

    def show_state(self) -> None:
        most = (self.app.size.height - 8) // 2
        self.columns.styles.height = min(len(self._table.headers), most) + 2
        now = self._role(self.columns.cursor)
        self.columns.caption = muted(f"{now}: {_MEANINGS[now]}" if now in _MEANINGS else "")
        roles = (inked(f"[{r}]", KEY) if r == now else inked(r, MUTED) for r in COLUMN_ROLES)
        self._choices.show(muted("Type a first letter: ") + Content(" ").join(roles))

    def action_turn(self, step: int) -> None:
        self._assign(self._in_turn(step)[0])

    def action_pick(self, letter: str) -> None:
        """The letter of a role that was only guessed confirms it. Again, it goes to the next."""
        column = self.columns.cursor
        guess = () if self._table.headers[column] in self._roles else (self._role(column),)
        self._assign(next(role for role in (*guess, *self._in_turn(1)) if role.startswith(letter)))

    def _in_turn(self, step: int) -> tuple[str, ...]:
        """All roles, from the one after the highlighted column's."""
        roles, now = COLUMN_ROLES[::step], self._role(self.columns.cursor)
        after = roles.index(now) + 1 if now in roles else 0
        return roles[after:] + roles[:after]

    def _assign(self, role: str) -> None:
        self._roles[self._table.headers[self.columns.cursor]] = role
        self._read_again()

    def action_forget(self) -> None:
        self._roles.pop(self._table.headers[self.columns.cursor], None)
        self._read_again()

    def _read_again(self) -> None:
        self.is_refused, self._answers = False, []
        self.result.border_title = "Reading…"
        self.title_bar.announce("")
        self._show_columns()
        roles = dict(self._roles)
        self._job.start(lambda run: run.report(self._show_outcome, self._read(roles, run)))

    def action_enter(self) -> None:
        if self.is_refused:
            self.title_bar.announce("These roles do not read the table", quietly=True)
        else:
            self.action_close()
            self._done(self._roles)
