"""Reading the members from their keys, with their merges and households."""

import datetime
import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from ledger_tui.model.entries.rule import Rule
from ledger_tui.model.member import Member, combined_pay_to
from ledger_tui.model.text import fold, fold_for_id
from ledger_tui.storage.tables import facts

_Fields = dict[str, Any]
Absences = Mapping[str, tuple[datetime.date, datetime.date]]
"""For each id of someone who has left: that day, and the day on which they came back."""

_KEYS = facts.under(facts.MEMBER)


def read(sql: sqlite3.Connection) -> tuple[dict[str, Member], dict[str, str]]:
    """The members in the order of joining, and a map from each merged id to its member's id."""
    stored = _stored(sql)
    links = [(key, each["merged_into"]) for key, each in stored.items() if "merged_into" in each]
    links += _same_names(stored)
    aliases = _leaders(list(stored), links, {key for key in stored if "merged_into" in stored[key]})

    merged: dict[str, list[_Fields]] = defaultdict(list)
    for key, leader in aliases.items():
        merged[leader].append(stored[key])
    members = {
        key: _member(key, fields, merged.get(key, ()))
        for key, fields in stored.items()
        if key not in aliases
    }
    return _with_households(members, aliases), aliases


def _same_names(stored: Mapping[str, _Fields]) -> list[tuple[str, str]]:
    """The pairs of ids that have the same name, as when two copies each add a Dan."""
    first: dict[str, str] = {}
    links = [(key, first.setdefault(fold_for_id(f["name"]), key)) for key, f in stored.items()]
    return [(one, other) for one, other in links if one != other]


def namesakes(sql: sqlite3.Connection) -> list[tuple[Member, Member]]:
    """The pairs who count as one member only because they have the same name.

    Pairs from before format 3 are left out. The second of each pair is the one to rename.
    """
    stored = _stored(sql)
    links = [(key, each["merged_into"]) for key, each in stored.items() if "merged_into" in each]
    merged, found = _leaders(list(stored), links, dict(links)), []
    for later, first in _same_names(stored):
        keys = [facts.member_key(each, "name") for each in (first, later)]
        is_new = sql.execute(
            "SELECT 1 FROM versions JOIN clocks USING (change)"
            " WHERE key IN (?, ?) AND role = 'shown' AND seen IS NOT NULL",
            keys,
        ).fetchone()
        if is_new and merged.get(first, first) != merged.get(later, later):
            one, other = sorted((first, later), key=lambda key: key not in merged)
            found.append((_member(one, stored[one], ()), _member(other, stored[other], ())))
    return found


def nodes(sql: sqlite3.Connection) -> dict[str, str]:
    """For each id that was merged or is in a household, the id of whoever pays for it."""
    members, aliases = read(sql)
    heads = {key: each.settles_with for key, each in members.items() if each.settles_with}
    return heads | {alias: heads.get(key, key) for alias, key in aliases.items()}


def absences(sql: sqlite3.Connection) -> Absences:
    members, aliases = read(sql)
    stored, found = _stored(sql), {}
    for key, member in members.items():
        left, back = stored[key].get(facts.AWAY, (None, None))
        if member.left and (back or not left):  # Format 2 and imports do not give the day.
            when = sql.execute(
                "SELECT time, source FROM versions JOIN changes ON number = change"
                " WHERE key = ? AND role = 'shown'",
                [facts.member_key(key, "left")],
            ).fetchone()
            left = datetime.date.min if when[1] else datetime.date.fromisoformat(when[0][:10])
        if left and (member.left or back):
            found[key] = left, datetime.date.max if member.left else back
    return found | {alias: found[key] for alias, key in aliases.items() if key in found}


def _stored(sql: sqlite3.Connection) -> dict[str, _Fields]:
    """The fields of each member who exists, in the order of joining."""
    found: dict[str, _Fields] = defaultdict(dict)
    order = []
    for key, value, position in sql.execute(
        f"SELECT key, value, position FROM versions WHERE {_KEYS} AND role = 'shown'"
    ):
        member, field = facts.member_and_field(key)
        if value is not None:
            found[member][field] = facts.read(key, value)
        if field == "name":
            order.append((position, member))
    # Someone who was removed here, but charged in another copy, is listed again.
    needed = {row[0] for row in sql.execute("SELECT member FROM balances WHERE entry_count")}
    needed |= {fields.get("merged_into") for fields in found.values()}
    if any("name" not in found[member] for _, member in order):
        needed.update(member for rule in saved_rules(sql) for member in rule.members)
    for _, member in order:
        if "name" not in found[member] and member in needed:
            found[member]["name"] = _last_name(sql, member)
    return {member: found[member] for _, member in sorted(order) if "name" in found[member]}


def saved_rules(sql: sqlite3.Connection) -> list[Rule]:
    """The rules with the members that they were saved with, whoever has been merged since."""
    rows = sql.execute(
        f"SELECT key, value FROM versions WHERE {facts.under(facts.RULE)}"
        " AND role = 'shown' AND value IS NOT NULL"
    )
    return [facts.read(key, value) for key, value in rows]


def _last_name(sql: sqlite3.Connection, member: str) -> str:
    key = facts.member_key(member, "name")
    (name,) = sql.execute(
        "SELECT value FROM versions JOIN changes ON number = change"
        " WHERE key = ? AND value IS NOT NULL ORDER BY time DESC, id DESC",
        [key],
    ).fetchone()
    return str(facts.read(key, name))


def _member(key: str, own: _Fields, merged: Sequence[_Fields]) -> Member:
    if len(own) == 1 and not merged:
        return Member(own["name"], key)
    same_name = [each for each in merged if "merged_into" not in each]
    fields = {name: value for each in (*same_name, own) for name, value in each.items()}
    names = {fold(each["name"]): each["name"] for each in merged}
    names.pop(fold(own["name"]), None)
    return Member(
        own["name"],
        key,
        all(each.get("left") for each in (own, *same_name)),
        fields.get("weight", Decimal(1)),
        fields.get("settles_with", ""),
        combined_pay_to(*same_name, own),
        tuple(sorted(names.values())),
    )


def _with_households(members: dict[str, Member], aliases: Mapping[str, str]) -> dict[str, Member]:
    """Point each member of a household directly at its head. Two copies can make a chain."""
    links = [
        (key, aliases.get(member.settles_with, member.settles_with))
        for key, member in members.items()
        if member.settles_with
    ]
    if not links:
        return members
    heads = _leaders(list(members), links, {key for key, _ in links})
    return {key: replace(each, settles_with=heads.get(key, "")) for key, each in members.items()}


def _leaders(
    order: Sequence[str], links: Iterable[tuple[str, str]], followers: Collection[str]
) -> dict[str, str]:
    """Group the ids that `links` connect, and map each to its group's leader.

    The leader is the first in `order` who is not among the `followers`.
    """
    links = [(one, other) for one, other in links if one != other]
    if not links:
        return {}
    rank = {key: (key in followers, place) for place, key in enumerate(order)}
    above: dict[str, str] = {}

    def leader(key: str) -> str:
        while key in above:
            key = above[key]
        return key

    for one, other in links:
        if other in rank:
            first, second = sorted((leader(one), leader(other)), key=rank.__getitem__)
            if first != second:
                above[second] = first
    return {key: leader(key) for key in order if key in above}


def former_names(sql: sqlite3.Connection) -> list[tuple[str, str]]:
    """Every name that each member id has had, the oldest first."""
    rows = sql.execute(
        f"SELECT key, value FROM versions JOIN changes ON number = change WHERE {_KEYS}"
        " AND key LIKE '%/name' AND value IS NOT NULL AND state NOT IN ('undone', 'abandoned')"
        " ORDER BY change"
    )
    return [(facts.member_and_field(key)[0], facts.read(key, value)) for key, value in rows]


def known_ids(sql: sqlite3.Connection) -> set[str]:
    """Every member id that has ever had a name."""
    rows = sql.execute(
        f"SELECT key FROM versions WHERE {_KEYS} AND key LIKE '%/name' AND value IS NOT NULL"
    )
    return {facts.member_and_field(key)[0] for (key,) in rows}
