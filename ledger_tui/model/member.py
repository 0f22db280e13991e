"""A person in a group."""

import os
from dataclasses import dataclass, field


def new_id() -> str:
    """A random id, so that two copies of a group never give one id to different things."""
    return os.urandom(8).hex()


@dataclass(frozen=True, slots=True)
class Member:
    name: str
    id: str = field(default_factory=new_id)
    left: bool = False
