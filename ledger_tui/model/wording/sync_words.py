"""What is said about a synced group, and about what a sync brought."""

from collections.abc import Collection, Mapping, Sequence

from ledger_tui.model.books.change import Change
from ledger_tui.model.text import counted, printable
from ledger_tui.model.wording.sentences import listing

WHO_CAN_READ = "Whoever can read the folder can read the ledger."
_MOST_NAMED = 3


def arrivals(changes: Sequence[Change], altering: Collection[int] = ()) -> str:
    """`From Ben: …`. Edits and deletions are named first, as they are the easiest to miss."""
    who = listing([*dict.fromkeys(each.author.who or "another copy" for each in changes)])
    named = [each for each in changes if each.number in altering][-_MOST_NAMED:] or changes[-1:]
    rest = len(changes) - len(named)
    others = f", and {counted(rest, 'other change')}" if rest else ""
    return f"From {who}: {'; '.join(each.summary for each in named)}{others}"


def skipped_files(reasons: Mapping[str, str]) -> str:
    """The warning about skipped parcels. `reasons` gives the cause for each file name."""
    name, reason = next(iter(reasons.items()))
    more = f" So will {counted(len(reasons) - 1, 'more file')}." if len(reasons) > 1 else ""
    return f"{printable(name)} {reason}. It is skipped, and will be tried again.{more}"
