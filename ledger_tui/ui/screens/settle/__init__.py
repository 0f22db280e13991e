"""The settle screen. `screen` has its keys, and `search` works in the background."""
