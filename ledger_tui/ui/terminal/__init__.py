"""Dealing with the terminal and the desktop: key presses, pastes, signals, the clipboard."""
