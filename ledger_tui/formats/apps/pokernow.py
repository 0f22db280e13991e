"""PokerNow's ledger of one game: a row for each time that a player sat down, newest first."""

import datetime
from typing import NamedTuple

from ledger_tui.formats.building.builder import Builder, RowHeading
from ledger_tui.formats.building.net_entries import Nets
from ledger_tui.formats.source import LEFT_OUT_AS_TOTAL
from ledger_tui.formats.tables.cell_amounts import Amounts
from ledger_tui.formats.tables.cell_currencies import fine_text
from ledger_tui.formats.tables.cell_dates import Dates
from ledger_tui.formats.tables.labels import is_total_label, label_key
from ledger_tui.formats.tables.table import CellTable, cell_at
from ledger_tui.model.books.book import Reading
from ledger_tui.model.books.findings import SetOption
from ledger_tui.model.books.read_options import UNIT
from ledger_tui.model.entries.entry import Kind
from ledger_tui.model.errors import LedgerError, excerpt
from ledger_tui.model.text import fold

_LABELS = {
    "nickname": ("playernickname",),
    "id": ("playerid",),
    "time": ("sessionstartat", "sessionendat"),
    "buy-in": ("buyin",),
    "net": ("net",),
}


class _Sitting(NamedTuple):
    nickname: str
    player_id: str
    time: str
    date: datetime.date | None
    buy_in: int
    net: int


def matches(header: list[str], _below: list[str]) -> bool:
    return {"playernickname", "net"} <= set(map(label_key, header))


def read(table: CellTable) -> Reading:
    source = table.source
    builder = Builder(source, "PokerNow ledger")
    sittings, code = _sittings(table, builder)
    divisor = _divisor(sittings, table)
    members = _members(sittings, builder)
    game, as_written = Nets(), Nets()
    for nickname, _, _, _, buy_in, net in sittings:
        game.add(members[fold(nickname)], net // divisor, buy_in // divisor)
        as_written.add(members[fold(nickname)], net)
    date = min((sitting.date for sitting in sittings if sitting.date), default=None)
    # The id does not depend on the unit, so a second try with the other one adds nothing.
    entry_id = builder.entry_id("pokernow", date, *as_written.meaning())
    game.absorb("The players' results", code, builder, members)
    if parts := game.parts():
        builder.add(Kind.GAME, RowHeading(entry_id, date, code, "Poker"), parts)
    return builder.finish()


def _sittings(table: CellTable, builder: Builder) -> tuple[list[_Sitting], str]:
    """The rows, newest first, and their currency."""
    columns = table.columns(_LABELS)
    amounts = Amounts.of(table, [columns[key] for key in ("net", "buy-in") if key in columns])
    times = table.cells(columns.get("time"))
    dates = Dates(table.source, times, table.where("", [columns.get("time", 0)]))
    sittings = []
    for cells in table.each(until=0.8, complete=True):
        nickname, player_id, time, buy_in, net = (cell_at(cells, columns.get(k)) for k in _LABELS)
        if not player_id and not time and (not nickname or is_total_label(nickname)):
            table.source.warn(LEFT_OUT_AS_TOTAL)
        elif not fold(nickname or player_id):
            raise LedgerError("The player is missing. Fill in “player_nickname”.")
        else:
            date = dates.read(time) if time else None
            numbers = amounts.fine(buy_in or "0"), amounts.fine(net)
            sittings.append(_Sitting(nickname or player_id, player_id, time, date, *numbers))
    if len(times) > 1 and list(times) == sorted(times):
        sittings.reverse()
    codes = {builder.currencies.code(sign) for sign in amounts.signs}
    if len(codes) > 1:
        raise LedgerError("The amounts of one game must be in one currency.")
    return sittings, codes.pop() if codes else builder.currencies.default.code


def _divisor(sittings: list[_Sitting], table: CellTable) -> int:
    unit = table.source.options.unit
    if unit is None:
        example = max((abs(sitting.net) for sitting in sittings), default=0)
        raise table.source.refusal(
            "A PokerNow ledger does not say whether it counts cents: its largest result is "
            f"{fine_text(example // 100)} in cents, or {fine_text(example)} in whole units.",
            SetOption(UNIT, "To say which"),
        )
    if unit == "cents" and any(each.net % 100 or each.buy_in % 100 for each in sittings):
        remedy = SetOption(UNIT, "To read them as they stand", ("whole",))
        raise table.source.refusal("These amounts are not cents.", remedy)
    return 100 if unit == "cents" else 1


def _members(sittings: list[_Sitting], builder: Builder) -> dict[str, str]:
    """The member for each folded nickname. Rows that share an id or a nickname are one player."""
    nicknames_of: dict[str, list[str]] = {}
    ids_of: dict[str, list[str]] = {}
    for nickname, player_id, *_ in sittings:
        if player_id:
            nicknames_of.setdefault(player_id, []).append(nickname)
            ids_of.setdefault(fold(nickname), []).append(player_id)
    members: dict[str, str] = {}
    for newest, *_ in sittings:
        waiting = [newest]
        while waiting:
            nickname = waiting.pop()
            if (key := fold(nickname)) in members:
                continue
            members[key] = builder.roster.named(newest)
            if nickname != newest:
                builder.source.warn(
                    f"{excerpt(nickname)} shares a player id with {excerpt(newest)}, "
                    "and counts as them."
                )
            for player_id in ids_of.get(key, ()):
                waiting += nicknames_of.pop(player_id, ())
    return members
