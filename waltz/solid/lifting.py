"""From a labeled drawing to a mesh of its visible faces."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from math import pi

import numpy as np
import shapely

from waltz.drawing import Drawing, Labeling, Point
from waltz.drawing.faces import Walk
from waltz.drawing.geometry import turn
from waltz.errors import InputError
from waltz.solid.edges import Edge, edges_of, leaders
from waltz.solid.grouping import bodies
from waltz.solid.mesh import Facet, Mesh, Vertex
from waltz.solid.planes import FOLD, INSET, find_planes, plane_numbers
from waltz.solid.realize import Frame
from waltz.solid.squaring import Array, Figure, Seams, square

MOST_FACES = 100  # that touch or hide each other: fitting so many takes about a minute
BENT = 0.15  # radians: a face's border that turns by less runs straight on
GAP = 0.2  # of the figure's radius: room for the hidden back of a body in front of another
FLAT = 1e4  # how much more a vertex must keep to its planes than to its junction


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
            walks = _walks(drawing, face)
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
    names = list(dict.fromkeys(name for edge in edges for name in (edge.start, edge.end)))
    flat = np.array([frame.points[name] for name in names])
    center, radius = (flat.min(axis=0) + flat.max(axis=0)) / 2, float(np.ptp(flat, axis=0).max()) / 2
    local = Frame(
        dict(zip(names, ((flat - center) / radius).tolist(), strict=True)), frame.tolerance / radius
    )
    inner = [edge for edge in edges if edge.left in body_of and edge.right in body_of]
    start = find_planes(inner, *local)
    if start is None:
        raise InputError("no solid with flat faces has these labels")
    plane = plane_numbers(inner) or dict.fromkeys(body_of, 0)
    first = {number: start.get(face, (0, 0, 0)) for face, number in plane.items()}
    planes, camera = square(_describe(drawing, local, edges, plane, body_of), list(first.values()))

    places: dict[tuple[str, int], Vertex] = {}
    for name, faces in _fans(edges, body_of):
        x, y, z = (
            camera.unproject(_meet(local.points[name], planes[[plane[face] for face in faces]])) * radius
        )
        vertex = (float(x + center[0]), float(1 - y - center[1]), float(z))
        places |= {(name, face): vertex for face in faces}
    return places


def _describe(
    drawing: Drawing, frame: Frame, edges: list[Edge], plane: Mapping[int, int], body_of: Mapping[int, int]
) -> Figure:
    at = {name: np.array([x, y, 1]) for name, (x, y) in frame.points.items()}

    def seams(chosen: list[Edge], inset: float) -> Seams:
        ends = np.reshape([(at[edge.start], at[edge.end]) for edge in chosen], (-1, 2, 3))
        along = ends[:, 1] - ends[:, 0]
        signs = np.array([FOLD.get(edge.label, 0) for edge in chosen]) / np.linalg.norm(along, axis=1)
        left, right = np.array([(plane[e.left], plane[e.right]) for e in chosen], int).reshape(-1, 2).T
        return Seams(
            left, right, ends + inset * (ends[:, ::-1] - ends), np.cross((0, 0, 1), along) * signs[:, None]
        )

    inner = [edge for edge in edges if edge.left in plane and edge.right in plane]
    folds = [edge for edge in inner if edge.label in FOLD]
    overlaps = [
        edge
        for edge in inner
        if edge.label == "occluding" and np.linalg.norm(at[edge.end] - at[edge.start]) >= frame.tolerance
    ]
    corners = list(_corners(drawing, edges, plane))
    member = {number: face for face, number in plane.items()}
    return Figure(
        seams(folds, 0),
        seams(overlaps, INSET),
        np.array([GAP * (body_of[edge.left] != body_of[edge.right]) for edge in overlaps]),
        np.reshape([[at[name] for name in names] for _, names in corners], (-1, 3, 3)),
        np.array([plane[face] for face, _ in corners], int),
        np.array(
            [np.mean([at[name] for name in _walks(drawing, face)[0]], axis=0) for face in member.values()]
        ),
        frame.tolerance,
    )


def _corners(drawing: Drawing, edges: list[Edge], faces: Mapping[int, int]) -> Iterator[tuple[int, Walk]]:
    """Each face's true corners, as three junctions. The outline of what hides it makes none."""
    hidden = {(edge.end, edge.start) for edge in edges if edge.label == "occluding"}
    at = drawing.points
    for face in faces:
        for walk in _walks(drawing, face):
            for a, b, c in zip(walk, walk[1:] + walk[:1], walk[2:] + walk[:2], strict=True):
                if hidden.isdisjoint([(a, b), (b, c)]) and abs(turn(at[b], at[a], at[c]) - pi) > BENT:
                    yield face, (a, b, c)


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


def _meet(junction: Point, planes: Array) -> Array:
    """The point where planes meet that is nearest to a junction, as x, y and nearness."""
    rows = np.vstack([FLAT * (planes * (1, 1, 0) - (0, 0, 1)), np.eye(2, 3)])
    return np.asarray(np.linalg.lstsq(rows, np.concatenate([-FLAT * planes[:, 2], junction]))[0])


def _walks(drawing: Drawing, face: int) -> tuple[Walk, ...]:
    region = drawing.faces.regions[face]
    return (region.border, *region.holes)


def _triangles(walks: Sequence[Walk], points: Mapping[str, Point]) -> Iterator[Sequence[str]]:
    """A face, which may be concave or have holes, as triangles that run counterclockwise to the viewer."""
    name_at = {points[name]: name for walk in walks for name in walk}
    border, *holes = ([points[name] for name in walk] for walk in walks)
    pieces = shapely.constrained_delaunay_triangles(shapely.make_valid(shapely.Polygon(border, holes)))
    for corners in shapely.get_coordinates(shapely.orient_polygons(pieces, exterior_cw=True)).reshape(
        -1, 4, 2
    ):
        yield [name_at[x, y] for x, y in corners[:3]]
