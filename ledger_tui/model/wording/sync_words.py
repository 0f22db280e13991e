"""What is said about a shared group, and about what a sync brought."""

from collections.abc import Mapping, Sequence

from ledger_tui.model.books.change import Change
from ledger_tui.model.text import counted, printable
from ledger_tui.model.wording.sentences import listing

WHO_CAN_READ = "Whoever can read the folder can read the ledger."


def arrivals(changes: Sequence[Change]) -> str:
    """`From Ben: …`, for one change or several. The newest comes last."""
    who = listing([*dict.fromkeys(each.author.who or "another copy" for each in changes)])
    earlier = f", and {counted(len(changes) - 1, 'earlier change')}" if changes[1:] else ""
    return f"From {who}: {changes[-1].summary}{earlier}"


def skipped_files(reasons: Mapping[str, str]) -> str:
    """`reasons` has, by file name, the words that follow it."""
    name, reason = next(iter(reasons.items()))
    more = f" So will {counted(len(reasons) - 1, 'more file')}." if len(reasons) > 1 else ""
    return f"{printable(name)} {reason}. It is skipped, and will be tried again.{more}"
