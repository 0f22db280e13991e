"""The former base of the screens that offer undo. List `UNDO` and `REDO` in a View instead."""

from typing import ClassVar

from textual.binding import BindingType

from ledger_tui.ui.frame.base_screens import REDO, UNDO, View


class UndoingView(View):
    BINDINGS: ClassVar[list[BindingType]] = [UNDO, REDO]
