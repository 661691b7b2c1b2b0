"""Move a closed solid's corners until it lies on the drawing, with faces that are flat and regular.

`squaring` had only the front to go by. With the back known, a pyramid's base can be made square too.
"""

from dataclasses import dataclass, replace
from itertools import product
from typing import Self

import numpy as np

from waltz.solid.fitting import marquardt
from waltz.solid.projection import Array, Projection, dot, unit
from waltz.solid.whole.front import Front
from waltz.solid.whole.polyhedron import Polyhedron, to_segments
from waltz.solid.whole.wishes import Marks, Wishes

DOUBTS = (0.3, 0.12, 0.05)  # of each round, which gives up on more of the wishes
MANY_CORNERS = 48  # so many hold each other in place, and one round is enough
HOPELESS = 1.0  # cost for each line: in no other view will such a solid fit
LEVEL = 0.03  # slope of a line that is drawn level or plumb
HANDICAP = 0.004  # in cost: of the upright view if level lines meet plumb ones, and else of the oblique

# Shearing or stretching a solid along the lines of sight keeps its picture. These are tried as starts.
SHEARS = (-0.8, -0.4, 0, 0.4, 0.8)
STRETCHES = (0.4, 0.7, 1.1)
SLANTS = tuple(product((-0.35, 0.35), repeat=2))


@dataclass(frozen=True)
class Fitted:
    """A solid, and the projection in which it is drawn."""

    solid: Polyhedron
    projection: Projection

    @property
    def picture(self) -> Array:
        return self.projection.project(self.solid.vertices)

    @property
    def unknowns(self) -> Array:
        return np.concatenate([self.projection.numbers, self.solid.vertices.ravel()])

    def at(self, unknowns: Array) -> Self:
        return type(self)(Polyhedron(unknowns[3:].reshape(-1, 3), self.solid.faces), Projection(unknowns[:3]))


def marks_of(front: Front, solid: Polyhedron) -> Marks:
    """For each visible line, the edge that is nearest both in the picture and in depth."""
    seen, own = (front.projection.project(each.vertices) for each in (front.surface, solid))
    flat, deep = (to_segments(seen[front.lines, :k], own[solid.edges, :k])[0].max(axis=1) for k in (2, 3))
    edges = solid.edges[((flat + front.tolerance / 10) * (deep + 3 * front.tolerance)).argmin(axis=1)]
    backward = dot(np.diff(seen[front.lines], axis=1), np.diff(own[edges], axis=1)) < 0
    corners = np.isin(front.lines, list(front.corners))
    return Marks(np.where(backward, edges[:, ::-1], edges), front.spots[front.lines], corners)


def settle(start: Fitted, marks: Marks, front: Front) -> Fitted:
    """The better of an upright view and, if the drawing has a level line, an oblique one."""
    wishes = Wishes(start.solid, marks, front.tolerance, front.is_convex, None, DOUBTS[0])
    cost, upright = _descend(wishes, start)
    ways = abs(unit(marks.spots[:, 1] - marks.spots[:, 0]))
    level, plumb = (marks.edges[ways[:, k] < LEVEL] for k in (1, 0))
    if not len(level) or cost > HOPELESS * len(ways):
        return upright
    rival, oblique = _descend(replace(wishes, frontal=np.vstack([level, plumb])), start)
    handicap = -HANDICAP if len(set(level.ravel()) & set(plumb.ravel())) > 2 else HANDICAP
    return oblique if rival + handicap < cost else upright


def _descend(wishes: Wishes, fit: Fitted) -> tuple[float, Fitted]:
    starts = _starts(fit, wishes.frontal)
    fit = fit.at(starts[(wishes.irregularities(starts) ** 2).sum(axis=1).argmin()])
    for doubt in DOUBTS if len(fit.solid.vertices) <= MANY_CORNERS else DOUBTS[-1:]:
        wishes = replace(wishes, solid=fit.solid, doubt=doubt)
        fit = fit.at(marquardt(wishes.misfits, fit.unknowns))
    return float((wishes.misfits(fit.unknowns[None]) ** 2).sum()), fit


def _starts(fit: Fitted, frontal: Array | None) -> Array:
    """Rows of unknowns that all have this fit's picture."""
    picture = fit.picture
    flat, nearness = picture[:, :2] - picture[:, :2].mean(axis=0), picture[:, 2] - picture[:, 2].mean()
    relief = nearness - flat @ np.linalg.lstsq(flat, nearness)[0]
    relief *= np.copysign(flat.std() / (relief.std() + 1e-12), fit.solid.volume)  # and right side out
    shears = np.array(list(product(SHEARS, repeat=2)))
    depths = np.array([stretch * relief + flat @ shear for stretch in STRETCHES for shear in shears])
    lenses = [(0.0, 0.0, 0.0)] if frontal is None else [(0.0, *slant) for slant in SLANTS]
    numbers = np.repeat(lenses, len(depths), axis=0)
    pictures = np.tile(picture, (len(numbers), 1, 1))
    pictures[..., 2] = np.tile(depths, (len(lenses), 1))
    vertices = Projection(numbers).unproject(pictures).reshape(len(numbers), -1)
    return np.vstack([fit.unknowns, np.hstack([numbers, vertices])])
