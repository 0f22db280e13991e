import pytest
from textual import events
from textual._xterm_parser import XTermParser

from ledger_tui.ui.terminal.paste import pieces_of
from ledger_tui.ui.terminal.textual_internals import guard_pastes


def read(chunks):
    guard_pastes()
    parser = XTermParser()
    found = [event for chunk in chunks for event in parser.feed(chunk)]
    texts = ([e.text] if isinstance(e, events.Paste) else e.key for e in found)
    return [each for each in texts if each != [""]]


@pytest.mark.parametrize("text", ["x\x1b[31m\ruu", "\x1b\x1b", "d\x1b", "\x1b[200~d\x1b[20", "é\r"])
def test_a_paste_is_one_text_wherever_the_reads_end(text):
    sent = f"a\x1b[200~{text}\x1b[201~b"
    cuts = [[sent[:at], sent[at:]] for at in range(1, len(sent))]
    for chunks in (*cuts, [sent], list(sent)):
        assert read(chunks) == ["a", [text], "b"]


def test_a_paste_loses_its_colours_and_parts_at_lines_and_cells():
    assert pieces_of("\x1b[31m120\x1b[0m\r\n\r\n350\t\x1b]0;title\x07x\x00\n") == [
        "120",
        "350",
        "x",
    ]
