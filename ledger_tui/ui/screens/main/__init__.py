"""The main screen. `main_screen` has its keys, and `dashboard` arranges its panels."""
