"""Plans to settle: their lines, how they hold still, and why they are fair."""
