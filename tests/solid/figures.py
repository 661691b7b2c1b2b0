"""Small labeled drawings whose truth is known."""

import cmath
from dataclasses import replace
from functools import cache

from waltz.drawing import Drawing
from waltz.scenes import DIFFICULTIES, Camera, draw, generate
from waltz.scenes.shapes import box

CUBE = box((0, 1), (0, 1), (0, 1))
VIEW = Camera(33, 26)
THIRD = cmath.exp(2j * cmath.pi / 3)  # of a turn, clockwise on the page


@cache
def sample():
    """A few generated scenes of each difficulty."""
    return [generate(seed, level) for level in DIFFICULTIES for seed in range(3 if level == "hard" else 8)]


def seen(*solids, camera=VIEW):
    scene = draw(solids, camera, 500)
    return scene.drawing, scene.labeling


def figure(points, **lines):
    """A drawing and its labeling, from complex points and lines such as convex="AB BC"."""
    labeling = {tuple(line): label for label, names in lines.items() for line in names.split()}
    at = {name: (point.real, point.imag) for name, point in points.items()}
    return Drawing.from_points(at, labeling, (1, 1)), labeling


def frustum(twist, names="ABCabc", center=0):
    """A cut pyramid from above. Unless its top is untwisted, its three side edges miss each other."""
    top = 90 * cmath.exp(1j * twist)
    points = dict(zip(names, (center + r * THIRD**k for r in (300, top) for k in range(3)), strict=True))
    spell = str.maketrans("ABCabc", names)
    return figure(points, occluding="AB BC CA".translate(spell), convex="ab bc ca Aa Bb Cc".translate(spell))


def penrose():
    inner = 92 * cmath.exp(1j * cmath.pi / 6)
    side = abs(inner) * 3**0.5
    beam = {"abc": inner, "def": inner + 100, "ghi": inner + 100 + (side + 300) / THIRD}
    beam["jkl"] = beam["ghi"] + 100
    points = {name: point / THIRD**k for names, point in beam.items() for k, name in enumerate(names)}
    return figure(points, occluding="gj hk il ji kg lh ca ab bc ad be cf", convex="dg eh fi")


def oblique_cube(depth=45):
    """The schoolbook cube, with a square front."""
    front, back = {"A": 0j, "B": 100, "C": 100 + 100j, "D": 100j}, depth * (1 - 1j)
    points = front | {"E": back, "F": 100 + back, "G": 100 + 100j + back}
    return figure(points, occluding="AE EF FG GC CD DA", convex="AB BF BC")


def together(*figures):
    labeling = {line: label for _, labels in figures for line, label in labels.items()}
    points = {name: point for drawing, _ in figures for name, point in drawing.points.items()}
    return Drawing.from_points(points, labeling, (1, 1)), labeling


def shaken(drawing, share, rng):
    """The drawing with each coordinate off by up to a share of its longer side."""
    pixels = share * max(max(axis) - min(axis) for axis in zip(*drawing.points.values(), strict=True))
    moved = (
        replace(j, x=j.x + rng.uniform(-pixels, pixels), y=j.y + rng.uniform(-pixels, pixels))
        for j in drawing.junctions
    )
    return replace(drawing, junctions=tuple(moved))
