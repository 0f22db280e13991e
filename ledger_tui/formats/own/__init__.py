"""What ledger-tui writes, and how it reads its JSON and CSV back."""
