"""Stand a solid on its floor, square to the axes, with faces that are exactly flat."""

import numpy as np

from waltz.solid.projection import Array, dot, norm, unit
from waltz.solid.whole.polyhedron import Polyhedron
from waltz.solid.whole.settling import Fitted

IN_SIGHT = 0.15  # how much less like a floor a face is for being visible
BROAD = 0.05  # and how much more for being the largest
LEVEL = 0.1  # the rise of an edge that counts as level, over its length
SNAP = 0.9988  # cosine: a face within 3° of an axis is made square to it
FLUSH = 0.3  # tolerances: parallel faces that are closer become flush
ROUNDS = 6  # of fitting planes to corners and corners to planes
LOOSE = 1e-4  # the weight of a corner's old place, against 1 for each of its planes


def stand(fit: Fitted, tolerance: float, tidy: bool) -> Polyhedron:
    """The solid on y = 0. The picture's viewpoint is to the front and the right of it."""
    solid = fit.solid
    up = -solid.normals[_floor(fit, tolerance)]
    right = _square_way(solid, up)
    quarters = [right, np.cross(right, up), -right, np.cross(up, right)]
    right = max(quarters, key=lambda way: (way + np.cross(way, up)) @ fit.projection.axes[2])
    turned = Polyhedron(solid.vertices @ np.array([right, up, np.cross(right, up)]).T, solid.faces)
    trued = _trued(turned, tolerance) if tidy else turned
    if not trued.is_sound or norm(trued.vertices - turned.vertices).max() > 3 * tolerance:
        trued = turned
    return Polyhedron(trued.vertices - trued.vertices.min(axis=0), solid.faces)


def _floor(fit: Fitted, tolerance: float) -> int:
    """Of the faces that the solid can rest on, the one that points most nearly down the page."""
    solid, (_, up, toward) = fit.solid, fit.projection.axes
    facing = solid.normals @ toward
    flat = solid.normals - np.outer(facing, toward)
    down = -flat @ up / np.maximum(norm(flat), LEVEL)
    down = np.maximum(down, -solid.normals[:, 1])  # in an oblique view the floor is square to the paper
    rests = (solid.vertices @ solid.normals.T - solid.offsets).max(axis=0) < 2 * tolerance
    return int(
        (3 * rests + down - IN_SIGHT * (facing > 0) + BROAD * solid.areas / solid.areas.max()).argmax()
    )


def _square_way(solid: Polyhedron, up: Array) -> Array:
    """The level direction that most of the level edges run along or across."""
    runs = np.diff(solid.vertices[solid.edges], axis=1)[:, 0]
    runs = runs[abs(unit(runs) @ up) <= max(LEVEL, abs(unit(runs) @ up).min())]
    ways = unit(runs - np.outer(runs @ up, up))
    cosines = abs(ways @ ways.T)
    square = (cosines > SNAP) | (cosines**2 < 1 - SNAP**2)
    return np.asarray(ways[(square @ norm(runs) + LOOSE * norm(runs)).argmax()])


def _trued(solid: Polyhedron, tolerance: float) -> Polyhedron:
    """Put each corner where its planes meet. With three planes to a corner, one round is exact."""
    _, at, _, face = solid.corners
    meets = np.arange(len(solid.vertices))[:, None] == at
    for _ in range(ROUNDS):
        square = abs(solid.normals) > SNAP
        normals = np.where(square.any(axis=1, keepdims=True), square * np.sign(solid.normals), solid.normals)
        offsets = dot(normals, solid.middles(solid.vertices))
        flush = (normals @ normals.T == 1) & (abs(offsets[:, None] - offsets) < FLUSH * tolerance)
        flush |= np.eye(len(offsets), dtype=bool)
        offsets = flush @ offsets / flush.sum(axis=1)
        left = np.tensordot(meets, normals[face, :, None] * normals[face, None], 1) + LOOSE * np.eye(3)
        right = meets @ (normals * offsets[:, None])[face] + LOOSE * solid.vertices
        solid = Polyhedron(np.linalg.solve(left, right[..., None])[..., 0], solid.faces)
    return solid
