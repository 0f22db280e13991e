"""The tables of a group file, and the steps from each format version to the next."""

from collections.abc import Mapping, Sequence

APPLICATION_ID = int.from_bytes(b"LTUI")
FORMAT_VERSION = 1

# MIGRATIONS[n] holds the statements that turn version n into version n + 1.
MIGRATIONS: Mapping[int, Sequence[str]] = {}

SCHEMA = """
CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE currencies (
    code TEXT PRIMARY KEY,                -- empty for no currency
    decimals INTEGER NOT NULL,            -- of its rows in balances and debts
    entry_count INTEGER NOT NULL DEFAULT 0
) WITHOUT ROWID;

CREATE TABLE members (
    position INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    name TEXT NOT NULL,
    status TEXT NOT NULL CHECK (status IN ('current', 'left', 'removed'))
);

CREATE TABLE changes (
    number INTEGER PRIMARY KEY,
    time TEXT NOT NULL,                   -- ISO 8601, UTC
    author TEXT NOT NULL,
    summary TEXT NOT NULL,
    -- 'undone' can be redone and 'abandoned' no longer can; 'note' logs an undo or a redo.
    state TEXT NOT NULL CHECK (state IN ('applied', 'undone', 'abandoned', 'note')),
    details TEXT                          -- JSON: members and currencies, before and after
);
CREATE INDEX changes_by_state ON changes (state);

-- One row for each version of an entry. Its contents never change and it is never deleted.
CREATE TABLE entries (
    version INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    position INTEGER NOT NULL,            -- order within a day, the same in every version
    live INTEGER NOT NULL,
    added_by INTEGER NOT NULL REFERENCES changes,
    removed_by INTEGER REFERENCES changes,
    kind TEXT NOT NULL,
    date TEXT NOT NULL,
    currency TEXT NOT NULL,
    decimals INTEGER NOT NULL,            -- of total, and of its rows in parts
    total INTEGER NOT NULL,
    note TEXT NOT NULL,
    category TEXT NOT NULL,
    terms TEXT,                           -- JSON: the split and rate as typed
    search TEXT NOT NULL                  -- folded text that the filter looks through
);
CREATE INDEX entries_in_order ON entries (live, date, position);
CREATE INDEX entries_by_id ON entries (id);
CREATE INDEX entries_added ON entries (added_by);
CREATE INDEX entries_removed ON entries (removed_by) WHERE removed_by IS NOT NULL;

CREATE TABLE parts (
    version INTEGER NOT NULL REFERENCES entries,
    place INTEGER NOT NULL,
    member TEXT NOT NULL REFERENCES members (id),
    paid INTEGER NOT NULL,
    share INTEGER NOT NULL,
    rounding INTEGER NOT NULL,
    PRIMARY KEY (version, place)
) WITHOUT ROWID;

-- balances and debts are running totals of the live entries, so that opening replays nothing.
CREATE TABLE balances (
    currency TEXT NOT NULL,
    member TEXT NOT NULL,
    amount INTEGER NOT NULL,
    rounding INTEGER NOT NULL,
    PRIMARY KEY (currency, member)
) WITHOUT ROWID;

CREATE TABLE debts (
    currency TEXT NOT NULL,
    one TEXT NOT NULL,
    other TEXT NOT NULL,                  -- one < other
    amount TEXT NOT NULL,                 -- one owes other; as digits, since it can pass 64 bits
    PRIMARY KEY (currency, one, other)
) WITHOUT ROWID;

CREATE TABLE plans (
    currency TEXT PRIMARY KEY,
    lower_bound INTEGER NOT NULL,
    lines TEXT NOT NULL                   -- JSON: [circle, sender, receiver, amount]
) WITHOUT ROWID;
"""
