"""Pages of several figures, as graphs and as pixels."""

import numpy as np

from tests.files.samples import LINES, POINTS
from tests.names.lettered import lettered
from waltz import Drawing

CUBE = {name: (2.4 * x, 2.4 * y) for name, (x, y) in POINTS.items()}, LINES
_FORK = [0, 6, 1 + 1.5j, 2 + 1.5j, 4 + 1.5j, 5 + 1.5j, 6j, 2 + 6j, 4 + 6j, 6 + 6j, 1 + 6.6j, 5 + 6.6j]
FORK = (
    {name: (20 + 42 * z.real, 10 + 42 * z.imag) for name, z in zip("ABCDEFGHIJKL", _FORK, strict=True)},
    ["AB", "AG", "BJ", "CD", "CK", "DH", "EF", "EI", "FL", "GK", "HK", "IL", "JL"],
)


def page_of(*figures):
    """Figures in a row. The first has the ids A1, B1 and so on, and the second A2, B2."""
    points, lines = {}, []
    for k, (corners, pairs) in enumerate(figures, 1):
        points |= {f"{name}{k}": (x + 360 * k - 320, y + 50) for name, (x, y) in corners.items()}
        lines += [(f"{a}{k}", f"{b}{k}") for a, b in pairs]
    return Drawing.from_points(points, lines, (360 * len(figures) + 40, 400))


def printed(drawing, names=False, **style):
    """A page's pixels, with each junction's letter beside it if asked."""
    return lettered(drawing, {name: name[0] for name in drawing.points} if names else {}, **style)


def blank():
    return np.full((400, 400, 3), 255, np.uint8)
