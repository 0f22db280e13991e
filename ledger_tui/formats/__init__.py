"""Reading other programs' files into a Book, and writing a Book out.

A file goes from `reading` (its bytes) through `recognise` (which format) to a reader in `apps/`,
`sheets/` or `own/`. Readers take rows and cells from `tables/`, and make a Book with `building/`.
"""

from ledger_tui.formats.reading import read_bytes, read_file
from ledger_tui.formats.writing import EXPORT_FORMATS, render

__all__ = ["EXPORT_FORMATS", "read_bytes", "read_file", "render"]
