"""Whether flat faces can have a drawing's labels, and if not, which faces are to blame."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from waltz.drawing import BACKGROUND, Drawing, Labeling, Point
from waltz.solid.edges import Edge, components, edges_of
from waltz.solid.planes import find_planes

DEVIATIONS = 5.0  # of the drawing's noise: how far an edge may lie from its line
SLOPPINESS = 0.015  # of the drawing's longer side: even crisp lines are often placed by eye
MOST_LINES = 2_000  # in one connected part: its program takes about a second
MOST_LINES_IN_ALL = 20_000  # some seconds


class Frame(NamedTuple):
    """A drawing's junctions and tolerance, moved and scaled so that its longer side runs from 0 to 1."""

    points: Mapping[str, Point]
    tolerance: float

    @classmethod
    def of(cls, drawing: Drawing) -> "Frame":
        xs, ys = zip(*drawing.points.values(), strict=True)
        left, top, side = min(xs), min(ys), max(max(xs) - min(xs), max(ys) - min(ys))
        points = {name: ((x - left) / side, (y - top) / side) for name, (x, y) in drawing.points.items()}
        return cls(points, max(DEVIATIONS * drawing.noise / side, SLOPPINESS))

    def closes(self, edges: list[Edge]) -> bool:
        return find_planes(edges, self.points, self.tolerance) is not None


def realizable(drawing: Drawing, labeling: Labeling) -> bool | None:
    """Whether some solid has these labels, within the drawing's noise. None if it is too large to test.

    Connected parts are tested apart. They share at most the face that one lies in, and since adding one
    plane to all of a part's planes changes nothing, each part can be fitted to that face.
    """
    if len(labeling) > MOST_LINES_IN_ALL:
        return None
    parts = components(edges_of(drawing, labeling))
    if _unclosed(parts, Frame.of(drawing)):
        return False
    return True if all(len(part) <= MOST_LINES for part in parts) else None


def unclosed_ring(drawing: Drawing, labeling: Labeling) -> tuple[int, ...]:
    """Faces that cannot all be flat and meet as labeled, though any fewer can. Empty if there are none."""
    frame = Frame.of(drawing)
    edges = _unclosed(components(edges_of(drawing, labeling)), frame)

    def fails(faces: list[int]) -> bool:
        kept = {BACKGROUND, *faces}
        return not frame.closes([edge for edge in edges if edge.left in kept and edge.right in kept])

    return tuple(
        _minimal(sorted({face for edge in edges for face in (edge.left, edge.right)} - {BACKGROUND}), fails)
    )


def _unclosed(parts: list[list[Edge]], frame: Frame) -> list[Edge]:
    """The edges of the first part that no solid has, if any."""
    return next((part for part in parts if len(part) <= MOST_LINES and not frame.closes(part)), [])


def _minimal(faces: list[int], fails: Callable[[list[int]], bool]) -> list[int]:
    """Drop every face that the failure does not need: in long runs first, since most are innocent."""
    run = len(faces)
    while run := run // 2:
        for start in reversed(range(0, len(faces), run)):
            if fails(rest := faces[:start] + faces[start + run :]):
                faces = rest
    return faces
