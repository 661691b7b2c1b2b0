"""The regions that a drawing's lines cut the plane into."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from waltz.drawing.geometry import Point

Walk = tuple[str, ...]  # the junctions around a region, which lies on the walker's right

BACKGROUND = 0  # the index of the unbounded region


@dataclass(frozen=True)
class Face:
    """A region. Its border runs clockwise and its holes the other way; the background has no border."""

    border: Walk
    holes: tuple[Walk, ...] = ()


@dataclass(frozen=True)
class Faces:
    """All regions, the background first, and the index of the one on the right of each directed line."""

    regions: tuple[Face, ...]
    right_of: Mapping[tuple[str, str], int]


def steps(walk: Walk) -> Iterator[tuple[str, str]]:
    """The directed lines along a closed walk."""
    return zip(walk, walk[1:] + walk[:1], strict=True)


def area(walk: Walk, points: Mapping[str, Point]) -> float:
    """The area that a walk encloses, positive if it runs clockwise."""
    return sum(points[a][0] * points[b][1] - points[b][0] * points[a][1] for a, b in steps(walk)) / 2


def find_faces(rings: Mapping[str, Sequence[str]], points: Mapping[str, Point]) -> Faces:
    """The faces of a plane graph, from each junction's neighbors in clockwise order."""
    borders: list[Walk] = []
    outlines: list[Walk] = []  # one for each connected component
    for walk in _walks(rings):
        (borders if area(walk, points) > 0 else outlines).append(walk)
    holes: list[list[Walk]] = [[] for _ in range(len(borders) + 1)]
    for outline, face in zip(outlines, _enclosing(outlines, borders, points), strict=True):
        holes[face].append(outline)
    regions = tuple(Face(border, tuple(inner)) for border, inner in zip([(), *borders], holes, strict=True))
    right_of = {
        step: index
        for index, face in enumerate(regions)
        for walk in (face.border, *face.holes)
        for step in steps(walk)
    }
    return Faces(regions, right_of)


def _walks(rings: Mapping[str, Sequence[str]]) -> Iterator[Walk]:
    """Follow every directed line once, taking the sharpest right turn at each junction."""
    onward = {(a, b): (b, ring[k - 1]) for b, ring in rings.items() for k, a in enumerate(ring)}
    for step in list(onward):
        walk = []
        while step in onward:
            walk.append(step[0])
            step = onward.pop(step)
        if walk:
            yield tuple(walk)


def _enclosing(outlines: Sequence[Walk], borders: Sequence[Walk], points: Mapping[str, Point]) -> list[int]:
    """For each component, the index of the smallest face that it lies inside."""
    faces = [BACKGROUND] * len(outlines)
    if len(outlines) > 1 and borders:
        import shapely

        polygons = [shapely.Polygon([points[name] for name in border]) for border in borders]
        corners = [shapely.Point(points[outline[0]]) for outline in outlines]
        inside = shapely.STRtree(corners).query(polygons, predicate="contains").T.tolist()
        for border, outline in sorted(inside, key=lambda pair: -polygons[pair[0]].area):
            faces[outline] = border + 1
    return faces
