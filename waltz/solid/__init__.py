"""Depth from labels: whether a solid exists, how many there are, and what they look like."""

from waltz.solid.grouping import bodies
from waltz.solid.realize import realizable, unclosed_ring

__all__ = ["bodies", "realizable", "unclosed_ring"]
