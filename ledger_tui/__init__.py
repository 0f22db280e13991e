"""Keep a group's loans and shared bills, and settle them in the fewest transfers."""

__version__ = "1.2.0"
