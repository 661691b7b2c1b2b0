"""Solids and a camera become a drawing whose labels are known."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np
from manifold3d import Manifold

from waltz.drawing import Drawing, Labeling, Point, reading_order
from waltz.scenes.camera import Array, Camera
from waltz.scenes.visibility import NOTHING, SAME, Indices, Surface, label, visible_strokes

MARGIN = 60  # pixels all round, with room for names
NOISE = 0.1  # pixels: the junctions are exact, so only what is straight is a T


@dataclass(frozen=True)
class Patch:
    """What shows of a face: a region of the drawing that is not background."""

    region: int  # its index in drawing.faces.regions
    border: tuple[Point, ...]
    holes: tuple[tuple[Point, ...], ...]
    normal: tuple[float, float, float]  # of length 1: right, up, toward the viewer
    body: int


@dataclass(frozen=True)
class Scene:
    """A drawing, and the truth about it."""

    drawing: Drawing
    labeling: Labeling
    patches: tuple[Patch, ...]

    @property
    def bodies(self) -> tuple[tuple[int, ...], ...]:
        """The regions of each solid that shows."""
        bodies: dict[int, list[int]] = {}
        for patch in self.patches:
            bodies.setdefault(patch.body, []).append(patch.region)
        return tuple(map(tuple, bodies.values()))

    @property
    def objects(self) -> int:
        """How many solids show."""
        return len(self.bodies)


def draw(solids: Sequence[Manifold], camera: Camera, extent: int) -> Scene:
    """What the camera sees of some solids, which may touch but not overlap, `extent` pixels across."""
    world, bodies = _triangles(solids)
    seen = camera.project(world.reshape(-1, 3), extent, MARGIN).reshape(world.shape)
    front = _normals(seen)[:, 2] < -SAME  # y runs down, which turns the normals round
    surface = Surface.of(seen[front], bodies[front])
    strokes = visible_strokes(surface)

    corners = sorted({point for stroke in strokes for point in (stroke.start, stroke.end)})
    number = {corners[index]: k for k, index in enumerate(reading_order(corners), start=1)}
    strokes = [
        stroke if number[stroke.start] < number[stroke.end] else stroke.reversed() for stroke in strokes
    ]
    strokes.sort(key=lambda stroke: (number[stroke.start], number[stroke.end]))
    lines = {(str(number[stroke.start]), str(number[stroke.end])): stroke for stroke in strokes}
    width, height = (ceil(round(max(axis), 2)) + MARGIN for axis in zip(*corners, strict=True))
    drawing = Drawing.from_points(
        {str(k): point for point, k in number.items()}, lines, (width, height), NOISE
    )

    shown = {}
    for (a, b), stroke in lines.items():
        shown[drawing.faces.right_of[a, b]], shown[drawing.faces.right_of[b, a]] = stroke.right, stroke.left
    normals = _normals(world[front]) @ camera.axes.T
    patches = tuple(
        _patch(drawing, region, normals[triangle], int(bodies[front][triangle]))
        for region, triangle in sorted(shown.items())
        if triangle != NOTHING
    )
    return Scene(drawing, {line: label(stroke, surface) for line, stroke in lines.items()}, patches)


def _triangles(solids: Sequence[Manifold]) -> tuple[Array, Indices]:
    """The corners of all triangles, and the solid that each belongs to."""
    meshes = [solid.to_mesh64() for solid in solids]
    corners = [mesh.vert_properties[mesh.tri_verts, :3] for mesh in meshes]
    return np.concatenate(corners), np.repeat(np.arange(len(corners)), [len(part) for part in corners])


def _normals(triangles: Array) -> Array:
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


def _patch(drawing: Drawing, region: int, normal: Array, body: int) -> Patch:
    face = drawing.faces.regions[region]
    border, *holes = (tuple(drawing.points[name] for name in walk) for walk in (face.border, *face.holes))
    return Patch(region, border, tuple(holes), tuple((normal / np.linalg.norm(normal)).tolist()), body)
