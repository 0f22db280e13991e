"""From a chat's messages to rows, whichever app they came from."""

import datetime
import re
from functools import cache

from ledger_tui.formats.picks.message_amounts import amounts_in
from ledger_tui.formats.picks.pick_ids import PickIds
from ledger_tui.formats.source import Source
from ledger_tui.model.books.pick_rows import FileRow, PickFile, RowDoubt
from ledger_tui.model.limits import MAX_ENTRIES, MAX_NAME_LENGTH, MAX_NOTE_LENGTH
from ledger_tui.model.text import fold_for_id, visible

MAX_MESSAGES = MAX_ENTRIES
TOO_MANY_MESSAGES = f"The chat has more messages than the limit of {MAX_MESSAGES:,}."
has_digit = re.compile(r"\d").search
# A mention is spelt as the exporter's contacts have the name, so it is no part of an id.
_MENTION = re.compile(r"@\u2068[^\u2069]{0,200}\u2069|@\+?\d{6,}")
_WORDS = re.compile(r"[\w.,]+")


class ChatRows:
    def __init__(self, app: str, source: Source) -> None:
        self._app, self._source, self._ids = app, source, PickIds(app)
        self._own_code = source.options.currency.code if source.options.currency else ""
        self._name_of = cache(lambda sender: " ".join(visible(sender).split())[:MAX_NAME_LENGTH])
        self._rows: list[FileRow] = []

    def add(
        self, date: datetime.date, moment: object, sender: str, text: str, *, is_edited: bool
    ) -> None:
        """`moment` is when it was sent, in a form that is the same in everybody's export."""
        shown = visible(text[:MAX_NOTE_LENGTH])
        found = amounts_in(shown, date.year, self._own_code, self._source.options.decimal)
        if not found:
            return
        words = _MENTION.sub("", text[:MAX_NOTE_LENGTH]) if "@" in text else text[:MAX_NOTE_LENGTH]
        row_id = self._ids.next(moment, " ".join(_WORDS.findall(fold_for_id(words))))
        doubt = RowDoubt.SEVERAL_AMOUNTS if has_digit(text, MAX_NOTE_LENGTH) else found.doubt
        read = found.note, found.figures, self._name_of(sender), doubt, is_edited
        self._rows.append(FileRow(row_id, date, shown, *read, around=found.around))

    def finish(self) -> PickFile:
        return PickFile(f"{self._app} chat", self._rows, self._source.warnings())
