"""Writing a group out: as a file for another program, or as a plan for the others to pay."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from ledger_tui import sending
from ledger_tui.formats import EXPORT_FORMATS, render
from ledger_tui.group import Group
from ledger_tui.group.edits.plan_edits import require_current
from ledger_tui.model.errors import ConflictError, LedgerError
from ledger_tui.model.limits import DEFAULT_TIME_LIMIT
from ledger_tui.model.settling.settlement import Settlement
from ledger_tui.sending.missing_details import MissingDetails, missing_details
from ledger_tui.storage import is_sqlite, write_whole
from ledger_tui.workflows.settling import OnProgress, divide_time, plan_to_pay

FORMATS = ("html", *EXPORT_FORMATS)
_FORMAT_OF = {
    **dict.fromkeys([".html", ".htm"], "html"),
    **dict.fromkeys([".journal", ".hledger", ".ledger", ".j"], "hledger"),
    ".json": "json",
    ".csv": "csv",
}


class Export(NamedTuple):
    pieces: Iterable[str]
    plans: Sequence[Settlement]
    """Those that it tells people to pay. Only the message and the page have any."""
    missing: MissingDetails


def format_of(path: Path) -> str:
    """The export format that a file's extension names; empty if it names none."""
    return _FORMAT_OF.get(path.suffix.lower(), "")


def file_of(
    group: Group,
    file_format: str,
    shown: Settlement | None = None,
    on_progress: OnProgress | None = None,
) -> Export:
    """`shown` is the plan on screen, which the page must then have."""
    if file_format != "html":
        return Export(render(group.as_book(), file_format), (), MissingDetails([], []))
    plans = plans_to_send(group, shown, on_progress)
    book, now = group.as_book(), group.standing
    for plan in plans:
        require_current(plan, now)
    page = sending.page(book, now, plans, len(group.questions.open()))
    return Export(page, plans, missing_details(now, plans))


def save_text(path: Path, pieces: Iterable[str], *, overwrite: bool = False) -> None:
    """Write a whole file or none. ExistsError for one that is there already."""
    if is_sqlite(path):
        raise LedgerError("That file is a database; an export never replaces one.", "path")
    write_whole(path, (text.encode() for text in pieces), overwrite=overwrite)


def message_of(group: Group, plans: Sequence[Settlement]) -> Export:
    text = sending.message(group.name, group.standing, plans, len(group.questions.open()))
    return Export([text], plans, missing_details(group.standing, plans))


def plans_to_send(
    group: Group, shown: Settlement | None = None, on_progress: OnProgress | None = None
) -> list[Settlement]:
    """A plan for each currency. `shown` is used for its own."""
    plans = []
    for currency, seconds in divide_time(group.standing.in_use, DEFAULT_TIME_LIMIT):
        if shown and shown.currency == currency:
            plans.append(shown)
        elif (agreed := group.plans.agreed(currency)) and agreed.left_out:
            plans.append(agreed)
        else:
            live = group.plans.solver(currency).plan(seconds, on_progress=on_progress)
            plans.append(plan_to_pay(agreed, live))
    return plans


class Agreed(NamedTuple):
    summary: str
    warnings: Sequence[str] = ()


def agree_to(group: Group, export: Export) -> Agreed:
    """Agree the plans that people are being sent. A read-only group can still send its plan."""
    try:
        return Agreed(group.plans.agree(export.plans) if export.plans else "")
    except ConflictError:
        raise
    except LedgerError as error:
        return Agreed("", [f"The plan could not be agreed, so a new bill will change it. {error}"])
