"""A sheet as pixels. Agg fills the shapes, and Pillow sets the text.

Matplotlib has the same Agg inside, but importing it takes longer than reading and labeling a drawing.
"""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from math import atan2, ceil, cos, dist, floor, pi, sin, sqrt

import aggdraw
from PIL import Image, ImageDraw

from csp.paint import fonts
from csp.paint.colors import rgb
from csp.paint.shapes import Bitmap, Path, Point, Shape, Sheet, Text, placed

Run = list[Point]

SMOOTHNESS = 1.5  # a curve n pixels long becomes this times √n straight pieces, which no eye can tell from it
NO_PEN = aggdraw.Pen("black", 0, 0)  # given no pen at all, aggdraw fattens what it fills


def rasterize(sheet: Sheet) -> Image.Image:
    """The sheet as RGB pixels."""
    image = Image.new("RGB", (sheet.width, sheet.height), sheet.paper)
    for _, alike in groupby(placed(sheet.items), key=type):
        shapes = []
        for item in alike:
            match item:
                case Shape():
                    shapes.append(item)
                case Text():
                    _write(image, item)
                case Bitmap():
                    _paste(image, item)
        if shapes:
            _draw(image, shapes)
    return image


def _write(image: Image.Image, text: Text) -> None:
    pen, size = ImageDraw.Draw(image), max(1.0, round(text.size, 1))
    halo = fonts.HALO * size / 2 if text.halo else 0
    for words, file, x in text.runs():
        font = fonts.font(file, size)
        pen.text((x, text.baseline), words, text.color, font, "ls", stroke_width=halo, stroke_fill=text.halo)


def _paste(image: Image.Image, bitmap: Bitmap) -> None:
    width, height = (max(1, round(side)) for side in bitmap.size)
    resized = bitmap.image.resize((width, height), Image.Resampling.LANCZOS)
    image.paste(resized, (round(bitmap.at[0]), round(bitmap.at[1])))


def _draw(image: Image.Image, shapes: Sequence[Shape]) -> None:
    """Agg works on a copy, so it gets only the part of the image that the shapes cover."""
    xs, ys = zip(*(at for shape in shapes for at in shape.path.points), strict=True)
    reach = 1 + max(shape.width for shape in shapes)
    left, top = max(0, floor(min(xs) - reach)), max(0, floor(min(ys) - reach))
    right, bottom = min(image.width, ceil(max(xs) + reach)), min(image.height, ceil(max(ys) + reach))
    if left >= right or top >= bottom:
        return
    part = image.crop((left, top, right, bottom))
    canvas = aggdraw.Draw(part)
    canvas.settransform((-left, -top))
    for shape in shapes:
        opacity = round(255 * shape.alpha)
        runs = list(_runs(shape.path))
        if shape.fill:
            canvas.path(_outlines(runs), NO_PEN, aggdraw.Brush(rgb(shape.fill), opacity))
        if not shape.stroke or not shape.width:
            continue
        if "C" in shape.path.moves and not shape.dashes:  # no corners, so Agg's square pen will do
            canvas.path(_outlines(runs), aggdraw.Pen(rgb(shape.stroke), shape.width, opacity))
        else:
            pieces = (piece for run in runs for piece in _pieces(run, shape))
            capsules = [_capsule(start, end, shape.width / 2) for start, end in pieces]
            canvas.path(_outlines(capsules), NO_PEN, aggdraw.Brush(rgb(shape.stroke), opacity))
    canvas.flush()
    image.paste(part, (left, top))


def _outlines(runs: Sequence[Run]) -> aggdraw.Path:
    path = aggdraw.Path()
    for first, *rest in runs:
        path.moveto(*first)
        for x, y in rest:
            path.lineto(x, y)
        if rest and rest[-1] == first:
            path.close()
    return path


def _runs(path: Path) -> Iterator[Run]:
    """A path as straight pieces, from each time that the pen is set down. A closed run ends at its start."""
    run: Run = []
    for move, points in path.steps():
        if move == "M" and run:
            yield run
            run = []
        run += _curve(run[-1], *points) if move == "C" else points or run[:1]
    yield run


def _curve(*controls: Point) -> Run:
    (x0, y0), (x1, y1), (x2, y2), (x3, y3) = controls
    pieces = 1 + ceil(SMOOTHNESS * sqrt(dist(controls[0], controls[3])))
    weights = (
        ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
        for t in (k / pieces for k in range(1, pieces + 1))
    )
    return [(a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3) for a, b, c, d in weights]


def _pieces(run: Run, shape: Shape) -> Iterator[tuple[Point, Point]]:
    """The straight pieces of a run that have ink: all of them, or their dashes."""
    if not shape.dashes:
        yield from pairwise(run)
        return
    dash, period = shape.dashes[0] * shape.width, sum(shape.dashes) * shape.width
    begins = 0.0  # how far along this piece the next dash begins, or the present one began
    for start, end in pairwise(run):
        length = dist(start, end)
        while begins < length:
            if length and begins + dash >= 0:
                yield _between(start, end, begins / length), _between(start, end, (begins + dash) / length)
            if begins + dash > length:
                break
            begins += period
        begins -= length


def _between(start: Point, end: Point, share: float) -> Point:
    share = min(1.0, max(0.0, share))
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def _capsule(start: Point, end: Point, radius: float) -> Run:
    """The outline of a line with round ends. All wind one way, so where they overlap the ink is laid once."""
    pieces = ceil(2 * SMOOTHNESS * sqrt(radius))
    across = atan2(end[1] - start[1], end[0] - start[0]) - pi / 2
    angles = [across + pi * k / pieces for k in range(pieces + 1)]
    cap = [(radius * cos(angle), radius * sin(angle)) for angle in angles]
    outline = [(end[0] + x, end[1] + y) for x, y in cap] + [(start[0] - x, start[1] - y) for x, y in cap]
    return [*outline, outline[0]]
