"""Money, members, entries and splits: immutable values and pure functions."""
