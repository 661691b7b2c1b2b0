"""Small exact drawings."""

import cmath
from itertools import pairwise

from waltz.drawing import Drawing
from waltz.scenes import Camera, draw
from waltz.scenes.shapes import box

ISOMETRIC = Camera(45, 35.264389682754654)
OBLIQUE = Camera(31, 23)


def figure(paths, noise=0.5, **points):
    """A drawing from paths such as "ABC AD", and each junction's x and y."""
    lines = [pair for path in paths.split() for pair in pairwise(path)]
    return Drawing.from_points(points, lines, (600, 600), noise)


def beside(left, right):
    """Two drawings as one. The second one's names get a 2."""
    points = {f"{name}2": (x + 1000, y) for name, (x, y) in right.points.items()}
    lines = [(f"{a}2", f"{b}2") for a, b in right.lines]
    return Drawing.from_points({**left.points, **points}, [*left.lines, *lines], (2000, 600))


def cubes(*corners):
    return [box((x, x + 1), (y, y + 1), (z, z + 1)) for x, y, z in corners]


def cube():
    """A is the near corner, and the outline runs clockwise B, C, D, E, F, G."""
    return figure(
        "BCDEFGB AC AE AG",
        A=(200, 190), B=(220, 60), C=(340, 130), D=(340, 290), E=(200, 350), F=(80, 280), G=(80, 120),
    )  # fmt: skip


def pyramid():
    return figure("ABCDEA AC AD", A=(200, 40), B=(380, 280), C=(280, 360), D=(110, 350), E=(30, 260))


def twisted_cube():
    """A cube whose near corner has moved so far that it is an arrow, which no labeling allows."""
    return figure(
        "BCDEFGB AC AE AG",
        A=(215, 90), B=(220, 20), C=(340, 130), D=(340, 290), E=(200, 350), F=(80, 280), G=(80, 120),
    )  # fmt: skip


def frustum(twist):
    """A triangular pyramid with its tip cut off, from above. Twisted, its sides cannot be flat."""
    turns = [cmath.exp(2j * cmath.pi * k / 3) for k in range(3)]
    corners = [280 * z for z in turns] + [70 * z * cmath.exp(1j * twist) for z in turns]
    return figure(
        "ABCA DEFD AD BE CF",
        **{n: (300 + z.real, 300 + z.imag) for n, z in zip("ABCDEF", corners, strict=True)},
    )


def cube_on_plate():
    """A cube within the top of a plate, so that nothing but its own corners constrains it."""
    return draw([box((0, 6), (0, 6), (0, 1)) + box((3, 4), (3, 4), (0, 2))], OBLIQUE, 900)


def staircase(steps):
    """A flight of so many steps, with 4 × steps + 3 junctions."""
    profile = [(40 * ((k + 1) // 2), 30 * (k // 2)) for k in range(2 * steps + 1)]
    points = {f"n{k}": (x, y + 20) for k, (x, y) in enumerate(profile)}
    points |= {f"f{k}": (x + 25, y + 9) for k, (x, y) in enumerate(profile)}
    points["base"] = (0, 30 * steps + 20)
    lines = [(f"{side}{k}", f"{side}{k + 1}") for side in "nf" for k in range(2 * steps)]
    lines += [(f"n{k}", f"f{k}") for k in range(2 * steps + 1)]
    return Drawing.from_points(points, [*lines, ("n0", "base"), ("base", f"n{2 * steps}")], (600, 600))
