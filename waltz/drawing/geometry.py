"""The angles at a junction, and the type that they give it.

Coordinates are pixels from the image's top left corner. x runs right and y down, so a growing
angle turns clockwise.
"""

from collections.abc import Iterable, Mapping, Sequence
from math import atan2, dist, pi, radians, sqrt, tau
from typing import Literal, NamedTuple

Point = tuple[float, float]
Line = tuple[str, str]  # the ids of its two junctions
JunctionType = Literal["L", "arrow", "Y", "T", "multi"]

DEVIATIONS = 3  # of noise, within which two lines are one straight edge
DEAD = 0.5  # standard deviations of noise: a bar that bends less is a clearly drawn T
SURELY_BENT = radians(17)  # however short two lines are, a bend of this much was meant
EXACT = 1e-9  # radians: rounding alone bends a line by less
DOUBT = 2.0  # within this factor of the divide between straight and bent, a junction may be either
RULED, FREEHAND = (
    radians(5.5),
    radians(15),
)  # the slack of lines in an image: the slightest bend that is meant

PIXEL = 1.0  # the standard deviation of coordinates that are a pixel or two off
SHORT = 15  # a graph whose median line is shorter than this has other units than pixels
SHAKE = 0.003  # of the drawing's longer side: the noise of corners placed by eye, in any units
MOST_SHAKE = 0.03  # of the median line: a page of many figures is no shakier than one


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


def opening(center: Point, first: Point, second: Point, noise: float, slack: float = 0) -> float:
    """How far the clockwise angle from first to second is over 180°. Between -1 and 1 it is straight.

    `noise` is how far off each point may be, and `slack` the bend in radians that is never meant.
    """
    excess = turn(center, first, second) - pi
    least = max(DEVIATIONS * angle_noise(center, first, second, noise), slack, EXACT)
    return excess / min(least, SURELY_BENT)


def is_straight(center: Point, first: Point, second: Point, noise: float, slack: float = 0) -> bool:
    """Whether two lines that meet at center are one straight edge."""
    return abs(opening(center, first, second, noise, slack)) < 1


def is_dead_straight(center: Point, first: Point, second: Point, noise: float) -> bool:
    """Whether two lines bend so little that no other reading is worth a try."""
    limit = min(DEAD * angle_noise(center, first, second, noise), RULED / DOUBT)
    return abs(turn(center, first, second) - pi) <= limit


def junction_types(
    center: Point, ends: Sequence[Point], noise: float, slack: float = 0
) -> tuple[JunctionType, ...]:
    """Every type that a junction may have, the likeliest first. `ends` are in the order of `clockwise`."""
    if len(ends) != 3:
        return ("L",) if len(ends) < 3 else ("multi",)
    gap = opening(center, ends[2], ends[0], noise, slack)
    bent: JunctionType = "arrow" if gap > 0 else "Y"
    if abs(gap) < 1:
        return ("T", bent) if abs(turn(center, ends[2], ends[0]) - pi) >= slack / DOUBT else ("T",)
    return (bent, "T") if abs(gap) < DOUBT else (bent,)


def extent(points: Iterable[Point]) -> float:
    """The longer side of the box around some points."""
    return max((max(axis) - min(axis) for axis in zip(*points, strict=True)), default=0)


def least_noise(points: Mapping[str, Point], lines: Sequence[Line]) -> float:
    """The noise of corners that were placed by eye, in whatever unit they have."""
    if not lines:
        return PIXEL
    median = sorted([dist(points[a], points[b]) for a, b in lines])[len(lines) // 2]
    return max(PIXEL if median >= SHORT else 0, min(SHAKE * extent(points.values()), MOST_SHAKE * median))
