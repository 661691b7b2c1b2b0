"""A drawing as it lies on a sheet: which part of its image shows, at what scale, and on what paper."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil, dist, floor

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from csp.paint.shapes import Bitmap
from waltz.drawing import Box, Drawing, Point
from waltz.render import colors
from waltz.render.figure.placement import Array, Clutter

Pixels = NDArray[np.uint8]
Bounds = tuple[float, float, float, float]  # left, top, right, bottom

# A unit is the radius of a mark. Everything on the page is measured in it.
UNITS_ACROSS = 33  # the drawing's longer side is at least this many units,
UNITS_A_LINE = 8.0  # and so many is its mean line: room for a mark and two names,
UNITS_A_SHORT_LINE = 4.6  # and so many are three lines in four: room for a mark
MARGIN = 3.8  # units around the drawing, for the names
TIGHT_MARGIN = 2.4  # where no print is in their way

# As fractions of the drawing's longer side.
LEAST_MARGIN = 0.02
SURROUND = 0.35  # more of the image than this around it is left out

# In pixels of the sheet.
GOOD_UNIT, LEAST_UNIT = 12.0, 3.5  # crisp on a slide, and still readable when zoomed
LEAST_SIDE, GOOD_SIDE, MOST_SIDE = 1100, 2400, 6000  # only a crowded drawing goes past the good side

MOST_LINES = 5000  # that get marks and names, which take a millisecond each
INK_CONTRAST = 90  # gray levels between neighboring pixels that count as print, and not as ruled paper


@dataclass(frozen=True)
class Page:
    """All in pixels of the sheet. A crowded page has no room for marks and names."""

    points: Mapping[str, Point]
    size: tuple[int, int]
    unit: float
    paper: str
    crowded: bool
    backdrop: Bitmap | None = None
    clutter: Clutter | None = None

    def gray_at(self, at: Point, radius: float) -> float:
        """How light the page is around a point, from 0 to 255."""
        if self.backdrop:
            x, y = at[0] - self.backdrop.at[0], at[1] - self.backdrop.at[1]
            image = self.backdrop.image
            if radius <= x <= image.width - radius and radius <= y <= image.height - radius:
                patch = image.crop((x - radius, y - radius, x + radius, y + radius))
                return float(np.asarray(patch.convert("L")).mean())
        return colors.gray(self.paper)


def unit_of(drawing: Drawing) -> float:
    """The radius of a mark, in the drawing's own pixels."""
    lengths = sorted(dist(drawing.points[a], drawing.points[b]) for a, b in drawing.lines)
    short, mean = lengths[len(lengths) // 4], sum(lengths) / len(lengths)
    return min(_side(bounds(drawing)) / UNITS_ACROSS, mean / UNITS_A_LINE, short / UNITS_A_SHORT_LINE)


def bounds(drawing: Drawing) -> Bounds:
    """The box around the junctions."""
    xs, ys = zip(*drawing.points.values(), strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def lay_out(drawing: Drawing, pixels: Pixels | None = None, crop: Box | None = None) -> Page:
    """The page for a drawing, over its image if it has one."""
    unit = unit_of(drawing)
    box = bounds(drawing)
    left, top, right, bottom = _grown(box, max(MARGIN * unit, LEAST_MARGIN * _side(box)))
    shown = None if pixels is None else _shown(drawing, pixels, crop)
    if shown:
        left, top = min(left, shown[0]), min(top, shown[1])
        right, bottom = max(right, shown[2]), max(bottom, shown[3])
    side = max(right - left, bottom - top)
    natural = min(max(side if shown else 0, LEAST_SIDE), GOOD_SIDE)
    wanted = max(natural, side * GOOD_UNIT / unit)
    crowded = len(drawing.lines) > MOST_LINES or unit * MOST_SIDE / side < LEAST_UNIT
    scale = (GOOD_SIDE if crowded else min(wanted, MOST_SIDE)) / side
    # Whole pixels, so that the image is not blurred or shifted against its marks.
    dx, dy = (
        round((at - edge) * scale) - at * scale
        for at, edge in zip(shown or (left, top), (left, top), strict=False)
    )
    points = {name: (x * scale + dx, y * scale + dy) for name, (x, y) in drawing.points.items()}
    size = max(1, round((right - left) * scale)), max(1, round((bottom - top) * scale))
    if pixels is None or shown is None:
        return Page(points, size, unit * scale, colors.WHITE, crowded)
    x0, y0, x1, y1 = shown
    image = Image.fromarray(pixels[y0:y1, x0:x1])
    fitted = max(1, round(image.width * scale)), max(1, round(image.height * scale))
    image = image.resize(fitted, Image.Resampling.BICUBIC, reducing_gap=2.0)
    backdrop = Bitmap(image, (x0 * scale + dx, y0 * scale + dy), fitted)
    clutter = None if crowded else _clutter(backdrop, unit * scale)
    return Page(points, size, unit * scale, _paper(image), crowded, backdrop, clutter)


def fitted(drawing: Drawing, width: int, height: int, middle: float) -> Page:
    """The page for a clean figure that fills the `middle` pixels of a given width."""
    unit = unit_of(drawing)
    left, top, right, bottom = _grown(bounds(drawing), TIGHT_MARGIN * unit)
    scale = min(middle / (right - left), height / (bottom - top))
    dx, dy = (width - (left + right) * scale) / 2, (height - (top + bottom) * scale) / 2
    points = {name: (x * scale + dx, y * scale + dy) for name, (x, y) in drawing.points.items()}
    return Page(points, (width, height), unit * scale, colors.WHITE, crowded=False)


def _side(box: Bounds) -> float:
    return max(box[2] - box[0], box[3] - box[1])


def _grown(box: Bounds, margin: float) -> Bounds:
    return box[0] - margin, box[1] - margin, box[2] + margin, box[3] + margin


def _shown(drawing: Drawing, pixels: Pixels, crop: Box | None) -> tuple[int, int, int, int]:
    """The left, top, right and bottom of the part of the image that goes on the page."""
    height, width = pixels.shape[:2]
    x, y, across, down = crop or (0, 0, width, height)
    box = bounds(drawing)
    left, top, right, bottom = _grown(box, SURROUND * _side(box))
    return (
        max(0, x, floor(left)),
        max(0, y, floor(top)),
        min(width, x + across, ceil(right)),
        min(height, y + down, ceil(bottom)),
    )


def _paper(image: Image.Image) -> str:
    """The median color of the image's border, in which the margins and the legend carry on."""
    pixels = np.asarray(image)
    border = np.concatenate([pixels[0], pixels[-1], pixels[:, 0], pixels[:, -1]])
    return "#" + np.median(border, axis=0).astype(np.uint8).tobytes().hex()


def _clutter(backdrop: Bitmap, unit: float) -> Clutter:
    """How much of a name's worth of the image, around a point, is near an edge of print."""
    step = max(1, round(unit / 5))
    gray = np.asarray(backdrop.image.convert("L").reduce(step), dtype=np.int16)
    padded = np.pad(gray, 1, mode="edge")
    contrast = np.maximum(
        abs(padded[2:, 1:-1] - padded[:-2, 1:-1]), abs(padded[1:-1, 2:] - padded[1:-1, :-2])
    )
    reach = ceil(unit / step) + 1  # print at the image's edge must be felt in the margin too
    edges = np.pad(np.minimum(contrast / INK_CONTRAST, 1) ** 2 * 255, reach).astype(np.uint8)
    spread = np.asarray(Image.fromarray(edges).filter(ImageFilter.BoxBlur(0.85 * unit / step)))

    def clutter(centers: Array) -> Array:
        x, y = ((centers - backdrop.at) / step + reach).astype(int).T
        around = spread[y.clip(0, spread.shape[0] - 1), x.clip(0, spread.shape[1] - 1)]
        return np.sqrt(np.asarray(around, np.float64) / 255)

    return clutter
