"""Measurements. `python -m benchmarks [suite ...]` prints them as Markdown."""
