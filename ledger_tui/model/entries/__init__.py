"""What a group records: entries, how they are split, and the rules that repeat them."""
