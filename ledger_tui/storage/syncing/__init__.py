"""How changes travel between copies of a group. docs/sync.md describes the format."""
