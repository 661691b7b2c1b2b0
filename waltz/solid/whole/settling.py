"""Move a closed solid's corners until it lies on the drawing, with faces that are flat and regular.

`squaring` had only the front to go by. With the back known, a pyramid's base can be made square too.
"""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from waltz.solid.fitting import forgiving, marquardt
from waltz.solid.projection import Array, Projection, dot, norm, unit
from waltz.solid.whole.front import Front
from waltz.solid.whole.polyhedron import Polyhedron, to_segments

# The weight of each wish. Angles are measured by their cosine, and ratios by their logarithm.
ON_LINE = 1.0  # for an edge that is a whole tolerance off its line
FLAT = 2.0  # for a corner that is a whole tolerance off its face
SQUARE_CORNERS = 0.5  # a face's edges meet at right angles, unless it is a triangle
EVEN_CORNERS = 0.4  # a face's angles are alike
EVEN_SIDES = 0.15  # and so are its sides
PARALLEL_EDGES = 1.0  # edges that are nearly parallel are so exactly
COMPACT = 0.1  # the surface is small for the volume, which keeps a solid from going flat
STILL = 0.01  # a corner stays where it was put
NO_PERSPECTIVE = 0.1
UPRIGHT = 3.0  # the view is not oblique
FRONTAL = 1.0  # in an oblique view, level and plumb lines are parallel to the paper
CABINET = 0.5  # and depth is drawn at half its length

DOUBTS = (0.4, 0.15, 0.05)  # in each round, a misfit that is well over this is given up on
NEARLY = 0.985  # cosine between edges that may be parallel: 10°
LEVEL = 0.03  # slope of a line that is drawn level or plumb
HANDICAP = 0.004  # of the oblique view, in cost


class Marks(NamedTuple):
    """Lines of the drawing, and the edge that each one shows."""

    edges: Array  # line, end
    spots: Array  # line, end, (x, y)


@dataclass(frozen=True)
class Fit:
    """A solid, and the projection in which it is drawn."""

    solid: Polyhedron
    projection: Projection


def marks_of(front: Front, solid: Polyhedron) -> Marks:
    """For each visible line, the edge that is nearest in space."""
    gaps, _ = to_segments(front.surface.vertices[front.lines], solid.vertices[solid.edges])
    return Marks(solid.edges[gaps.max(axis=1).argmin(axis=1)], front.spots[front.lines])


def settle(start: Fit, marks: Marks, tolerance: float) -> Fit:
    """The better of an upright view and, if the drawing has a level line, an oblique one."""
    ways = unit(marks.spots[:, 1] - marks.spots[:, 0])
    picture = start.projection.project(start.solid.vertices)
    upright = Projection(start.projection.numbers * (1, 0, 0))
    trials = [(Wishes(start.solid, marks, tolerance, marks.edges[:0]), upright.unproject(picture), upright)]
    if (abs(ways[:, 1]) < LEVEL).any() or norm(start.projection.numbers[1:]) > CABINET / 4:
        frontal = marks.edges[abs(ways).min(axis=1) < LEVEL]
        runs = np.diff(picture[frontal], axis=1)[:, 0]
        tilt = np.linalg.lstsq(runs[:, :2], runs[:, 2], rcond=2 * LEVEL)[0]
        turned = start.projection.unproject(picture - np.outer(picture[:, :2] @ tilt, (0, 0, 1)))
        trials.append(
            (Wishes(start.solid, marks, tolerance, frontal, oblique=True), turned, start.projection)
        )
    fits = [_descend(*trial) for trial in trials]
    return min(fits, key=lambda pair: pair[0])[1]


@dataclass(frozen=True)
class Wishes:
    """What a solid should be like."""

    solid: Polyhedron
    marks: Marks
    tolerance: float
    frontal: Array  # edges
    oblique: bool = False

    @cached_property
    def means(self) -> Array:
        """The matrix that gives each corner the mean over its face."""
        members = self.solid.members
        return np.asarray(members.T @ (members / members.sum(axis=1)[:, None]))

    def misfits(self, start: Array, parallels: Array, doubt: float, unknowns: Array) -> Array:
        """A row of misfits for each row of unknowns."""
        vertices, projection = unknowns[:, 3:].reshape(len(unknowns), -1, 3), Projection(unknowns[:, :3])
        ways = unit(vertices[:, parallels[..., 1]] - vertices[:, parallels[..., 0]])
        misfits = [
            ON_LINE * self._off_lines(projection.project(vertices)) / self.tolerance,
            *self._of_faces(vertices, doubt),
            PARALLEL_EDGES * forgiving(ways[:, 0] - ways[:, 1], doubt),
            STILL * (vertices - start),
            NO_PERSPECTIVE * unknowns[:, :1],
            *self._of_slant(vertices, unknowns[:, 1:3]),
        ]
        return np.hstack([each.reshape(len(unknowns), -1) for each in misfits])

    def _off_lines(self, picture: Array) -> Array:
        start, end = (picture[:, self.marks.edges[:, k], None, :2] for k in (0, 1))
        return dot(self.marks.spots - start, unit(end - start)[..., ::-1] * (1, -1))

    def _of_faces(self, vertices: Array, doubt: float) -> list[Array]:
        before, at, after, face = self.solid.corners
        areas, middles = self.solid.vector_areas(vertices), self.solid.middles(vertices)
        back, on = vertices[:, before] - vertices[:, at], vertices[:, after] - vertices[:, at]
        cosines = dot(back, on) / (norm(back) * norm(on))
        volume = np.maximum(dot(areas, middles).sum(axis=1) / 3, self.tolerance**3)
        return [
            FLAT * dot(vertices[:, at] - middles[:, face], unit(areas)[:, face]) / self.tolerance,
            SQUARE_CORNERS * forgiving(cosines[:, self.solid.members.sum(axis=1)[face] > 3], doubt),
            EVEN_CORNERS * forgiving(cosines - cosines @ self.means, doubt),
            EVEN_SIDES * forgiving(np.log(norm(back) / norm(on)), doubt),
            COMPACT * doubt * np.log(norm(areas).sum(axis=1) ** 1.5 / volume),
        ]

    def _of_slant(self, vertices: Array, slant: Array) -> list[Array]:
        if not self.oblique:
            return [UPRIGHT * slant]
        ways = unit(vertices[:, self.frontal[:, 1]] - vertices[:, self.frontal[:, 0]])
        return [FRONTAL * forgiving(ways[..., 2], DOUBTS[1]), CABINET * (dot(slant, slant) - 0.5**2)]


def _descend(wishes: Wishes, vertices: Array, projection: Projection) -> tuple[float, Fit]:
    """The cost and the fit, after each round of doubt."""
    unknowns = np.concatenate([projection.numbers, vertices.ravel()])
    parallels = _parallels(wishes.solid)
    for doubt in DOUBTS:
        misfits = partial(wishes.misfits, unknowns[3:].reshape(-1, 3), parallels, doubt)
        unknowns = marquardt(misfits, unknowns)
    cost = float((misfits(unknowns[None]) ** 2).sum()) + HANDICAP * wishes.oblique
    return cost, Fit(Polyhedron(unknowns[3:].reshape(-1, 3), wishes.solid.faces), Projection(unknowns[:3]))


def _parallels(solid: Polyhedron) -> Array:
    """Two lists of edges that run nearly the same way: each edge, and the two later ones that are most like it."""
    edges = solid.edges
    ways = unit(np.diff(solid.vertices[edges], axis=1)[:, 0])
    apart = (edges[:, None, :, None] != edges[:, None]).all(axis=(2, 3))
    cosines = np.triu(ways @ ways.T * apart, 1)
    pairs = [
        (edges[a], edges[b] if cosines[a, b] > 0 else edges[b, ::-1])
        for a, row in enumerate(np.argsort(-abs(cosines), axis=1)[:, :2])
        for b in row
        if abs(cosines[a, b]) > NEARLY
    ]
    return np.array(pairs, int).reshape(-1, 2, 2).swapaxes(0, 1)
