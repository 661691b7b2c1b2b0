"""What a picture is made of: plain values that `paint` turns into any format.

Coordinates are pixels of the sheet, with y running down, as in a drawing.
"""

import unicodedata
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import accumulate

import numpy as np
from matplotlib.font_manager import FontProperties, get_font_names
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from PIL.Image import Image

Point = tuple[float, float]

FONT = "DejaVu Sans"  # comes with Matplotlib
FALLBACK_FONTS = ("Microsoft YaHei", "Malgun Gothic", "Arial Unicode MS", "Noto Sans CJK JP")
NOTHING = Path(np.empty((0, 2)))


@dataclass(frozen=True)
class Shape:
    """A path, filled or stroked or both. Dashes are in widths of the stroke."""

    path: Path
    fill: str | None = None
    stroke: str | None = None
    width: float = 0.0
    alpha: float = 1.0
    dashes: tuple[float, float] | None = None


@dataclass(frozen=True)
class Text:
    """One line of literal text, centered in height. `anchor` is 0 at its left end and 1 at its right."""

    words: str
    at: Point
    size: float
    color: str
    anchor: float = 0.0
    bold: bool = False
    halo: str | None = None


@dataclass(frozen=True)
class Bitmap:
    """An image, stretched from its top left corner to a size."""

    image: Image
    at: Point
    size: tuple[float, float]


@dataclass(frozen=True)
class Group:
    """Items that are scaled and then moved together. In SVG its name is an id."""

    items: Sequence["Item"]
    at: Point = (0.0, 0.0)
    scale: float = 1.0
    name: str | None = None


Item = Shape | Text | Bitmap | Group


@dataclass(frozen=True)
class Sheet:
    """A whole picture: items on paper of one color, the lowest first."""

    items: Sequence[Item]
    width: int
    height: int
    paper: str


def strokes(runs: Iterable[Sequence[Point]]) -> Path:
    """Open lines, each through its points."""
    vertices: list[Point] = []
    codes: list[int] = []
    for run in runs:
        vertices += run
        codes += [int(Path.MOVETO)] + [int(Path.LINETO)] * (len(run) - 1)
    return Path(vertices, codes) if vertices else NOTHING


def polygon(corners: Sequence[Point]) -> Path:
    """A closed outline."""
    return Path([*corners, corners[0]], closed=True)


def circle(center: Point, radius: float) -> Path:
    """A circle."""
    return _moved(Path.unit_circle(), center, radius)


def rectangle(x: float, y: float, width: float, height: float, rounding: float = 0.0) -> Path:
    """A rectangle with rounded corners."""
    r, right, bottom = rounding, x + width, y + height
    corners = [
        [(right - r, y), (right, y), (right, y + r)],
        [(right, bottom - r), (right, bottom), (right - r, bottom)],
        [(x + r, bottom), (x, bottom), (x, bottom - r)],
        [(x, y + r), (x, y), (x + r, y)],
    ]
    vertices = [(x + r, y), *(point for corner in corners for point in corner), (x + r, y)]
    return Path(vertices, [Path.MOVETO, *[Path.LINETO, Path.CURVE3, Path.CURVE3] * 4, Path.CLOSEPOLY])


def join(paths: Iterable[Path]) -> Path:
    """Several paths as one, which is painted in one go."""
    return Path.make_compound_path(*paths)


def merged(pictures: Iterable[tuple[Sequence[Shape], Point]], scale: float) -> list[Shape]:
    """Small pictures that do not overlap, each at its place, as a few shapes that are quick to paint."""
    batches: list[tuple[Shape, list[Path]]] = []  # a style, and the paths that have it
    for shapes, at in pictures:
        level = 0  # within a picture, no shape may go under an earlier one
        for shape in shapes:
            style = replace(shape, path=NOTHING, width=round(shape.width * scale, 1))
            level = next((k for k in range(level, len(batches)) if batches[k][0] == style), len(batches))
            if level == len(batches):
                batches.append((style, []))
            batches[level][1].append(_moved(shape.path, at, scale))
    return [replace(style, path=join(paths)) for style, paths in batches]


def _moved(path: Path, at: Point, scale: float) -> Path:
    return Path(np.asarray(path.vertices) * scale + at, path.codes)


@cache
def font(bold: bool) -> FontProperties:
    """The typeface at the size that Matplotlib outlines text in, with fallbacks for other scripts."""
    installed = get_font_names()
    families = [FONT, *(name for name in FALLBACK_FONTS if name in installed)]
    return FontProperties(
        family=families, style="normal", weight="bold" if bold else "normal", size=text_to_path.FONT_SCALE
    )


def printable(words: str) -> str:
    """Text without the control characters and lone surrogates that no picture can hold."""
    return "".join("\ufffd" if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in words)


@contextmanager
def any_glyph() -> Iterator[None]:
    """Let a character that no font has be drawn as a box, without a warning for each."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def text_width(words: str, size: float, bold: bool = False) -> float:
    """How wide text is, in the unit of its size."""
    return size * _width(printable(words), bold) / text_to_path.FONT_SCALE


@lru_cache(maxsize=4096)
def _width(words: str, bold: bool) -> float:
    with any_glyph():
        return text_to_path.get_text_width_height_descent(words, font(bold), ismath=False)[0]


def wrap(words: str, size: float, width: float, rows: int) -> list[str]:
    """Break text into rows that fit a width. An ellipsis stands for what does not fit."""
    space = size / 3
    lines: list[str] = []
    left = [shorten(word, size, width) for word in words.split()]
    while left and len(lines) < rows:
        ends = accumulate(text_width(word, size) + space for word in left)
        fit = max(1, sum(end - space <= width for end in ends))
        lines.append(" ".join(left[:fit]))
        left = left[fit:]
    if left:
        lines[-1] = shorten(f"{lines[-1]} …", size, width)
    return lines


def shorten(words: str, size: float, width: float, bold: bool = False) -> str:
    """Text cut off with an ellipsis, if it is too wide."""
    full = text_width(words, size, bold)
    return words if full <= width else words[: max(1, int(len(words) * width / full) - 2)] + "…"
