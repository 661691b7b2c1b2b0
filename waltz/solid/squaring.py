"""Of all the depths that fit a drawing, those that a person sees.

Least squares moves the faces' planes until corners are square where they can be, and alike where they
cannot, while each edge stays on its line and keeps its label. The camera is unknown too: a drawing may be
in perspective, or oblique like the schoolbook cube with a square front.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from waltz.solid.fitting import Fitter, forgiving
from waltz.solid.patchwork import Patchwork
from waltz.solid.projection import CLOSEST, Array, Projection, dot, norm

# The weight of each wish. Lengths are in the figure's radius, and angles are measured by their cosine.
ON_LINE = 0.5  # for an edge that is a whole tolerance off its line
LABELS = 10.0  # for a fold or an overlap that goes against its label
SQUARE_CORNERS = 0.5  # a face's edges meet at right angles
EVEN_CORNERS = 1.0  # a face's angles are alike, which settles prisms and pyramids
FACING = 0.005  # no face is nearly edge-on, unless something asks for it
PARALLEL = 0.1  # there is no perspective, likewise
CENTERED = 0.01  # bodies that only hide each other stay close

SHALLOWEST = 0.15  # slope: the least crease, a fold of about 9°
CREASE = 2.45  # slope: a cube's crease in an isometric view
BLOCK_FOLDS = 0.12  # in a block, each fold is within 7° of square
BLOCK_CORNERS = 0.26  # and a face's corners within 15° on average, which a pentagon's cannot be
EDGE_ON = 5.0  # slope: a block that needs a steeper face than this was drawn obliquely


class Guess(NamedTuple):
    """What kind of solid to look for."""

    square_folds: float  # the weight of faces meeting at right angles
    upright: float  # the weight of the view not being oblique
    doubt: float  # an angle whose cosine is well over this is not meant to be square


# A person sees a block wherever one fits. Otherwise each round gives up on more of the skew angles.
BLOCK = Guess(square_folds=4, upright=10, doubt=3)
OBLIQUE_BLOCK = BLOCK._replace(upright=0.08)
ANY_SOLID = tuple(Guess(square_folds=0.7, upright=1, doubt=doubt) for doubt in (0.5, 0.2, 0.08))


def square(figure: Patchwork, fitter: Fitter) -> tuple[Array, Projection]:
    """The best planes and projection."""

    def fit(unknowns: Array, guess: Guess) -> Array:
        return fitter(partial(_misfits, figure, guess), unknowns)

    unknowns = fit(np.concatenate([(CLOSEST / 20, 0, 0), _rough(figure).ravel()]), ANY_SOLID[0])
    for guess, steepest in ((BLOCK, EDGE_ON), (OBLIQUE_BLOCK, np.inf)):
        planes, projection = _unpack(fit(unknowns, guess))
        if _is_block(planes, projection, figure) and np.hypot(*planes[:, :2].T).max() < steepest:
            return planes, projection
    for guess in ANY_SOLID[1:]:
        unknowns = fit(unknowns, guess)
    return _unpack(unknowns)


def _rough(figure: Patchwork) -> Array:
    """Planes to start from, by linear least squares: they meet on their lines, with a cube's creases."""
    folds, unit = figure.folds, np.eye(len(figure.centers))
    change = unit[folds.right] - unit[folds.left]
    wishes = [
        (folds.ends[:, 0] / figure.tolerance, 0),
        (folds.ends[:, 1] / figure.tolerance, 0),
        (folds.across, CREASE),
    ]
    rows = np.concatenate([change[..., None] * factors[:, None] for factors, _ in wishes]).reshape(
        -1, 3 * len(unit)
    )
    goals = np.repeat([goal for _, goal in wishes], len(change))
    return np.asarray(np.linalg.lstsq(rows, goals)[0]).reshape(-1, 3)  # of all that fit, the least tilted


def _is_block(planes: Array, projection: Projection, figure: Patchwork) -> bool:
    folds, corners = _angles(planes, projection, figure)
    return bool((abs(folds) < BLOCK_FOLDS).all() and (abs(corners) @ figure.means < BLOCK_CORNERS).all())


def _unpack(unknowns: Array) -> tuple[Array, Projection]:
    return unknowns[..., 3:].reshape(*unknowns.shape[:-1], -1, 3), Projection(unknowns[..., :3])


def _misfits(figure: Patchwork, guess: Guess, unknowns: Array) -> Array:
    planes, projection = _unpack(unknowns)
    folds, corners = _angles(planes, projection, figure)
    nearness = dot(planes, figure.centers)
    misfits = [
        *_against_drawing(planes, figure),
        guess.square_folds * forgiving(folds, guess.doubt),
        SQUARE_CORNERS * forgiving(corners, guess.doubt),
        EVEN_CORNERS * forgiving(corners - corners @ figure.means, guess.doubt),
        FACING * (planes[..., :2] ** 2).sum(axis=-1),
        guess.upright * projection.numbers[..., 1:],
        CENTERED * nearness,
        nearness.mean(axis=-1, keepdims=True),
        PARALLEL * projection.numbers[..., :1],
    ]
    return np.concatenate([each.reshape(*unknowns.shape[:-1], -1) for each in misfits], axis=-1)


def _against_drawing(planes: Array, figure: Patchwork) -> list[Array]:
    folds, overlaps = figure.folds, figure.overlaps
    change, step = (planes[..., seams.right, :] - planes[..., seams.left, :] for seams in (folds, overlaps))
    crease = dot(change, folds.across)
    offsets = dot(folds.ends, change[..., None, :]) / np.maximum(crease, SHALLOWEST / 10)[..., None]
    return [
        ON_LINE * offsets / figure.tolerance,
        LABELS * np.maximum(SHALLOWEST - crease, 0),
        LABELS * np.maximum(figure.gaps[:, None] - dot(overlaps.ends, step[..., None, :]), 0),
    ]


def _angles(planes: Array, projection: Projection, figure: Patchwork) -> tuple[Array, Array]:
    """The cosines of the folds and of the corners."""
    normals, own = projection.normals(planes), planes[..., figure.corner_planes, :]
    before, at, after = (
        projection.unproject(points * (1, 1, 0) + dot(points, own)[..., None] * (0, 0, 1))
        for points in figure.corners.swapaxes(0, 1)
    )
    left, right = normals[..., figure.folds.left, :], normals[..., figure.folds.right, :]
    return _cosines(left, right), _cosines(before - at, after - at)


def _cosines(first: Array, second: Array) -> Array:
    return np.asarray(dot(first, second) / (norm(first) * norm(second)))
