"""Readers of card statements and chats. They give rows to pick from, and never entries."""
