"""Reading other programs' files into a Book, and writing a Book out.

A file goes `reading` (bytes) → `recognise` (which format) → that format's module → `builder`.
Tables share `decoding`, `delimited`, `workbook`, `table`, `amounts` and `dates`.
"""

from ledger_tui.formats.reading import read_bytes, read_file
from ledger_tui.formats.source import FormatError, ReadOptions
from ledger_tui.formats.writing import EXPORT_FORMATS, render

__all__ = ["EXPORT_FORMATS", "FormatError", "ReadOptions", "read_bytes", "read_file", "render"]
