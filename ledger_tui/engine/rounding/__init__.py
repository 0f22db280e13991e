"""Round amounts: the fewest transfers when each debt may go to either neighbouring multiple.

This is for the project's own use, and no part of the engine's public interface. Importing it is
cheap: numpy loads only for a large group.
"""

from .best import RoundedPlan
from .rounded_query import find_rounded_plan, round_for_treasurer

__all__ = ["RoundedPlan", "find_rounded_plan", "round_for_treasurer"]
