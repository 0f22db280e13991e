"""From bytes to rows of text, and from cells to amounts, dates and currencies."""
