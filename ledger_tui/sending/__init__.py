"""Getting a plan to people who have only a phone: how to pay a line, a message, and a page."""

from ledger_tui.sending.chat import message
from ledger_tui.sending.codes import code_rows
from ledger_tui.sending.missing_details import missing_details
from ledger_tui.sending.ways_to_pay import Instruction, instructions
from ledger_tui.sending.web_page import page

__all__ = ["Instruction", "code_rows", "instructions", "message", "missing_details", "page"]
