"""A cube, as a graph and as an image."""

import io

from PIL import Image, ImageDraw

POINTS = {
    "A": (60, 52),
    "B": (15, 30),
    "C": (108, 32),
    "D": (60, 108),
    "E": (63, 10),
    "F": (108, 88),
    "G": (15, 86),
}
LINES = ["AB", "AC", "AD", "BE", "BG", "CE", "CF", "DF", "DG"]
SIZE = (130, 120)


def cube_graph(scale=3, shift=0):
    return {
        "junctions": [
            {"id": n, "x": x * scale + shift, "y": y * scale + shift} for n, (x, y) in POINTS.items()
        ],
        "lines": [{"from": a, "to": b} for a, b in LINES],
    }


def cube_image(mode="RGB", ink="black", paper="white", scale=1):
    image = Image.new(mode, (SIZE[0] * scale, SIZE[1] * scale), paper)
    for line in LINES:
        ImageDraw.Draw(image).line([scale * v for name in line for v in POINTS[name]], ink, 3)
    return image


def encoded(image, format, **options):
    file = io.BytesIO()
    image.copy().save(file, format, **options)
    return file.getvalue()
