"""A whole group: where it stands, its history, and the reports made from it."""
