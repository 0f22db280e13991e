"""Picking bills from a card statement or a chat. `review` is what the app and the shell call."""
