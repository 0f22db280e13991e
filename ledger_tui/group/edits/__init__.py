"""The changes that a Group offers, by subject.

Each checks its request inside the write transaction, where `now` is what the file holds.
"""
