import pyperclip
import pytest


@pytest.fixture(autouse=True)
def desktop_clipboard(monkeypatch):
    """What was copied, newest last. No test touches the real clipboard."""
    copied = [""]
    monkeypatch.setattr(pyperclip, "copy", copied.append)
    monkeypatch.setattr(pyperclip, "paste", lambda: copied[-1])
    return copied
