import gc

import pyperclip
import pytest


@pytest.fixture(autouse=True)
def desktop_clipboard(monkeypatch):
    """What was copied, newest last. No test touches the real clipboard."""
    copied = [""]
    monkeypatch.setattr(pyperclip, "copy", copied.append)
    monkeypatch.setattr(pyperclip, "paste", lambda: copied[-1])
    return copied


@pytest.fixture(autouse=True, scope="package")
def rare_collections():
    """As in the real app. Collecting at Python's own pace would slow these tests."""
    before = gc.get_threshold()
    gc.set_threshold(200_000)
    yield
    gc.set_threshold(*before)
