"""The group file as a file: telling what it is, connecting to it, and writing it whole."""
