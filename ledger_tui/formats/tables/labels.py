"""Header labels: how they compare, and the currency that one may name."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from ledger_tui.formats.tables.cell_currencies import may_be_currency
from ledger_tui.model.text import fold, printable

# For each role that a column can have, its possible labels as `label_key` gives them, best first.
Labels = Mapping[str, Sequence[str]]

_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_UNIT_AT_END = re.compile(
    r"(.{1,40}?)(?:[ _,/]+(?:(?:in|en|em) )?|(?=[$€£¥₹]))([^ _()\[\]]{1,9})", re.IGNORECASE
)
_PREPOSITION = re.compile(r"^(?:in|en|em) ", re.IGNORECASE)


@lru_cache(maxsize=4096)
def label_key(label: str) -> str:
    """A label without case, accents, punctuation, spaces or a remark in brackets."""
    letters = unicodedata.normalize("NFKD", _BRACKETS.sub("", fold(label[:200])))
    return "".join(filter(str.isalnum, letters))


def keys_of(labels: str) -> tuple[str, ...]:
    """The keys of labels that are written one after another, parted by spaces."""
    return tuple(map(label_key, labels.split()))


# The ids of rows come from the columns that these find, so they never change.
DETAIL_LABELS = {
    "date": keys_of("date datum fecha data day when timestamp datetime"),
    "note": keys_of(
        "note notes description memo comment comments what for reason title details purpose item "
        "beschreibung notiz descripcion nota"
    ),
    "category": keys_of("category kategorie categorie categoria"),
    "currency": keys_of("currency currencycode ccy wahrung devise moneda moeda valuta"),
}
# A sheet has its people under these, but a statement its shops.
PLAIN_NAME = frozenset(keys_of("name naam nom nombre nome namn navn"))
_TOTAL_LABELS = frozenset(
    keys_of(
        "total totals grandtotal subtotal sum totalsum summe gesamt gesamtsumme insgesamt totale "
        "totaal totalt somme suma soma summa razem celkem yhteensä toplam итого всего 合計 合计 "
        "总计 總計 합계"
    )
)


def is_total_label(cell: str) -> bool:
    """Whether the cell is a word for a sum, alone or as in "Total spent"."""
    return label_key(cell) in _TOTAL_LABELS or cell[:6].lower() == "total "


def remarks_in(label: str) -> list[str]:
    """What a label has in brackets."""
    remarks = _BRACKETS.findall(unicodedata.normalize("NFKC", label[:200]))
    return [_PREPOSITION.sub("", remark.strip()) for remark in remarks]


def split_unit(label: str) -> tuple[str, str]:
    """The key and the currency of a label such as "Amount (EUR)" or "balance in €"."""
    for remark in remarks_in(label):
        for unit in (remark, *re.split("[ ,;/]+", remark)):
            if may_be_currency(unit, alone=unit == remark):
                return label_key(label), unit
    match = _UNIT_AT_END.fullmatch(label)
    # Outside brackets, "BY" in "PAID BY" and "WHO" in "FOR WHO" must not pass for codes.
    if match and may_be_currency(match[2], alone=match[2].isupper() and not match[1].isupper()):
        return label_key(match[1]), match[2]
    return label_key(label), ""


def keys_without_units(header: Sequence[str]) -> list[str]:
    # "+/-" has no letters to make a key of. It means profit and loss.
    return ["pl" if label in ("+/-", "+-", "±") else split_unit(label)[0] for label in header]


def find_columns(keys: Sequence[str], labels: Labels) -> dict[str, int]:
    """Where each known column is among a header's `keys`."""
    return {
        role: keys.index(best)
        for role, spellings in labels.items()
        if (best := next((each for each in spellings if each in keys), None))
    }


def labelled(keys: Sequence[str], labels: Sequence[str], among: Iterable[int]) -> list[int]:
    """Those of these columns whose key is one of the `labels`, the best label first."""
    found = (column for column in among if keys[column] in labels)
    return sorted(found, key=lambda column: labels.index(keys[column]))


def column_called(header: str, labels: Sequence[str]) -> int | None:
    """The column that the user means by a header, however they spelt it."""
    for form in (printable, fold, label_key):
        forms = [form(label) for label in labels]
        if form(header) and forms.count(form(header)) == 1:
            return forms.index(form(header))
    return None
