"""The angles at a junction, and the type that they give it.

Coordinates are pixels from the image's top left corner. x runs right and y down, so a growing
angle turns clockwise.
"""

from collections.abc import Sequence
from math import atan2, dist, pi, sqrt, tau
from typing import Literal, NamedTuple

Point = tuple[float, float]
JunctionType = Literal["L", "arrow", "Y", "T", "multi"]

STRAIGHT = 4.0  # standard deviations of noise within which two lines may be one straight edge


class Box(NamedTuple):
    """A rectangle of pixels."""

    x: int
    y: int
    width: int
    height: int


def bearing(center: Point, end: Point) -> float:
    """The direction from center to end, in radians clockwise from the right."""
    return atan2(end[1] - center[1], end[0] - center[0]) % tau


def turn(center: Point, first: Point, second: Point) -> float:
    """The clockwise angle at center from one line to another, in radians."""
    return (bearing(center, second) - bearing(center, first)) % tau


def clockwise(center: Point, ends: Sequence[Point]) -> list[int]:
    """The indices of a junction's lines, going clockwise and starting after the widest gap."""
    bearings = [bearing(center, end) for end in ends]
    ring = sorted(range(len(ends)), key=bearings.__getitem__)
    gaps = [(bearings[line] - bearings[ring[k - 1]]) % tau for k, line in enumerate(ring)]
    start = gaps.index(max(gaps)) if gaps else 0
    return ring[start:] + ring[:start]


def angle_noise(center: Point, first: Point, second: Point, noise: float) -> float:
    """The standard deviation of a nearly straight angle whose three points are `noise` pixels off."""
    a, b = dist(center, first), dist(center, second)
    return noise * sqrt(1 / a**2 + 1 / b**2 + (1 / a + 1 / b) ** 2)


def bend(center: Point, first: Point, second: Point, noise: float) -> float:
    """How far the clockwise angle from first to second is over 180°, in standard deviations."""
    return (turn(center, first, second) - pi) / angle_noise(center, first, second, noise)


def junction_types(center: Point, ends: Sequence[Point], noise: float) -> tuple[JunctionType, ...]:
    """Every type that a junction may have, the likeliest first. `ends` are in the order of `clockwise`."""
    if len(ends) != 3:
        return ("L",) if len(ends) < 3 else ("multi",)
    first, _, last = ends
    widest = bend(center, last, first, noise)
    bent: JunctionType = "arrow" if widest > 0 else "Y"
    return ("T", bent) if abs(widest) <= STRAIGHT else (bent,)
