"""Tables that people make themselves: bills, loans, balances and card games."""
