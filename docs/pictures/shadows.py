"""Make the samples with shadows, and the docs' pictures of them: `python docs/pictures/shadows.py`."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

import waltz
from waltz.scenes import Camera, Light, draw
from waltz.scenes.shapes import box

HERE = Path(__file__).resolve().parent
IMAGES = HERE.parents[1] / "images"
FINE = 3  # painted this many times too large and then reduced, for smooth edges
VIEW, SUN = Camera(33, 26), Light(120, 48)
FLOOR, PAINTS = (226, 229, 233), [(238, 178, 96), (112, 170, 226), (150, 200, 140)]
AMBIENT = 0.5  # of the full light, which reaches a shadow too


def block(height=0.0):
    """A cube, so far above the floor."""
    return draw([box((0, 1), (0, 1), (height, height + 1))], VIEW, 620, SUN)


def yard():
    """A step that shades its own tread, and a block beside it."""
    step = box((0, 1.6), (0, 2.6), (0, 0.7)) + box((0, 1.6), (0, 0.9), (0, 1.7))
    return draw([step, box((-1.0, 0), (3.2, 4.2), (0, 1.1))], Camera(30, 30, 0.1), 900, Light(235, 42))


def painted(scene, style, pen=3):
    """A scene as a `render` with no lines, as a drawing with `tinted` shadows, or in `lines` alone."""
    image = Image.new(
        "RGB", [FINE * side for side in scene.drawing.size], FLOOR if style == "render" else "white"
    )
    canvas = ImageDraw.Draw(image)

    def scaled(points):
        return [(FINE * x, FINE * y) for x, y in points]

    for patch in sorted(scene.patches, key=lambda patch: -np.ptp(patch.border, axis=0).prod()):
        canvas.polygon(scaled(patch.border), _color(patch, style))
        for hole in patch.holes:
            canvas.polygon(scaled(hole), FLOOR if style == "render" else "white")
    for line in scene.drawing.lines:
        if style == "lines" or (style == "tinted" and line not in scene.drawing.shadows):
            ends = scaled(scene.drawing.points[name] for name in line)
            canvas.line(ends, "black", FINE * pen)
            for end in ends:
                canvas.circle(end, FINE * pen / 2, "black")
    return image.reduce(FINE)


def _color(patch, style):
    if style != "render":
        return (165,) * 3 if style == "tinted" and patch.light == "cast" else (255,) * 3
    paint = FLOOR if patch.body is None else PAINTS[patch.body % len(PAINTS)]
    right, up, _ = patch.normal
    light = 1 if patch.body is None else 0.8 + 0.22 * up + 0.12 * right  # each way that a face looks differs
    return tuple(
        min(255, round(part * light * (1 if patch.light == "lit" else AMBIENT + 0.1))) for part in paint
    )


def keep(result, name, widest):
    path = HERE / name
    result.save(path)
    with Image.open(path) as image:
        image.thumbnail((widest, widest))
        image.convert("RGB").quantize(96, dither=Image.Dither.NONE).save(path, optimize=True)


if __name__ == "__main__":
    samples = {
        "shadow": painted(block(), "tinted"),
        "shadow-apart": painted(block(1.1), "tinted"),
        "shadow-lines": painted(block(), "lines"),
        "shadow-render": painted(yard(), "render"),
    }
    for name, image in samples.items():
        (image if name == "shadow-render" else image.convert("L")).save(IMAGES / f"{name}.png", optimize=True)
    for name, widest in (("shadow", 700), ("shadow-apart", 700), ("shadow-render", 1100)):
        keep(waltz.label(IMAGES / f"{name}.png", boundary="free"), f"{name}.png", widest)
