"""Plans to settle: their lines, their terms, and the plan that a group has agreed."""
