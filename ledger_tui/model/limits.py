"""The documented limits. An error for passing one names the limit."""

MAX_WHOLE_UNITS = 10**12
# With six decimals the largest amount still fits SQLite's 64-bit integers.
MAX_DECIMALS = 6
MAX_MEMBERS = 5_000
MAX_ENTRIES = 1_000_000
MAX_BILLS_OF_A_RULE = 20_000
MAX_FILE_BYTES = 100_000_000
MAX_UNPACKED_BYTES = 1_000_000_000
MAX_NAME_LENGTH = 200
MAX_NOTE_LENGTH = 10_000

# Seconds for which a plan is searched, unless someone asks for more.
DEFAULT_TIME_LIMIT = 10.0
