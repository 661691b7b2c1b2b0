"""A figure as plane geometry, before it has a look."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import cos, sin, tau
from typing import NamedTuple

import numpy as np
import shapely

from training.luck import Luck
from waltz.vision.arrays import Array

Rings = Sequence[Array]  # the borders of an area; a hole's runs the other way round


class Face(NamedTuple):
    rings: Rings
    normal: Array
    body: int = 0


@dataclass(frozen=True)
class Figure:
    faces: Sequence[Face]
    lines: Array  # line, end, (x, y)
    labels: Sequence[str]
    solid: bool  # whether the lines are edges of polyhedra, which the network is to find
    curves: Rings = ()
    hidden: Array = field(default_factory=lambda: np.empty((0, 2, 2)))
    backs: Sequence[Rings] = ()  # the faces that are turned away
    floor_shadow: Rings = ()
    body_shadow: Rings = ()
    light: Array = field(default_factory=lambda: np.array([0.48, 0.36, 0.8]))
    axes: Array = field(default_factory=lambda: np.array([[-0.87, 0.5], [0.87, 0.5], [0, -1]]))
    floor: Array = field(default_factory=lambda: np.eye(3))  # from the floor's plane to the picture

    @cached_property
    def corners(self) -> Array:
        return np.array(sorted(set(map(tuple, self.lines.reshape(-1, 2).tolist())))).reshape(-1, 2)

    @cached_property
    def box(self) -> Array:
        points = np.vstack([self.lines.reshape(-1, 2), *self.curves])
        return np.array([points.min(axis=0), points.max(axis=0)])

    @cached_property
    def middle(self) -> Array:
        return np.asarray(self.box.mean(axis=0))

    @cached_property
    def size(self) -> float:
        return float((self.box[1] - self.box[0]).max())

    @cached_property
    def grain(self) -> float:
        """The length of its shorter lines."""
        lengths = np.sort(np.linalg.norm(self.lines[:, 1] - self.lines[:, 0], axis=1))
        return float(lengths[len(lengths) // 3])

    @property
    def silhouette(self) -> Rings:
        return [ring for face in self.faces for ring in face.rings]

    @property
    def shadows(self) -> Rings:
        return [*self.floor_shadow, *self.body_shadow]

    def moved(self, matrix: Array, shift: Array) -> "Figure":
        def move(rings: Rings) -> Rings:
            return [ring @ matrix.T + shift for ring in rings]

        return replace(
            self,
            faces=[face._replace(rings=move(face.rings)) for face in self.faces],
            lines=self.lines @ matrix.T + shift,
            curves=move(self.curves),
            hidden=self.hidden @ matrix.T + shift,
            backs=[move(back) for back in self.backs],
            floor_shadow=move(self.floor_shadow),
            body_shadow=move(self.body_shadow),
            axes=unit(self.axes @ matrix.T),
            floor=np.vstack([np.column_stack([matrix, shift]), [0, 0, 1]]) @ self.floor,
        )


def traced(luck: Luck, paths: Iterable[Array], *, solid: bool, curves: Rings = ()) -> Figure:
    """The figure that some paths make. Whatever they enclose is a face, turned any way."""
    lines = segments(shapely.union_all([shapely.LineString(path) for path in paths], grid_size=1e-4))
    strokes = [shapely.LineString(path) for path in (*lines, *curves)]
    areas = shapely.get_parts(shapely.polygonize([shapely.union_all(strokes, grid_size=1e-3)]))
    faces = [Face(rings_of(area), unit(abs(luck.jitter(1, 3)))) for area in areas]
    return Figure(faces, lines, luck.choices(("occluding", "convex"), k=len(lines)), solid, curves)


def rings_of(area: shapely.Geometry) -> Rings:
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(area)))
    return [shapely.get_coordinates(ring) for ring in rings]


def segments(strokes: shapely.Geometry) -> Array:
    points, owners = shapely.get_coordinates(shapely.get_parts(strokes), return_index=True)
    return np.asarray(np.stack([points[:-1], points[1:]], axis=1)[owners[:-1] == owners[1:]])


def unit(vectors: Array) -> Array:
    return np.asarray(vectors / (np.sqrt((vectors * vectors).sum(axis=-1, keepdims=True)) + 1e-9))


def heading(angle: float) -> Array:
    return np.array([cos(angle), sin(angle)])


def across(vectors: Array) -> Array:
    return np.asarray(vectors[..., ::-1] * (-1, 1))


def rotation(angle: float) -> Array:
    return np.array([[cos(angle), -sin(angle)], [sin(angle), cos(angle)]])


def arc(start: float = 0, end: float = tau, steps: int = 24) -> Array:
    """Points of the unit circle. With few steps, they are a regular polygon."""
    angles = np.linspace(start, end, steps + 1)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def rectangle(x: float, y: float, width: float, height: float) -> Array:
    return np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height), (x, y)])
