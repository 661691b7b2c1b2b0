"""From a labeled drawing to a mesh of its visible faces."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import dist

import numpy as np
import shapely

from waltz.drawing import Drawing, Labeling, Point
from waltz.drawing.faces import Walk
from waltz.drawing.groups import leaders
from waltz.errors import InputError
from waltz.solid.edges import Edge, edges_of, walks_of
from waltz.solid.grouping import bodies
from waltz.solid.mesh import Facet, Mesh, Vertex
from waltz.solid.patchwork import Array, describe
from waltz.solid.planes import Frame, plane_numbers, planes_exist
from waltz.solid.squaring import square

MOST_FACES = 100  # that touch or hide each other: fitting so many takes about ten seconds
LOOSEST = 0.06  # of a figure's radius: the tolerance of a whole page would let a small figure warp
FLATNESS = (1e4, 300, 10)  # how much more a vertex keeps to its planes than to its junction


def build_mesh(drawing: Drawing, labeling: Labeling) -> Mesh:
    """Lift each figure of a drawing, and cut its faces into triangles."""
    body_of = {face: body for body, faces in enumerate(bodies(drawing, labeling)) for face in faces}
    if not body_of:
        raise InputError("these labels leave no face to lift")
    frame, edges = Frame.of(drawing), edges_of(drawing, labeling)
    vertices: list[Vertex] = []
    facets = []
    for faces, touching in _figures(edges, body_of):
        places = _places(drawing, frame, touching, {face: body_of[face] for face in faces})
        number = {vertex: k for k, vertex in enumerate(dict.fromkeys(places.values()), len(vertices))}
        vertices += number
        for face in faces:
            walks = walks_of(drawing, face)
            index = {name: number[places[name, face]] for walk in walks for name in walk}
            outlines = tuple(tuple(index[name] for name in reversed(walk)) for walk in walks)
            triangles = tuple((index[a], index[b], index[c]) for a, b, c in _triangles(walks, frame.points))
            facets.append(Facet(face, body_of[face], outlines, triangles))
    return Mesh(tuple(vertices), tuple(sorted(facets, key=lambda facet: facet.body)))


def _figures(edges: list[Edge], body_of: Mapping[int, int]) -> Iterator[tuple[list[int], list[Edge]]]:
    """Groups of faces that touch or hide each other, with their edges. Each has a camera of its own."""
    sides = [[face for face in (edge.left, edge.right) if face in body_of] for edge in edges]
    leader = leaders((faces[0], faces[-1]) for faces in sides if faces)
    members, touching = defaultdict(list), defaultdict(list)
    for face in body_of:
        members[leader[face]].append(face)
    for edge, faces in zip(edges, sides, strict=True):
        if faces:
            touching[leader[faces[0]]].append(edge)
    if (most := max(map(len, members.values()))) > MOST_FACES:
        raise InputError(f"a figure has {most:,} faces, and a model can have {MOST_FACES} that touch")
    return ((members[first], touching[first]) for first in members)


def _places(
    drawing: Drawing, frame: Frame, edges: list[Edge], body_of: Mapping[int, int]
) -> dict[tuple[str, int], Vertex]:
    """Where each junction of each face of one figure is in space."""
    flat = {name: np.array(frame.points[name]) for edge in edges for name in (edge.start, edge.end)}
    low, high = np.min(list(flat.values()), axis=0), np.max(list(flat.values()), axis=0)
    center, radius = (low + high) / 2, float(max(high - low)) / 2
    at = {name: tuple((point - center) / radius) for name, point in flat.items()}

    inner = [edge for edge in edges if edge.left in body_of and edge.right in body_of]
    if planes_exist(inner, frame) is False:
        raise InputError("no solid with flat faces has these labels")
    number = plane_numbers(inner) or dict.fromkeys(body_of, 0)  # a lone face has no inner edge
    tolerance = min(frame.tolerance / radius, LOOSEST)
    planes, camera = square(describe(drawing, Frame(at, tolerance), edges, number, body_of))

    places: dict[tuple[str, int], Vertex] = {}
    for name, faces in _fans(edges, body_of):
        point = _meet(at[name], planes[[number[face] for face in faces]], tolerance)
        x, y, z = (camera.axes @ camera.unproject(point) * radius + (*center, 0)).tolist()
        places |= {(name, face): (x, 1 - y, z) for face in faces}
    return places


def _fans(edges: list[Edge], faces: Mapping[int, int]) -> Iterator[tuple[str, list[int]]]:
    """At each junction, the groups of faces that join there: each group shares one vertex."""
    joins = []
    for edge in edges:
        sides = [face for face in (edge.left, edge.right) if face in faces]
        others = sides if edge.label == "occluding" else sides[::-1]
        joins += [((end, a), (end, b)) for end in edge[:2] for a, b in zip(sides, others, strict=True)]
    fans = defaultdict(list)
    for (_, face), leader in leaders(joins).items():
        fans[leader].append(face)
    return ((name, fan) for (name, _), fan in fans.items())


def _meet(junction: Point, planes: Array, tolerance: float) -> Array:
    """The point where planes meet that is nearest to a junction, as x, y and nearness.

    Three planes that nearly share a line meet far along it, so there flatness gives way a little.
    """
    for weight in FLATNESS:
        rows = np.vstack([weight * (planes * (1, 1, 0) - (0, 0, 1)), np.eye(2, 3)])
        point: Array = np.linalg.lstsq(rows, np.concatenate([-weight * planes[:, 2], junction]))[0]
        if dist(point[:2], junction) < tolerance:
            break
    return point


def _triangles(walks: Sequence[Walk], points: Mapping[str, Point]) -> Iterator[Sequence[str]]:
    """A face, which may be concave or have holes, as triangles that run counterclockwise to the viewer."""
    name_at = {points[name]: name for walk in walks for name in walk}
    border, *holes = ([points[name] for name in walk] for walk in walks)
    pieces = shapely.constrained_delaunay_triangles(shapely.make_valid(shapely.Polygon(border, holes)))
    for corners in shapely.get_coordinates(shapely.orient_polygons(pieces, exterior_cw=True)).reshape(
        -1, 4, 2
    ):
        yield [name_at[x, y] for x, y in corners[:3]]
