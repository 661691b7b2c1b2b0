"""Figures with names printed beside their junctions, in a known font."""

import random
from itertools import combinations
from math import cos, dist, pi, sin, tau
from string import ascii_uppercase

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from csp.paint.fonts import bundled
from waltz.drawing import Drawing
from waltz.drawing.geometry import bearing

FONTS = bundled()
FINE = 2  # pixels drawn for each that is kept


def names_of(kind, count):
    """So many names: capitals, small, numbers, primes or subscripts."""
    if kind == "numbers":
        return [str(k + 4) for k in range(count)]
    suffixes = {"primes": ["", "'", "''"], "subscripts": ["", "1", "2"]}.get(kind, [""])
    letters = ascii_uppercase[: -(-count // len(suffixes))]
    names = [letter + suffix for suffix in suffixes for letter in letters][:count]
    return [name.lower() for name in names] if kind == "small" else names


def placed(drawing, size=480, margin=90):
    """The drawing at this size, in the corner of its own image."""
    points = np.array(list(drawing.points.values()))
    points = (points - points.min(axis=0)) * size / np.ptp(points, axis=0).max() + margin
    width, height = (points.max(axis=0) + margin).astype(int).tolist()
    return Drawing.from_points(
        dict(zip(drawing.points, map(tuple, points.tolist()), strict=True)), drawing.lines, (width, height)
    )


def lettered(drawing, names, font=FONTS / "DejaVuSerif.ttf", em=22, gap=0.3, notes=(), scan=None):
    """Pixels of a drawing with names {id: text}, `gap` ems clear of its lines, and notes (point, text)."""
    image = Image.new("L", tuple(FINE * side for side in drawing.size), 255)
    pen, at = ImageDraw.Draw(image), {name: (FINE * x, FINE * y) for name, (x, y) in drawing.points.items()}
    for a, b in drawing.lines:
        pen.line([at[a], at[b]], 0, 2 * FINE)
    lines = np.asarray(image).copy()
    for junction, name in names.items():
        stamp = _stamp(name, font, FINE * em)
        corner = _spot(np.asarray(image), at[junction], _open_way(drawing, junction), stamp, FINE * em * gap)
        image.paste(0, corner, stamp)
    for (x, y), text in notes:
        pen.text((FINE * x, FINE * y), text, 0, ImageFont.truetype(font, FINE * em), anchor="mm")
    gray = cv2.resize(np.minimum(lines, image), drawing.size, interpolation=cv2.INTER_AREA)
    if scan is not None:
        noise = np.random.default_rng(scan).normal(0, 5, gray.shape)
        gray = (30 + 0.78 * cv2.GaussianBlur(gray, (0, 0), 0.8) + noise).clip(0, 255).astype(np.uint8)
    return cv2.cvtColor(gray, cv2.COLOR_GRAY2RGB)


def shuffled(drawing, kind, seed):
    names = names_of(kind, len(drawing.junctions))
    random.Random(seed).shuffle(names)
    return dict(zip(drawing.points, names, strict=True))


def is_roomy(drawing):
    """Whether no two junctions are so close that their names would run together."""
    return all(dist(*pair) > 70 for pair in combinations(drawing.points.values(), 2))


def _stamp(name, path, em):
    """A name's ink, with a letter's digit as a subscript."""
    image, font = Image.new("L", (4 * em, 3 * em)), ImageFont.truetype(path, em)
    head, tail = (name[0], name[1:]) if name[0].isalpha() and name[1:].isdigit() else (name, "")
    pen = ImageDraw.Draw(image)
    pen.text((em / 2, 2 * em), head, 255, font, anchor="ls")
    small = ImageFont.truetype(path, round(0.7 * em))
    pen.text((em / 2 + font.getlength(head), 2.18 * em), tail, 255, small, anchor="ls")
    return image.crop(image.getbbox())


def _open_way(drawing, junction):
    """The direction that halves the widest gap between a junction's lines."""
    at, ring = drawing.points, drawing.rings[junction]
    first, last = (bearing(at[junction], at[ring[k]]) for k in (0, -1))
    return last + ((first - last) % tau or pi) / 2


def _spot(paper, point, way, stamp, gap):
    """The nearest place in a direction where a stamp is `gap` clear of ink. Below 0, it overlaps."""
    clear = max(1, round(gap))
    for reach in range(0, 3 * max(stamp.size), 2):
        x, y = (
            round(c + reach * f(way) - side / 2)
            for c, f, side in zip(point, (cos, sin), stamp.size, strict=True)
        )
        under = paper[y - clear : y + stamp.height + clear, x - clear : x + stamp.width + clear]
        if under.min(initial=255) == 255:
            break
    back = min(gap, 0)
    return round(x + back * cos(way)), round(y + back * sin(way))
