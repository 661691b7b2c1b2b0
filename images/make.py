"""Make the sample drawings: `python images/make.py` writes them beside this file."""

import cmath
from itertools import pairwise
from pathlib import Path

import numpy as np
from manifold3d import Manifold
from PIL import Image, ImageDraw, ImageFilter

from waltz.scenes import Camera, draw
from waltz.scenes.shapes import box, extrusion

FINE = 4  # drawn this many times too large and then reduced, for smooth lines
EXTENT, MARGIN = 480, 60  # pixels
VIEW = Camera(azimuth=33, elevation=26)


def solids():
    """The scenes that real solids make."""
    cube = box((0, 1), (0, 1), (0, 1))
    steps = box((0, 3), (0, 3), (0, 0.8)) + box((0, 2), (0, 3), (0, 1.6)) + box((0, 1), (0, 3), (0, 2.4))
    pyramid = Manifold.cylinder(1.6, 1, 0, 6)  # a cone with six sides
    house = extrusion([(0, 0), (2, 0), (2, 1.2), (1, 2), (0, 1.2)]).scale([1, 1, 2.4]).rotate([90, 0, 90])
    scenes = {
        "cube": ([cube], VIEW),
        "l-block": ([box((0, 1.2), (0, 2), (0, 0.8)) + box((0, 1.2), (0, 0.8), (0, 2))], VIEW),
        "steps": ([steps], Camera(52, 27)),
        "notched-block": ([box((0, 2), (0, 2.4), (0, 1.8)) - box((1, 3), (1.2, 3), (0.8, 3))], VIEW),
        "hidden": ([box((0, 1), (0, 1.5), (0, 2)), box((1.3, 2.2), (1.35, 2.9), (0, 1.1))], VIEW),
        "ambiguous": (
            [box((0, 3), (0, 3), (0, 0.6)) + box((1.4, 2.3), (1.2, 2.1), (0, 1.3))],
            Camera(31, 40),
        ),
        "pyramid": ([pyramid], Camera(22, 24)),
        "stacked": ([cube, cube.translate([0, 1, 0]), cube.translate([0, 0, 1])], VIEW),
        "sketch": ([box((0, 1.4), (0, 3), (0, 1.8)) - box((-1, 2), (0.9, 2.2), (0.8, 2))], Camera(24, 24)),
        "shaded": ([house - box((-1, 3), (0.5, 1.5), (-1, 1.0))], Camera(30, 18, perspective=0.12)),
    }
    return {name: draw(parts, camera, EXTENT) for name, (parts, camera) in scenes.items()}


def fork():
    """Two square prongs at one end, three flat ones at the other: no labeling fits."""
    body = [[0, 8, 9 + 1j, 9 + 5j, 5j], [1j, 9 + 1j], [2j, 7.8 + 2j, 7.8 + 4j, 4j]]
    slot = [[3j, 6.8 + 3j, 7.8 + 4j], [6.8 + 3j, 6.8 + 2j]]
    tips = [[y, y + 0.6 + 0.5j, y + 1j, y - 0.6 + 0.5j, y] for y in (0, 2j, 4j)]
    return [[complex(p.real, 1.25 * p.imag - 0.12 * p.real) for p in path] for path in body + slot + tips]


def penrose():
    """Three beams, each at right angles to the next: the labels agree, yet no solid has them."""
    third = cmath.exp(-2j * cmath.pi / 3)
    inner = 1.6 / 3**0.5 * cmath.exp(1j * cmath.pi / 6)
    corner = inner + 1 + 4.6 * third
    beam = [inner / third, inner + 1, corner, corner + 1, corner / third]
    return [[point * third**k for point in beam] for k in range(3)]


def fitted(paths):
    """Paths of complex numbers as a picture's size and its line segments."""
    segments = np.array([[(p.real, p.imag) for p in pair] for path in paths for pair in pairwise(path)])
    segments -= segments.min(axis=(0, 1))
    segments = segments * EXTENT / segments.max() + MARGIN
    return tuple(round(side) + MARGIN for side in segments.max(axis=(0, 1))), segments


def traced(scene):
    at = scene.drawing.points
    return scene.drawing.size, np.array([(at[a], at[b]) for a, b in scene.drawing.lines])


def ink(size, paths, width=3.0):
    """Black strokes with round ends on white."""
    image = Image.new("L", (size[0] * FINE, size[1] * FINE), 255)
    pen = ImageDraw.Draw(image)
    for path in paths:
        points = [tuple(point) for point in (path * FINE).tolist()]
        pen.line(points, fill=0, width=round(width * FINE), joint="curve")
        for end in (points[0], points[-1]):
            pen.circle(end, width * FINE / 2, fill=0)
    return image.reduce(FINE)


def sketch(size, segments):
    """Pencil strokes that bow, wobble and overshoot, on unevenly lit paper."""
    rng = np.random.default_rng(3)
    strokes = []
    for start, end in segments:
        length = np.linalg.norm(end - start)
        t = np.linspace(-rng.uniform(0, 5) / length, 1 + rng.uniform(0, 5) / length, 40)[:, None]
        sway = sum(rng.normal(0, length / 150 / k) * np.sin(k * np.pi * t) for k in (1, 2, 3))
        strokes.append(start + t * (end - start) + sway * (end - start)[::-1] * (-1, 1) / length)
    lead = 1 - np.asarray(ink(size, strokes, 2.6).filter(ImageFilter.GaussianBlur(0.6))) / 255
    y, x = np.mgrid[: size[1], : size[0]]
    light = 1 - 0.14 * np.hypot(x - 0.3 * size[0], y - 0.2 * size[1]) / size[0]
    gray = light * (1 - lead * rng.uniform(0.6, 0.9, lead.shape)) + rng.normal(0, 0.008, lead.shape)
    return Image.fromarray((gray[..., None] * (248, 243, 230)).clip(0, 255).astype(np.uint8))


def shaded(scene):
    """Faces told apart by their shade alone, with no outlines."""
    image = Image.new("RGB", [side * FINE for side in scene.drawing.size], "white")
    for patch in scene.patches:  # none of them has a hole
        light = 0.6 + 0.4 * np.dot(patch.normal, (0.5, 0.85, 0.15))
        color = tuple(round(light * channel) for channel in (255, 186, 110))
        ImageDraw.Draw(image).polygon([(x * FINE, y * FINE) for x, y in patch.border], fill=color)
    return image.reduce(FINE)


def main(folder):
    scenes = solids()
    sketch(*traced(scenes.pop("sketch"))).save(folder / "sketch.jpg", quality=80)
    shaded(scenes.pop("shaded")).save(folder / "shaded.png", optimize=True)
    figures = {name: traced(scene) for name, scene in scenes.items()}
    for name, figure in (figures | {"impossible": fitted(fork()), "penrose": fitted(penrose())}).items():
        ink(*figure).save(folder / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main(Path(__file__).parent)
