"""The app's own dark and light themes."""

from textual.theme import Theme

DARK = Theme(
    name="ledger-dark",
    primary="#5b9dd9",
    secondary="#8a7fd0",
    accent="#e3a857",
    warning="#e3a857",
    error="#ec6a5e",
    success="#4fbf8b",
    foreground="#dde3ea",
    background="#14181f",
    surface="#1c222b",
    panel="#262e3a",
)

LIGHT = Theme(
    name="ledger-light",
    primary="#2468a8",
    secondary="#6252b8",
    accent="#b56a00",
    warning="#b56a00",
    error="#d2382b",
    success="#168a53",
    foreground="#1f2730",
    background="#fbfaf7",
    surface="#f0eee8",
    panel="#e1ded5",
    dark=False,
)
