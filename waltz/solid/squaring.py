"""Of all the depths that fit a drawing, those that a person sees.

Least squares moves the faces' planes until corners are square where they can be, and alike where they
cannot, while each edge stays on its line and keeps its label. The camera is unknown too: a drawing may be
in perspective, or oblique like the schoolbook cube with a square front.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from waltz.solid.patchwork import Array, Patchwork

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
CLOSEST = 0.6  # the figure's radius over its distance from the eye, at most
MOST_SLANT = 0.8  # along x or y: a little more than in a cavalier drawing
BLOCK_FOLDS = 0.12  # in a block, each fold is within 7° of square
BLOCK_CORNERS = 0.26  # and a face's corners within 15° on average, which a pentagon's cannot be
EDGE_ON = 5.0  # slope: a block that needs a steeper face than this was drawn obliquely
STEPS = 40  # in one fit, at most


class Guess(NamedTuple):
    """What kind of solid to look for."""

    square_folds: float  # the weight of faces meeting at right angles
    upright: float  # the weight of the view not being oblique
    doubt: float  # an angle whose cosine is well over this is not meant to be square


# A person sees a block wherever one fits. Otherwise each round gives up on more of the skew angles.
BLOCK = Guess(square_folds=4, upright=10, doubt=3)
OBLIQUE_BLOCK = BLOCK._replace(upright=0.08)
ANY_SOLID = tuple(Guess(square_folds=0.7, upright=1, doubt=doubt) for doubt in (0.5, 0.2, 0.08))


class Projection(NamedTuple):
    """How a figure was projected."""

    perspective: float  # the figure's radius over its distance
    slant_x: float  # how far a unit of depth shifts a point in an oblique drawing
    slant_y: float

    @property
    def axes(self) -> Array:
        """As rows, x, y and z for a viewer who looks along the projection's rays."""
        toward = np.array([self.slant_x, self.slant_y, 1])
        right = np.cross((0, 1, 0), toward)
        axes = np.array([right, np.cross(toward, right), toward])
        return np.asarray(axes / np.linalg.norm(axes, axis=1, keepdims=True))

    def unproject(self, points: Array) -> Array:
        """From x, y and nearness in the drawing to space."""
        upright = points / np.maximum(1 + self.perspective * points[..., 2:], 1 - CLOSEST)
        return np.asarray(upright + upright[..., 2:] * (self.slant_x, self.slant_y, 0))

    def normals(self, planes: Array) -> Array:
        """The directions in space that planes face."""
        toward = 1 + planes @ (self.slant_x, self.slant_y, self.perspective)
        return np.column_stack([-planes[:, :2], toward])


def square(figure: Patchwork) -> tuple[Array, Projection]:
    """The best planes and camera."""
    unknowns = _fit(np.concatenate([(CLOSEST / 20, 0, 0), _rough(figure).ravel()]), figure, ANY_SOLID[0])
    for guess, steepest in ((BLOCK, EDGE_ON), (OBLIQUE_BLOCK, np.inf)):
        planes, camera = _unpack(_fit(unknowns, figure, guess))
        if _is_block(planes, camera, figure) and np.hypot(*planes[:, :2].T).max() < steepest:
            return planes, camera
    for guess in ANY_SOLID[1:]:
        unknowns = _fit(unknowns, figure, guess)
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


def _is_block(planes: Array, camera: Projection, figure: Patchwork) -> bool:
    folds, corners = _angles(planes, camera, figure)
    return bool((abs(folds) < BLOCK_FOLDS).all() and (_usual(abs(corners), figure) < BLOCK_CORNERS).all())


def _fit(unknowns: Array, figure: Patchwork, guess: Guess) -> Array:
    bounds = np.full((2, len(unknowns)), [[-np.inf], [np.inf]])
    bounds[:, :3] = (0, -MOST_SLANT, -MOST_SLANT), (CLOSEST, MOST_SLANT, MOST_SLANT)
    fit = least_squares(_misfits, unknowns, bounds=bounds, args=(figure, guess), ftol=1e-4, max_nfev=STEPS)
    return np.asarray(fit.x)


def _unpack(unknowns: Array) -> tuple[Array, Projection]:
    return unknowns[3:].reshape(-1, 3), Projection(*unknowns[:3])


def _misfits(unknowns: Array, figure: Patchwork, guess: Guess) -> Array:
    planes, camera = _unpack(unknowns)
    folds, corners = _angles(planes, camera, figure)
    nearness = (planes * figure.centers).sum(axis=1)
    return np.concatenate(
        [
            *_against_drawing(planes, figure),
            guess.square_folds * _forgiving(folds, guess.doubt),
            SQUARE_CORNERS * _forgiving(corners, guess.doubt),
            EVEN_CORNERS * _forgiving(corners - _usual(corners, figure), guess.doubt),
            FACING * (planes[:, :2] ** 2).sum(axis=1),
            [guess.upright * camera.slant_x, guess.upright * camera.slant_y],
            CENTERED * nearness,
            [nearness.mean(), PARALLEL * camera.perspective],
        ]
    )


def _against_drawing(planes: Array, figure: Patchwork) -> list[Array]:
    folds, overlaps = figure.folds, figure.overlaps
    change = planes[folds.right] - planes[folds.left]
    crease = (change * folds.across).sum(axis=1)
    offsets = (folds.ends * change[:, None]).sum(axis=2) / np.maximum(crease, SHALLOWEST / 10)[:, None]
    leads = (overlaps.ends * (planes[overlaps.right] - planes[overlaps.left])[:, None]).sum(axis=2)
    return [
        ON_LINE * offsets.ravel() / figure.tolerance,
        LABELS * np.maximum(SHALLOWEST - crease, 0),
        LABELS * np.maximum(figure.gaps[:, None] - leads, 0).ravel(),
    ]


def _angles(planes: Array, camera: Projection, figure: Patchwork) -> tuple[Array, Array]:
    """The cosines of the folds and of the corners."""
    normals = camera.normals(planes)
    nearness = (figure.corners * planes[figure.corner_planes, None]).sum(axis=2, keepdims=True)
    before, at, after = camera.unproject(np.dstack([figure.corners[..., :2], nearness])).swapaxes(0, 1)
    return _cosines(normals[figure.folds.left], normals[figure.folds.right]), _cosines(
        before - at, after - at
    )


def _usual(corners: Array, figure: Patchwork) -> Array:
    """For each corner, the mean over its face."""
    faces = figure.corner_planes
    return np.asarray(np.bincount(faces, corners)[faces] / np.bincount(faces)[faces])


def _cosines(first: Array, second: Array) -> Array:
    return np.asarray(
        (first * second).sum(axis=1) / np.sqrt((first**2).sum(axis=1) * (second**2).sum(axis=1))
    )


def _forgiving(errors: Array, doubt: float) -> Array:
    """Small errors as they are, while large ones level off (Geman and McClure's loss)."""
    return np.asarray(errors * doubt / np.hypot(errors, doubt))
