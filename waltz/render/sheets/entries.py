"""A catalog entry as a little picture: a junction's lines, each with its mark."""

from collections.abc import Sequence
from itertools import accumulate, combinations, pairwise
from math import atan2, cos, dist, radians, sin, tau

from csp.paint.shapes import Shape, circle, strokes
from waltz.drawing import Label, Point
from waltz.render import colors
from waltz.render.figure.signs import mark

# In sides of the square that the picture fills.
LEAST_MARK = 0.1
LONGEST = 0.56  # of a junction's lines
FILL = 0.88  # how much of the square the picture takes
PEN = 0.05

LEAST_GAP = radians(52)  # between two lines, for their marks to fit side by side
WIDEST_FAN = radians(150)  # opened further, an arrow would look like a T


def junction_picture(ways: Sequence[Point], labels: Sequence[Label], radius: float = 0.155) -> list[Shape]:
    """A junction whose lines leave in the directions `ways`, clockwise, in the unit square at the origin."""
    ways = _opened(ways)
    xs, ys = zip((0.0, 0.0), *ways, strict=True)
    length = min(LONGEST, (FILL - 2 * radius) / max(max(xs) - min(xs), max(ys) - min(ys)))
    x, y = center = -length * (min(xs) + max(xs)) / 2, -length * (min(ys) + max(ys)) / 2
    seats = [(x + length * dx, y + length * dy) for dx, dy in ways]
    radius = max(LEAST_MARK, min(radius, *(0.54 * dist(a, b) for a, b in combinations(seats, 2))))
    arms = strokes([center, seat] for seat in seats)
    shapes = [
        Shape(arms, stroke=colors.INK, width=0.27 * radius),
        Shape(circle(center, 0.3 * radius), fill=colors.INK),
    ]
    for label, seat, way in zip(labels, seats, ways, strict=True):
        shapes += mark(label, seat, way, radius)[1:]
    return shapes


def _opened(ways: Sequence[Point]) -> list[Point]:
    """The same fan of lines, facing the same way, with its narrowest gaps widened."""
    bearings = [atan2(y, x) for x, y in ways]
    gaps = [(second - first) % tau for first, second in pairwise(bearings)]
    wanted = [max(gap, LEAST_GAP) for gap in gaps]
    span = min(sum(wanted), max(sum(gaps), WIDEST_FAN))
    start = bearings[0] - (span - sum(gaps)) / 2
    angles = accumulate((gap * span / sum(wanted) for gap in wanted), initial=start)
    return [(cos(angle), sin(angle)) for angle in angles]


def line_picture(way: Point, label: Label) -> list[Shape]:
    """One line with its mark, across the unit square around the origin."""
    dx, dy = 0.42 * way[0], 0.42 * way[1]
    return [
        Shape(strokes([[(-dx, -dy), (dx, dy)]]), stroke=colors.INK, width=PEN),
        *mark(label, (0, 0), way, 0.24),
    ]
