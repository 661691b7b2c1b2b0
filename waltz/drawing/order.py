"""The order in which junctions are numbered."""

from collections.abc import Sequence

from waltz.drawing.geometry import Point

LEVEL = 0.02  # of the drawing's longer side: junctions this close in height read as one row


def reading_order(points: Sequence[Point]) -> list[int]:
    """The points' indices from top to bottom, and nearly level ones from left to right."""
    if not points:
        return []
    level = LEVEL * max(max(axis) - min(axis) for axis in zip(*points, strict=True))
    rows: list[list[int]] = []
    for index in sorted(range(len(points)), key=lambda k: points[k][1]):
        if not rows or points[index][1] - points[rows[-1][0]][1] > level:
            rows.append([])
        rows[-1].append(index)
    return [index for row in rows for index in sorted(row, key=points.__getitem__)]
