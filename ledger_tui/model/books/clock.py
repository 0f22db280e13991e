"""Vector clocks, which record what a copy had seen when it made a change.

A strand is an unbroken run of changes made in one file, numbered by step. Changes from before
format 3 have no clock, so each author's count as one strand, with the time as the step.
"""

from collections.abc import Mapping
from typing import NamedTuple


class Clock(NamedTuple):
    strand: str
    step: int
    seen: Mapping[str, int] | None
    """For each strand, the step up to which the copy had every change. None before format 3."""

    def saw(self, other: "Clock") -> bool:
        if self.strand == other.strand:
            return self.step >= other.step
        return self.seen is not None and self.seen.get(other.strand, 0) >= other.step

    def is_unaware_of(self, other: "Clock") -> bool:
        """Whether each change was made without the other. False if neither has a clock."""
        if self.seen is None and other.seen is None:
            return False
        return not self.saw(other) and not other.saw(self)
