"""Sugihara's linear program, loosened for drawings made by hand.

Each face is a plane: its nearness to the viewer is ax + by + c. Across an edge, the *lead* is how much
nearer the right face is than the left, and the *crease* is how sharply the surface folds the way that
the label says. Both are linear in the unknown a, b and c:

    convex, concave   crease ≥ 1, and |lead| ≤ tolerance × crease at both ends
    occluding         lead ≥ 0, a quarter of the way in from each end
    crack             the two faces are one plane

Since lead / crease is the distance from a junction to where the two planes really meet, the second
condition lets each edge lie `tolerance` away from its line. Stretching a solid in depth sharpens all
its creases, so asking for 1 rules out only the flat picture. Perspective keeps planes flat, so it needs
no special care.
"""

from collections.abc import Iterator, Mapping, Sequence
from math import dist, inf

from waltz.drawing import Point
from waltz.solid.edges import Edge, leaders

Plane = tuple[float, float, float]  # a, b, c
Row = tuple[float, Plane]  # a lower bound, and what to multiply the right plane less the left one by

FOLD = {"convex": -1, "concave": 1}  # the sign of the lead, just right of the edge
INSET = 0.25  # of an occluding line: at its very ends the two faces may touch
SHORTEST = 4  # tolerances: on a shorter occluding line the inset is lost in the noise


def find_planes(
    edges: Sequence[Edge], points: Mapping[str, Point], tolerance: float
) -> dict[int, Plane] | None:
    """A plane for each face that suits all the edges, or None if there are no such planes."""
    import highspy

    column = plane_numbers(edges)
    unknowns = 3 * (max(column.values(), default=-1) + 1)
    program = highspy.Highs()
    program.setOptionValue("output_flag", False)
    program.setOptionValue("threads", 1)
    program.addVars(unknowns, [-inf] * unknowns, [inf] * unknowns)
    for edge in edges:
        left, right = 3 * column[edge.left], 3 * column[edge.right]
        for least, (a, b, c) in _rows(edge, points[edge.start], points[edge.end], tolerance):
            if left != right:
                columns = [right, right + 1, right + 2, left, left + 1, left + 2]
                program.addRow(least, inf, 6, columns, [a, b, c, -a, -b, -c])
            elif least > 0:  # a plane cannot fold against itself
                return None
    program.run()
    if program.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    values = program.getSolution().col_value
    return {face: (values[3 * k], values[3 * k + 1], values[3 * k + 2]) for face, k in column.items()}


def plane_numbers(edges: Sequence[Edge]) -> dict[int, int]:
    """Number the faces from 0, giving one number to those that only a crack parts."""
    shared = leaders((edge.left, edge.right) for edge in edges if edge.label == "crack")
    numbers: dict[int, int] = {}
    faces = [face for edge in edges for face in (edge.left, edge.right)]
    return {face: numbers.setdefault(shared.get(face, face), len(numbers)) for face in faces}


def _rows(edge: Edge, start: Point, end: Point, tolerance: float) -> Iterator[Row]:
    (x, y), dx, dy, length = start, end[0] - start[0], end[1] - start[1], dist(start, end)
    if edge.label in FOLD:
        a, b = -FOLD[edge.label] * dy / length, FOLD[edge.label] * dx / length
        yield 1, (a, b, 0)
        for x, y in (start, end):
            for sign in (1, -1):
                yield 0, (tolerance * a + sign * x, tolerance * b + sign * y, sign)
    elif edge.label == "occluding" and length >= SHORTEST * tolerance:
        for share in (INSET, 1 - INSET):
            yield 0, (x + share * dx, y + share * dy, 1)
