"""The review of a statement or a chat: one key for each row, and Enter to book them all."""

from collections.abc import Callable
from functools import partial

from textual.app import ComposeResult
from textual.content import Content

from ledger_tui.model.entries.draft import Draft
from ledger_tui.model.member import Member
from ledger_tui.model.text import counted
from ledger_tui.ui.drawing.columns import AMOUNT, FIXED, SPARE, WORDS
from ledger_tui.ui.drawing.ink import clipped, muted, prompt
from ledger_tui.ui.drawing.page import Page
from ledger_tui.ui.forms.importing.import_steps import in_the_app
from ledger_tui.ui.forms.importing.picking.pick_forms import PayerForm, row_form
from ledger_tui.ui.forms.importing.picking.pick_pages import (
    booking_page,
    effect_line,
    row_cells,
    row_page,
)
from ledger_tui.ui.frame.base_screens import View
from ledger_tui.ui.frame.dialogs import PageDialog
from ledger_tui.ui.keys import Key
from ledger_tui.ui.widgets.lines import LiveText, Reader
from ledger_tui.ui.widgets.rows import Rows
from ledger_tui.workflows.picking.offered_rows import OfferedRow, State
from ledger_tui.workflows.picking.review import Review

_WIDE = 76
_TALL = 24
_ROWS_AHEAD = 3


class _OfferRows(Rows[OfferedRow]):
    def identity(self, item: OfferedRow) -> object:
        return item.number

    def clicked(self, times: int) -> None:
        if times == 2:
            self.app.simulate_key("space")


def _has_row(screen: "PickScreen") -> bool:
    return screen.rows.current is not None


class PickScreen(View):
    # fmt: off
    BINDINGS = [
        Key("y", "take", "Take", tooltip="As it was read, and go to the next row", bar="Take",
            when=_has_row),
        Key("n", "skip", "Skip", tooltip="It stays private, and is not offered again", bar="Skip",
            when=_has_row),
        Key("e", "edit", "Edit and take", tooltip="Open the row in the expense form", bar="Edit",
            when=_has_row),
        Key("space", "toggle_row", "Take or leave", tooltip="Without moving on", when=_has_row),
        Key("a", "take_all", "Take all", tooltip="Open rows of money spent, if in no doubt",
            bar=lambda screen: "All" * _has_row(screen), rank=2),
        Key("D", "skip_rest", "Skip the rest", tooltip="Every row that is still open",
            bar=lambda screen: "Skip rest" * _has_row(screen), rank=3),
        Key("u", "take_back", "Take back", tooltip="The last choice", rank=4,
            bar=lambda screen: "Undo" * bool(screen.review.steps)),
        Key("M", "who", "Who paid", tooltip="Whose statement it is, or who this sender is",
            when=_has_row),
        Key("h", "show_earlier", "Earlier rows", tooltip="Show or hide those done before"),
        Key("minus", "flip", "Spending's sign", tooltip="If purchases were read as money back",
            when=lambda screen: screen.review.file.spending),
        Key("T", "columns", "Columns", tooltip="Say which is which. It is remembered",
            when=lambda screen: screen.review.file.is_statement),
        Key("w", "remarks", "Remarks", tooltip="Lines that were left out, and other warnings",
            when=lambda screen: screen.review.file.warnings),
        Key("enter", "book", "Book", tooltip="Save all the choices, as one undo step",
            bar=lambda screen: "Book" * screen.review.has_choices),
        Key("escape", "back", "Back", tooltip="Book nothing", bar="Back"),
        Key("q", "back"),
    ]
    # fmt: on

    def __init__(
        self,
        review: Review,
        *,
        flip: Callable[[], object],
        ask_columns: Callable[[], object],
        closed: Callable[[], object],
    ) -> None:
        """`flip` and `ask_columns` read the file again, and open another such screen."""
        super().__init__()
        self.review, self._when_closed = review, closed
        self._flip, self._ask_columns = flip, ask_columns
        self.rows = _OfferRows(FIXED, FIXED, FIXED, AMOUNT, WORDS, SPARE)
        self._reader, self._effect = Reader(), LiveText("effect")
        self._reader.can_focus = False
        self._shows_earlier = False

    def body(self) -> ComposeResult:
        yield from (self.rows, self._reader, self._effect)

    def on_mount(self) -> None:
        self.set_focus(self.rows)

    def show_group(self) -> None:
        self.review.refresh()
        self._list_rows()

    def _list_rows(self) -> None:
        review = self.review
        shown = [
            each
            for each in review.offers
            if self._shows_earlier or each.state is State.NEW or each.number in review.taking
        ]
        empty = "Nothing is new. `h` shows the rows that were taken or skipped before."
        self.rows.show(
            shown,
            lambda offer: row_cells(review, offer, is_wide=self.app.size.width >= _WIDE),
            empty if review.offers else "No row of this file has an amount.",
        )

    def show_state(self) -> None:
        review, file, offer = self.review, self.review.file, self.rows.current
        owner = review.owner.name if review.owner and file.is_statement else ""
        title = f"{clipped(owner)}'s statement" if owner else file.format
        earlier = sum(each.state is not State.NEW for each in review.offers)
        waiting = len(review.open_rows())
        self.rows.border_title = Content(f"{title} · {waiting:,} to go")
        remarks = [
            f"spending read as {file.spending} (`-`)" * bool(file.spending),
            f"{earlier:,} earlier (`h`)" * bool(earlier),
            f"{counted(len(file.warnings), 'remark')} (`w`)" * bool(file.warnings),
        ]
        self.rows.caption = prompt(" · ".join(filter(None, remarks)))
        self._reader.styles.height = 6 if self.app.size.height >= _TALL else 5
        self._reader.display = offer is not None
        if offer:
            self._reader.border_title = Content(f"Row {offer.number:,}")
            self._reader.caption = muted(str(offer.row.date or ""))
            self._reader.show(row_page(review, offer))
        self._effect.show(effect_line(review) if offer else Content(""))

    # Choosing

    def _choosable(self) -> OfferedRow | None:
        offer = self.rows.current
        if offer and offer.state is State.TAKEN:
            self.host.tell("That row was taken before. Its expense is in the ledger", quietly=True)
            return None
        return offer

    def _go_on(self) -> None:
        """To the next open row. After the last, that may be one above."""
        count, at = len(self.rows.items), self.rows.cursor
        following = ((at + step) % count for step in range(1, count))
        is_open = self.review.is_open
        row = next((n for n in following if is_open(self.rows.items[n])), at)
        self.rows.move_to(row + _ROWS_AHEAD)  # So that one can read ahead.
        self.rows.move_to(row)

    def _take(self, offer: OfferedRow, draft: Draft) -> None:
        self.review.take(offer, draft)
        self._go_on()

    async def action_take(self) -> None:
        if not (offer := self._choosable()):
            return
        if offer.number in self.review.taking:
            self._go_on()
        elif offer.amount is None:
            await self.action_edit()
        elif not offer.payer:
            await self._ask_who(offer, then_take=True)
        else:
            self._take(offer, self.review.draft_as_last_time(offer))

    def action_skip(self) -> None:
        if offer := self._choosable():
            self.review.skip([offer])
            self._go_on()

    async def action_toggle_row(self) -> None:
        offer, at = self.rows.current, self.rows.cursor
        if offer and offer.number in self.review.taking:
            self.review.drop(offer)
            self.rows.refresh()
        else:
            await self.action_take()
            self.rows.move_to(at)

    async def action_edit(self) -> None:
        if offer := self._choosable():
            await self.app.push_screen(row_form(self.review, offer, partial(self._take, offer)))

    async def action_take_all(self) -> None:
        if self.review.lacks_owner:
            await self.action_who()
            return
        taken = self.review.take_all(self.review.draft_as_last_time)
        left = len(self.review.open_rows())
        look = f"; {left:,} in doubt or money back" if left else ""
        self.host.tell(f"Taking {counted(taken, 'row')}{look}")
        if self.rows.current and not self.review.is_open(self.rows.current):
            self._go_on()
        self.rows.refresh()

    def action_skip_rest(self) -> None:
        self.review.skip(self.review.open_rows())
        self.rows.refresh()

    def action_take_back(self) -> None:
        if not self.review.steps:
            self.host.tell("Nothing has been chosen yet", quietly=True)
            return
        number, shown = self.review.take_back(), [each.number for each in self.rows.items]
        self.rows.move_to(shown.index(number) if number in shown else 0)

    # How the file is read

    async def action_who(self) -> None:
        if offer := self.rows.current:
            await self._ask_who(offer, then_take=False)

    async def _ask_who(self, offer: OfferedRow, *, then_take: bool) -> None:
        review = self.review

        def chosen(member: Member) -> None:
            review.name_payer(offer, member)
            review.remember_answers()
            self._list_rows()
            now = review.offers[offer.number - 1]
            # Knowing the payer can show that the bill is in the ledger already.
            if then_take and now.state is not State.TAKEN and not now.doubt:
                self._take(now, review.draft_as_last_time(now))

        title, about = "Whose statement is it?", "They paid each row that you take."
        if not review.file.is_statement:
            title = f"Who is {clipped(offer.row.sender, 30)}?"
            about = "They paid the bills that they sent. This copy will remember it."
        await self.app.push_screen(PayerForm(title, about, chosen))

    def action_show_earlier(self) -> None:
        self._shows_earlier = not self._shows_earlier
        self._list_rows()

    async def action_flip(self) -> None:
        await self._close_for(self._flip)

    async def action_columns(self) -> None:
        await self._close_for(self._ask_columns)

    async def action_remarks(self) -> None:
        page = Page()
        for warning in self.review.file.warnings:
            page.say(warning.worded(in_the_app))
        await self.app.push_screen(PageDialog("Remarks on the file", page))

    # Leaving

    async def action_back(self) -> None:
        await self._close_for(self._when_closed)

    async def _close_for(self, then: Callable[[], object]) -> None:
        def close() -> None:
            self.action_close()
            then()

        if self.review.has_choices:
            page, rows = Page(), counted(len(self.review.taking) + len(self.review.skipping), "row")
            page.say(f"Nothing is booked yet. Your choices for {rows} would be lost.")
            await self.host.ask("Drop the choices?", page, "Drop them", close)
        else:
            close()

    async def action_book(self) -> None:
        if not self.review.has_choices:
            self.host.tell("Take a row with y, or skip it with n", quietly=True)
            return
        count, page = len(self.review.taking), booking_page(self.review)
        title = f"Book {counted(count, 'bill')}?" if count else "Save the skips?"
        await self.host.ask(title, page, "Book" if count else "Save", self._book)

    def _book(self) -> None:
        skipped, entries = len(self.review.skipping), self.review.book()
        self.review.remember_answers()
        self.action_close()
        self._when_closed()
        if entries:
            self.host.tell_undoable(f"Picked {counted(len(entries), 'bill')}")
        else:
            self.host.tell(f"Skipped {counted(skipped, 'row')}")
