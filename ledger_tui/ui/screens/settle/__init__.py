"""The settle screen. `settle_screen` says which parts it has."""
