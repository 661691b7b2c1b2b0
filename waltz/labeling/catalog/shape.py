"""The shape of a junction: which pairs of its lines are under, at or over 180° apart."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from math import pi, radians
from typing import Self

from waltz.drawing import Drawing, JunctionType
from waltz.drawing.geometry import STRAIGHT, bend, turn

UNDER, LEVEL, OVER = -1, 0, 1

MAX_BEND = radians(15)  # however short two lines are, a bend of more than this was meant


@dataclass(frozen=True)
class Shape:
    """`sides[i][j]` compares the clockwise angle from line i to line j with 180°."""

    sides: tuple[tuple[int, ...], ...]
    exact: bool = True  # if not, a pair that looks straight may be slightly bent

    @classmethod
    def of(cls, lines: int, side: Callable[[int, int], int], exact: bool = True) -> Self:
        """A shape from a function that gives the side of each pair of lines."""
        ring = range(lines)
        return cls(tuple(tuple(UNDER if i == j else side(i, j) for j in ring) for i in ring), exact)

    @classmethod
    def at(cls, bearings: Sequence[int]) -> Self:
        """The shape of lines that leave at these angles, in degrees clockwise."""
        return cls.of(len(bearings), lambda i, j: _sign((bearings[j] - bearings[i]) % 360 - 180))

    def __len__(self) -> int:
        return len(self.sides)

    def part(self, start: int, lines: int) -> Self:
        """The shape of so many neighboring lines, counted clockwise from one of them."""
        ring = [(start + k) % len(self) for k in range(lines)]
        return self.of(lines, lambda i, j: self.sides[ring[i]][ring[j]], self.exact)

    def straight_pairs(self) -> set[tuple[int, int]]:
        """The pairs of lines that continue each other."""
        return {(i, j) for i, j in combinations(range(len(self)), 2) if self.sides[i][j] == LEVEL}

    def fits(self, ideal: Self) -> bool:
        """Whether this junction can be a picture of one with the ideal shape."""
        pairs = combinations(range(len(self)), 2)
        sides = ((self.sides[i][j], ideal.sides[i][j]) for i, j in pairs)
        return all(seen == meant or (seen == LEVEL and not self.exact) for seen, meant in sides)


def _sign(number: float) -> int:
    return (number > 0) - (number < 0)


# A typical junction of each kind, as the bearings of its lines.
BEARINGS = {
    "L": (135, 225),
    "arrow": (30, 90, 150),
    "Y": (330, 90, 210),
    "T": (0, 90, 180),
    "peak": (30, 70, 110, 150),
    "K": (0, 60, 120, 180),
    "psi": (330, 90, 210, 270),
    "X": (330, 30, 150, 210),
}


def shape_of(drawing: Drawing, junction: str, kind: JunctionType) -> Shape:
    """A junction's shape. Its type decides, unless it has four or more lines."""
    if kind != "multi":
        return _TYPICAL[kind]
    center = drawing.points[junction]
    ends = [drawing.points[end] for end in drawing.rings[junction]]

    def side(i: int, j: int) -> int:
        excess = turn(center, ends[i], ends[j]) - pi
        within_noise = abs(bend(center, ends[i], ends[j], drawing.noise)) <= STRAIGHT
        return LEVEL if within_noise and abs(excess) < MAX_BEND else _sign(excess)

    return Shape.of(len(ends), side, exact=False)


_TYPICAL = {kind: Shape.at(bearings) for kind, bearings in BEARINGS.items()}
