"""The desktop's clipboard. It is reached through other programs, so use it from a thread."""

import pyperclip


def copy(text: str) -> bool:
    """Whether the text is now known to be on the clipboard: it could be read back."""
    try:
        pyperclip.copy(text)
        return pyperclip.paste().splitlines() == text.splitlines()
    except (pyperclip.PyperclipException, OSError, ValueError):
        return False
