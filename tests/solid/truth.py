"""Random solids, their pictures, and how much of a true solid a model overlaps."""

from math import cos, sin, tau

import numpy as np
from manifold3d import Manifold, Mesh64
from PIL import Image, ImageDraw

from waltz.errors import NotPlane
from waltz.scenes import Camera, draw, shapes
from waltz.scenes.position import is_clear
from waltz.scenes.scene import MARGIN

EXTENT = 600  # pixels
DASH, STEP = 7, 12


def stretched(make):
    return lambda rng: make(rng).scale([rng.uniform(0.65, 1.35) for _ in range(3)])


def ring(sides, radius, z):
    return [(radius * cos(tau * k / sides), radius * sin(tau * k / sides), z) for k in range(sides)]


def pyramid(rng):
    return Manifold.hull_points([*ring(rng.choice((4, 4, 5, 6)), 0.7, 0), (0, 0, rng.uniform(0.9, 1.6))])


def frustum(rng):
    sides = rng.choice((3, 4, 4, 5, 6))
    return Manifold.hull_points(
        [*ring(sides, 0.8, 0), *ring(sides, rng.uniform(0.3, 0.5), rng.uniform(0.7, 1.2))]
    )


def crystal(rng):
    """A bipyramid, or a prism with a pyramid on each end."""
    sides, waist, tip = rng.choice((4, 6)), rng.choice((0, 0.4)), rng.uniform(0.6, 1.2)
    tips = [(0, 0, waist + tip), (0, 0, -waist - tip)]
    return Manifold.hull_points([*ring(sides, 0.7, waist), *ring(sides, 0.7, -waist), *tips])


def cut(rng):
    """A block with a corner or an edge cut off, on any side."""
    solid = rng.choice((shapes.cut_corner, shapes.bevel))(shapes.block(rng), rng)
    return solid.rotate([90 * rng.randrange(4) for _ in range(3)])


def machined(features):
    return lambda rng: shapes.machined(shapes.block, *rng.choices(shapes.FEATURES, k=features))(rng)


KINDS = {
    "block": stretched(shapes.block),
    "prism": shapes.prism,
    "stairs": stretched(shapes.stairs),
    "pyramid": pyramid,
    "frustum": frustum,
    "crystal": crystal,
    "cut": stretched(cut),
    "one feature": stretched(machined(1)),
    "two features": stretched(machined(2)),
}


def example(kind, rng):
    """A solid of some kind, a camera that shows it clearly, and the scene."""
    while True:
        solid = KINDS[kind](rng)
        camera = Camera(rng.uniform(15, 75), rng.uniform(15, 40), rng.choice((0, 0, 0.15)))
        try:
            scene = draw([solid], camera, EXTENT)
        except NotPlane:
            continue
        lengths = [
            np.hypot(*np.subtract(*map(scene.drawing.points.get, line))) for line in scene.drawing.lines
        ]
        if min(lengths) > 30 if kind in ("pyramid", "crystal") else is_clear(scene.drawing):
            return solid, camera, scene


def edges(solid):
    """Pairs of points: the sides of the triangles, except those inside a face."""
    mesh, normals = solid.to_mesh64(), {}
    points = mesh.vert_properties[:, :3]
    for a, b, c in mesh.tri_verts.tolist():
        normal = np.cross(points[b] - points[a], points[c] - points[a])
        normals |= dict.fromkeys([(a, b), (b, c), (c, a)], normal / np.linalg.norm(normal))
    return points[[(a, b) for a, b in normals if a < b and normals[a, b] @ normals[b, a] < 0.9999]]


def picture(drawing, dashed=()):
    """A drawing's lines in bold, over some dashed segments."""
    image = Image.new("RGB", [2 * side for side in drawing.size], "white")
    pen = ImageDraw.Draw(image)
    for start, end in np.array(dashed, float):
        length = np.hypot(*(end - start))
        for at in np.arange(0, length, STEP):
            ends = start + np.outer([at, min(at + DASH, length)], end - start) / length
            pen.line((2 * ends + 1).ravel().tolist(), "black", 3)
    for line in drawing.lines:
        pen.line([2 * x + 1 for name in line for x in drawing.points[name]], "black", 5)
    return np.asarray(image.reduce(2))


def dashed_picture(solid, camera, scene):
    return picture(
        scene.drawing, camera.project(edges(solid).reshape(-1, 3), EXTENT, MARGIN)[:, :2].reshape(-1, 2, 2)
    )


def overlap(mesh, solid, camera, scene):
    """Intersection over union, once the model is turned, scaled and moved onto the true solid.

    A picture fixes none of those. The visible faces give the turn, and the bounding boxes the rest.
    """
    vertices, true = np.array(mesh.vertices), {patch.region: patch.normal for patch in scene.patches}
    pairs = np.zeros((3, 3))
    for facet in (facet for facet in mesh.facets if facet.origin == "seen"):
        border = vertices[list(facet.outlines[0])]
        pairs += np.outer(
            np.cross(border, np.roll(border, -1, axis=0)).sum(axis=0), true[facet.region] @ camera.axes
        )
    left, _, right = np.linalg.svd(pairs)
    vertices = vertices @ left @ np.diag([1, 1, np.linalg.det(left @ right)]) @ right
    low, high = np.reshape(solid.bounding_box(), (2, 3))
    vertices *= np.linalg.norm(high - low) / np.linalg.norm(np.ptp(vertices, axis=0))
    vertices += (low + high - vertices.min(axis=0) - vertices.max(axis=0)) / 2
    model = Manifold(Mesh64(vertices, np.array(mesh.triangles, np.uint64)))
    return (model ^ solid).volume() / (model + solid).volume()
