"""Picking bills from a statement or a chat: the review screen, and the forms that it opens."""
