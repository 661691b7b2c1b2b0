"""A square of pixels to draw on, with Matplotlib's Agg: lines of any width, and exact smoothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, IdentityTransform, TransformedPath

from training.figures.figure import Rings, across, arc, heading
from waltz.vision.arrays import Array

CIRCLE = arc(steps=16)


@dataclass(frozen=True)
class Pen:
    color: Array
    width: float
    alpha: float = 1
    dashes: tuple[float, ...] | None = None
    cap: Literal["butt", "round", "projecting"] = "round"


class Canvas:
    """Pixel (0, 0) covers the square from (0, 0) to (1, 1), and y runs down."""

    def __init__(self, side: int, color: Array, *, smooth: bool = True) -> None:
        self.side, self._smooth = side, smooth
        renderer: Any = RendererAgg
        self._agg = renderer(side, side, 72)
        self._clip: TransformedPath | None = None
        self.rgba = np.asarray(self._agg.buffer_rgba())[::-1]
        self.rgba.view(np.uint32)[:] = np.array([*color.clip(0, 1) * 255, 255], np.uint8).view(np.uint32)

    @property
    def pixels(self) -> Array:
        """The colors, as bytes that may be written to."""
        return self.rgba[..., :3]

    def stroke(self, paths: Rings | Array, pen: Pen) -> None:
        if len(paths):
            context = self._context()
            context.set_linewidth(pen.width)
            context.set_foreground((*pen.color.clip(0, 1).tolist(), min(pen.alpha, 1)), isRGBA=True)
            context.set_capstyle("butt" if pen.dashes else pen.cap)
            context.set_dashes(0, pen.dashes)
            self._agg.draw_path(context, _joined(paths), Affine2D())

    def fill(self, rings: Rings | Array | Path, color: Array, alpha: float = 1) -> None:
        if len(rings):
            context = self._context()
            context.set_linewidth(0)
            path = rings if isinstance(rings, Path) else _joined(rings)
            self._agg.draw_path(context, path, Affine2D(), (*color.clip(0, 1).tolist(), alpha))

    def dots(self, points: Array, radius: float, color: Array) -> None:
        self.fill(points.reshape(-1, 1, 2) + CIRCLE * radius, color)

    def rule(self, angle: float, pitch: float, pen: Pen, shake: Array | float = 0) -> None:
        """Parallel lines all over."""
        along, reach = heading(angle), 0.71 * self.side
        offsets = np.arange(-reach, reach, pitch)[:, None, None]
        offsets = offsets + np.resize(shake, (len(offsets), 2, 1))
        self.stroke(self.side / 2 + offsets * across(along) + np.outer([-reach, reach], along), pen)

    @contextmanager
    def within(self, rings: Rings) -> Iterator[None]:
        self._clip = TransformedPath(_joined(rings), IdentityTransform())
        yield
        self._clip = None

    def _context(self) -> Any:
        context = self._agg.new_gc()
        context.set_snap(False)
        context.set_antialiased(self._smooth)
        context.set_clip_path(self._clip)
        return context


def coverage(side: int, rings: Rings | Array, width: float = 0) -> Array:
    """How much of each pixel an area covers, or with a width, its lines."""
    if not len(rings):
        return np.zeros((side, side), np.float32)
    canvas = Canvas(side, np.zeros(3))
    if width:
        canvas.stroke(rings, Pen(np.ones(3), width))
    else:
        canvas.fill(rings, np.ones(3))
    return canvas.pixels[..., 0] * np.float32(1 / 255)


def _joined(paths: Rings | Array) -> Path:
    if isinstance(paths, np.ndarray):
        points, starts = paths.reshape(-1, 2), np.arange(len(paths)) * paths.shape[1]
    else:
        points, starts = np.concatenate(paths), np.cumsum([0, *map(len, paths[:-1])])
    codes = np.full(len(points), Path.LINETO)
    codes[starts] = Path.MOVETO
    path = Path(points, codes)
    path.should_simplify = False
    return path
