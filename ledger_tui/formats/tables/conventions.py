"""A table is taken to spell all its cells by one convention: one decimal mark, one date order."""

from collections.abc import Mapping

from ledger_tui.formats.source import Source
from ledger_tui.model.errors import excerpt


def convention_shown(
    meanings: Mapping[str, Mapping[str, object]],
    lines: Mapping[str, int],
    source: Source,
    clash: str,
) -> tuple[str, str]:
    """The convention that some cell proves, or else the first cell whose meaning depends on it.

    `meanings` has what each cell means under each convention that it is valid with. Two cells that
    prove different ones are refused, in a sentence that ends with `clash`.
    """
    proofs: dict[str, str] = {}
    for text, values in meanings.items():
        if len(values) == 1:
            proofs.setdefault(next(iter(values)), text)
    if len(proofs) > 1:
        first, second = sorted(proofs.values(), key=lines.__getitem__)
        source.place = lines[second]
        where = f"{source.place_word} {lines[first]}"
        raise source.refusal(f"{excerpt(second)} and {excerpt(first)} ({where}) {clash}")
    if proofs:
        return next(iter(proofs)), ""
    return "", next((text for text, values in meanings.items() if len({*values.values()}) > 1), "")
