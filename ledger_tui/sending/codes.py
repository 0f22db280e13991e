"""An instruction's QR code, drawn for a terminal or for a page."""

from itertools import groupby
from typing import NamedTuple

from ledger_tui.sending.ways_to_pay import Instruction

# The light margin that the standard asks for, in modules.
_QUIET_ZONE = 4
_HALF_BLOCKS = {(0, 0): " ", (1, 0): "▀", (0, 1): "▄", (1, 1): "█"}


class CodeDrawing(NamedTuple):
    size: int
    path: str
    """The dark modules, as an SVG path to stroke one unit wide."""


def code_rows(instruction: Instruction) -> list[str]:
    """The code with its quiet zone, two modules to a cell, to be drawn black on white.

    There are no rows if the instruction has no code.
    """
    modules = _modules(instruction)
    modules.append([0] * len(modules))  # A code has an odd number of rows.
    return [
        "".join(_HALF_BLOCKS[pair] for pair in zip(upper, lower, strict=True))
        for upper, lower in zip(modules[::2], modules[1::2], strict=False)
    ]


def code_drawing(instruction: Instruction) -> CodeDrawing:
    modules, strokes = _modules(instruction), []
    for y, row in enumerate(modules):
        runs = [(dark, len(list(run))) for dark, run in groupby(row)]
        moves = "".join(f"h{length}" if dark else f"m{length} 0" for dark, length in runs[:-1])
        strokes.append(f"M0 {y}.5{moves}" if moves else "")
    return CodeDrawing(len(modules), "".join(strokes))


def _modules(instruction: Instruction) -> list[list[int]]:
    if not instruction.code:
        return []
    import segno  # Most commands draw no code.

    # An EPC code must have error level M. Any other takes the lowest, which is the smallest.
    is_epc = instruction.kind == "iban"
    code = segno.make_qr(
        instruction.code, error="M" if is_epc else "L", encoding="utf-8", boost_error=not is_epc
    )
    return [list(row) for row in code.matrix_iter(border=_QUIET_ZONE)]
