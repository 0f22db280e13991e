"""The tables of a group file. Each function here works inside its caller's transaction."""
