"""The main screen. `screen` has its keys, and `dashboard` arranges its panels."""
