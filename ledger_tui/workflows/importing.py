"""Importing a file: read it, see what it would do to a group, and then do that."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import NamedTuple

from ledger_tui.group import Group, library
from ledger_tui.group.importing import ImportPreview
from ledger_tui.model.books.read_options import ReadOptions
from ledger_tui.workflows import opening

Progress = Callable[[float], None]


class Imported(NamedTuple):
    done: ImportPreview
    group_path: Path
    is_new_group: bool


class ImportRequest(NamedTuple):
    """A refused file raises FormatError, whose remedy tells what to change in `options`.

    The steps open the group for themselves, so each can run in a thread. `run` takes them at once.
    """

    path: Path
    into: Group | str
    """An open group, or the name of one, which is created if need be."""
    options: ReadOptions

    def preview(self, progress: Progress | None = None) -> ImportPreview:
        with self._opened() as group:
            return group.imports.preview_file(self.path, self.options, progress)

    def preview_again(self, preview: ImportPreview, *, replace: bool) -> ImportPreview:
        """With `replace`, what an earlier import brought and this file lacks is removed."""
        with self._opened() as group:
            return group.imports.preview(preview.reading, replace=replace)

    def carry_out(self, preview: ImportPreview) -> Imported:
        with self._opened() as group:
            return self._write(group, preview)

    def run(self, progress: Progress | None = None, *, replace: bool = False) -> Imported:
        with nullcontext(self.into) if isinstance(self.into, Group) else self._opened() as group:
            preview = group.imports.preview_file(self.path, self.options, progress, replace=replace)
            return self._write(group, preview)

    def _opened(self) -> AbstractContextManager[Group]:
        if isinstance(self.into, Group):
            return self.into.reopen()
        path = library.find(self.into)
        return opening.visited(path) if path else library.new_group(self.into)

    def _write(self, group: Group, preview: ImportPreview) -> Imported:
        """A new group stays in memory, and gets its file only once all of it is in."""
        is_new = isinstance(self.into, str) and not library.find(self.into)
        done = group.imports.carry_out(preview)
        return Imported(done, library.publish(group) if is_new else group.path, is_new)
