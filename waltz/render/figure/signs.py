"""The mark of each label. A forced label's mark is solid, and one that could be otherwise is hollow."""

from collections.abc import Sequence
from math import dist

from csp.paint.shapes import Shape, circle, polygon, strokes
from waltz.drawing import Label, Point
from waltz.render import colors

# Outlines in radii of the mark. An arrowhead points along x.
ARROWHEAD = ((1.05, 0.0), (-0.8, 0.72), (-0.42, 0.0), (-0.8, -0.72))
DIAMOND = ((1.05, 0.0), (0.0, 1.05), (-1.05, 0.0), (0.0, -1.05))
MINUS = (((-0.48, 0.0), (0.48, 0.0)),)
PLUS = (*MINUS, ((0.0, -0.48), (0.0, 0.48)))
LETTER_C = (
    (
        *((0.24, -0.26), (0.1, -0.35), (-0.08, -0.35), (-0.24, -0.25), (-0.33, -0.09)),
        *((-0.33, 0.09), (-0.24, 0.25), (-0.08, 0.35), (0.1, 0.35), (0.24, 0.26)),
    ),
)
SIGNS: dict[Label, Sequence[Sequence[Point]]] = {"convex": PLUS, "concave": MINUS, "crack": LETTER_C}

DISC = 0.88  # of the radius, so that a disc looks no heavier than an arrowhead
RIM = 0.3  # of the radius: the white stroke that sets a mark off from ink and from dark grounds


def heading(start: Point, end: Point) -> Point:
    """The unit vector from one point toward another."""
    length = dist(start, end) or 1.0
    return (end[0] - start[0]) / length, (end[1] - start[1]) / length


def midpoint(start: Point, end: Point) -> Point:
    """The point halfway between two."""
    return (start[0] + end[0]) / 2, (start[1] + end[1]) / 2


def mark(label: Label, at: Point, along: Point, radius: float, forced: bool = True) -> list[Shape]:
    """The mark for a line that runs in the direction `along`. Signs stay upright, so that − is never |."""

    def placed(outline: Sequence[Point], dx: float = 1.0, dy: float = 0.0) -> list[Point]:
        return [(at[0] + radius * (x * dx - y * dy), at[1] + radius * (x * dy + y * dx)) for x, y in outline]

    if label == "occluding":
        body = polygon(placed(ARROWHEAD, *along))
    elif label == "occluding-reversed":
        body = polygon(placed(ARROWHEAD, -along[0], -along[1]))
    elif label == "crack":
        body = polygon(placed(DIAMOND))
    else:
        body = circle(at, DISC * radius)
    color = colors.OF_LABEL[label]
    fill, sign = (color, colors.WHITE) if forced else (colors.WHITE, color)
    shapes = [
        Shape(body, stroke=colors.WHITE, width=(RIM + 0.1) * radius),
        Shape(body, fill=fill, stroke=color, width=(0.1 if forced else 0.17) * radius),
    ]
    if label in SIGNS:
        shapes.append(Shape(strokes(map(placed, SIGNS[label])), stroke=sign, width=0.24 * radius))
    return shapes
