"""The tables of a group file.

A group is a set of changes. Each change holds new versions of some keys (an entry, a member's
name, a rule), and each version names those that it replaces. Versions are never altered or
removed, so two copies merge by taking the union. The other tables follow from the versions, or
belong to this copy alone.
"""

import sqlite3

FORMAT_VERSION = 3

# What each version adds. The text of a released version never changes, as its migration runs it.
_VERSION_2 = """
-- This copy's own: the group's id, the shared folder, whether it is archived.
CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE changes (
    number INTEGER PRIMARY KEY,           -- this copy's order, where 0 created the group
    id TEXT NOT NULL UNIQUE,              -- the same in every copy
    time TEXT NOT NULL,                   -- ISO 8601, UTC
    who TEXT NOT NULL,
    summary TEXT NOT NULL,
    source TEXT NOT NULL,                 -- of an import: what its later exports share
    size INTEGER NOT NULL,                -- how many versions it holds
    program TEXT NOT NULL,                -- tells one open app or command from another
    -- 'applied' can be undone, 'undone' can be redone, and 'abandoned' no longer can.
    -- 'note' is an undo or a redo. 'automatic' and 'received' are not on the undo stack.
    state TEXT NOT NULL CHECK (
        state IN ('applied', 'undone', 'abandoned', 'note', 'automatic', 'received')
    ),
    last_step TEXT,                       -- the notes that last undid or redid it
    parcel TEXT                           -- a file of the shared folder that holds it
);
CREATE INDEX changes_by_state ON changes (state);
CREATE INDEX changes_by_parcel ON changes (parcel);
CREATE INDEX imports ON changes (source) WHERE source != '';

CREATE TABLE versions (
    key TEXT NOT NULL,
    change INTEGER NOT NULL REFERENCES changes,
    replaces TEXT NOT NULL,               -- change numbers, parted by spaces
    value,                                -- a row of entries, or JSON, or NULL if deleted
    withdrawn INTEGER NOT NULL,           -- deleted as if it had never been added
    position INTEGER NOT NULL,            -- orders members, and the entries of one day
    restores TEXT NOT NULL,               -- the versions that undoing this one brings back
    role TEXT NOT NULL,                   -- see election.py
    PRIMARY KEY (key, change)
) WITHOUT ROWID;
CREATE INDEX versions_by_change ON versions (change);
CREATE INDEX rivals ON versions (key) WHERE role = 'rival';

-- What a version of an entry says. Only live and position ever change.
CREATE TABLE entries (
    content INTEGER PRIMARY KEY,
    id TEXT NOT NULL,
    position INTEGER NOT NULL,
    live INTEGER NOT NULL,                -- whether it is the version that is shown
    kind TEXT NOT NULL,
    date TEXT NOT NULL,
    currency TEXT NOT NULL,               -- empty for no currency
    decimals INTEGER NOT NULL,            -- of total, and of its rows in parts
    total INTEGER NOT NULL,
    note TEXT NOT NULL,
    category TEXT NOT NULL,
    terms TEXT,                           -- JSON: the split and rate as typed; or 'even'
    search TEXT NOT NULL                  -- its words, folded, for the filter
);
CREATE INDEX entries_in_order ON entries (live, date, position, id);
CREATE INDEX adjustments ON entries (currency) WHERE kind IN ('conversion', 'rounding');

CREATE TABLE parts (
    content INTEGER NOT NULL REFERENCES entries,
    place INTEGER NOT NULL,
    member TEXT NOT NULL,                 -- as entered: merging members alters no entry
    paid INTEGER NOT NULL,
    share INTEGER NOT NULL,
    rounding INTEGER NOT NULL,
    PRIMARY KEY (content, place)
) WITHOUT ROWID;

-- The next three are running totals of the live entries, so that opening replays nothing.
CREATE TABLE currencies (
    code TEXT NOT NULL,
    decimals INTEGER NOT NULL,
    entry_count INTEGER NOT NULL,
    PRIMARY KEY (code, decimals)
) WITHOUT ROWID;

CREATE TABLE balances (
    currency TEXT NOT NULL,
    decimals INTEGER NOT NULL,
    member TEXT NOT NULL,
    amount INTEGER NOT NULL,
    rounding INTEGER NOT NULL,
    entry_count INTEGER NOT NULL,
    PRIMARY KEY (currency, decimals, member)
) WITHOUT ROWID;

CREATE TABLE debts (
    currency TEXT NOT NULL,
    decimals INTEGER NOT NULL,
    one TEXT NOT NULL,
    other TEXT NOT NULL,                  -- one < other
    amount TEXT NOT NULL,                 -- one owes other; as digits, since it can pass 64 bits
    PRIMARY KEY (currency, decimals, one, other)
) WITHOUT ROWID;

-- The plans that this copy has shown. Earlier ones stay, so that an undo can bring them back.
CREATE TABLE plans (
    currency TEXT NOT NULL,
    revision INTEGER NOT NULL,            -- the newest change at the time
    lower_bound INTEGER NOT NULL,
    lines TEXT NOT NULL,                  -- JSON: [circle, sender, receiver, amount]
    PRIMARY KEY (currency, revision)
);

-- The files of the shared folder that have been taken in whole.
CREATE TABLE parcels (name TEXT PRIMARY KEY, stamp TEXT NOT NULL) WITHOUT ROWID;
"""

_VERSION_3 = """
-- JSON: the optional fields of entry_details.py, or NULL if it has none.
ALTER TABLE entries ADD COLUMN details TEXT;

-- A plan that was only shown is worked out again, and an agreed one is a version.
DROP TABLE plans;

-- What each change's copy had seen. See clock.py.
CREATE TABLE clocks (
    change INTEGER PRIMARY KEY REFERENCES changes,
    strand TEXT NOT NULL,
    step INTEGER NOT NULL,
    seen TEXT,                            -- JSON, or NULL for a change from before version 3
    yields INTEGER NOT NULL               -- whether it gives way to other copies' changes
);
CREATE INDEX clocks_in_order ON clocks (strand, step);

-- The rest follows from the versions. First, the step up to which this copy has each strand.
CREATE TABLE strands (strand TEXT PRIMARY KEY, reach INTEGER NOT NULL) WITHOUT ROWID;

-- The entries that are a rule's bills. See bookings.py.
CREATE TABLE bookings (
    content INTEGER PRIMARY KEY REFERENCES entries,
    id TEXT NOT NULL,
    rule TEXT NOT NULL,
    date TEXT NOT NULL,
    reach INTEGER NOT NULL,               -- how many days from it a typed bill may be the same
    -- 'derived' has no version. 'stored' has one, and 'overruled' has one that does not count.
    state TEXT NOT NULL CHECK (state IN ('derived', 'stored', 'overruled')),
    digest TEXT NOT NULL                  -- of a derived one: all that it says
);
CREATE INDEX bookings_by_id ON bookings (id);
CREATE INDEX bookings_by_date ON bookings (date);
CREATE TABLE rule_states (
    id TEXT PRIMARY KEY,
    booked_to TEXT NOT NULL,
    held TEXT NOT NULL                    -- dates, parted by spaces
) WITHOUT ROWID;

-- What may need a question, so that listing the questions scans nothing. See doubts.py.
CREATE TABLE doubts (
    kind TEXT NOT NULL,
    one TEXT NOT NULL,
    other TEXT NOT NULL,
    question TEXT NOT NULL,
    PRIMARY KEY (kind, one, other)
) WITHOUT ROWID;
"""

_ADDED_BY = {2: _VERSION_2, 3: _VERSION_3}


def add_tables(sql: sqlite3.Connection, version: int) -> None:
    # One by one, since executescript would commit the caller's transaction.
    for statement in _ADDED_BY[version].split(";\n"):
        sql.execute(statement)


def create_tables(sql: sqlite3.Connection) -> None:
    for version in _ADDED_BY:
        add_tables(sql, version)
