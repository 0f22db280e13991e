"""An entry's optional fields as JSON, for the group file, the parcels and the JSON export alike."""

from collections.abc import Callable, Mapping
from functools import partial
from operator import attrgetter
from typing import Any

from ledger_tui.model.entries.entry import Entry
from ledger_tui.model.untrusted import number_from, of_type

# How each is written, and how it is read and checked. One that is empty is not written.
_CODECS: dict[str, tuple[Callable[[Any], object], Callable[[Any], object]]] = {
    "in_full": (bool, partial(of_type, bool)),
    "basis": ("{:f}".format, number_from),
}
_values = attrgetter(*_CODECS)


def details_to_json(entry: Entry) -> dict[str, object]:
    if not any(values := _values(entry)):
        return {}
    return {key: _CODECS[key][0](each) for key, each in zip(_CODECS, values, strict=True) if each}


def details_from_json(data: Mapping[str, Any]) -> dict[str, Any]:
    """Keyword arguments for Entry, from those of the keys that are details."""
    return {key: read(data[key]) for key, (_, read) in _CODECS.items() if key in data}
