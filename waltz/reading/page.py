"""The figures on a page, each read apart."""

from dataclasses import dataclass, replace
from math import ceil

from waltz import vision
from waltz.drawing import Box, Drawing, reading_order
from waltz.drawing.parts import parts
from waltz.vision.arrays import Array


@dataclass(frozen=True)
class Figure:
    """A connected drawing with whatever lies inside its faces, numbered from 1, in the page's pixels.

    `refusal` says why it cannot be taken for a solid, or could not be read.
    """

    box: Box
    drawing: Drawing
    refusal: str | None = None


def read_figures(pixels: Array, crop: Box | None = None, *, every_line: bool = False) -> tuple[Figure, ...]:
    """The figures in an RGB image, in reading order. Raises NotADrawing if there are none.

    With `every_line`, the outlines of shadows are kept as lines.
    """
    whole = vision.detect(pixels, crop)
    figures = [_figure(whole, names) for names in parts(whole)]
    return tuple(figures[k] for k in reading_order([figure.box[:2] for figure in figures]))


def _figure(whole: Drawing, names: list[str]) -> Figure:
    number = {name: str(k) for k, name in enumerate(names, start=1)}
    junctions = tuple(replace(j, id=number[j.id]) for j in whole.junctions if j.id in number)
    lines = tuple((number[a], number[b]) for a, b in whole.lines if a in number)
    xs, ys = [j.x for j in junctions], [j.y for j in junctions]
    x, y = int(min(xs)), int(min(ys))
    box = Box(x, y, ceil(max(xs)) - x, ceil(max(ys)) - y)
    return Figure(box, replace(whole, junctions=junctions, lines=lines))
