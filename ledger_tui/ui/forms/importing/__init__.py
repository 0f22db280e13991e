"""Importing in the app: choose a file, answer what it leaves open, see a preview, confirm."""
