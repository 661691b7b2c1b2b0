"""Sheets to PNG, JPEG, SVG and PDF, through Matplotlib's renderers.

Pixels go straight to the Agg renderer, since importing `matplotlib.figure` takes longer than painting.
"""

from collections.abc import Iterable
from functools import lru_cache
from io import BytesIO
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib import rc_context
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D
from PIL import Image

from csp.paint.formats import Format
from csp.paint.shapes import (
    Bitmap,
    Group,
    Item,
    Shape,
    Sheet,
    Text,
    any_glyph,
    font,
    printable,
    rectangle,
    text_width,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DPI = 72  # so that a pixel is a point
CAP_HEIGHT = 0.73  # of the font's size: the height of its capitals and digits
HALO = 0.24  # of the font's size: the width of the stroke behind haloed text
JPEG_QUALITY = 93  # with full color resolution, this keeps the marks' edges clean
PNG_EFFORT = 3  # zlib's level: a third of the default's time, for files a tenth larger

# Whatever the user's matplotlibrc says, a file is self-contained and the same on every run.
SETTINGS: dict[Any, Any] = {
    "figure.autolayout": False,
    "savefig.bbox": None,
    "savefig.dpi": DPI,
    "svg.fonttype": "path",
    "svg.hashsalt": "waltz",
    "svg.image_inline": True,
}


def encode(sheet: Sheet, format: Format) -> bytes:
    """The sheet as a file's content."""
    if format == "pdf":
        return booklet([sheet])
    file = BytesIO()
    if format == "svg":
        with rc_context(SETTINGS), any_glyph():
            _figure(sheet).savefig(file, format="svg", metadata={"Date": None, "Creator": None})
    elif format == "jpg":
        rasterize(sheet).save(file, "JPEG", quality=JPEG_QUALITY, subsampling=0)
    else:
        rasterize(sheet).save(file, "PNG", compress_level=PNG_EFFORT)
    return file.getvalue()


def booklet(sheets: Iterable[Sheet]) -> bytes:
    """A PDF with a page for each sheet."""
    from matplotlib.backends.backend_pdf import PdfPages

    file = BytesIO()
    with rc_context(SETTINGS), any_glyph(), PdfPages(file, metadata={"CreationDate": None}) as pages:
        for sheet in sheets:
            _figure(sheet).savefig(pages, format="pdf")
    return file.getvalue()


def rasterize(sheet: Sheet) -> Image.Image:
    """The sheet as RGB pixels."""
    renderer = RendererAgg(sheet.width, sheet.height, DPI)  # type: ignore[no-untyped-call]
    with rc_context(SETTINGS), any_glyph():
        _paint_sheet(renderer, sheet)
    pixels = renderer.buffer_rgba()  # type: ignore[no-untyped-call]
    return Image.fromarray(np.asarray(pixels)).convert("RGB")


def _figure(sheet: Sheet) -> "Figure":
    from matplotlib.artist import Artist
    from matplotlib.figure import Figure

    class Painter(Artist):
        def draw(self, renderer: RendererBase) -> None:
            _paint_sheet(renderer, sheet)

    figure = Figure((sheet.width / DPI, sheet.height / DPI), DPI, frameon=False)
    figure.add_artist(Painter())
    return figure


def _paint_sheet(renderer: RendererBase, sheet: Sheet) -> None:
    paper = Shape(rectangle(0, 0, sheet.width, sheet.height), fill=sheet.paper)
    _paint(renderer, Group([paper, *sheet.items]), Affine2D().scale(1, -1).translate(0, sheet.height))


def _paint(renderer: RendererBase, item: Item, place: Affine2D) -> None:
    match item:
        case Shape():
            _paint_shape(renderer, item, place)
        case Text():
            _paint_text(renderer, item, place)
        case Bitmap():
            _paint_bitmap(renderer, item, place)
        case Group():
            inner = Affine2D(
                place.get_matrix() @ Affine2D().scale(item.scale).translate(*item.at).get_matrix()
            )
            if item.name:
                renderer.open_group("group", item.name)
            for member in item.items:
                _paint(renderer, member, inner)
            if item.name:
                renderer.close_group("group")


def _scale(place: Affine2D) -> float:
    return float(place.get_matrix()[0, 0])


def _pen(renderer: RendererBase, color: str, width: float = 0.0, alpha: float = 1.0) -> GraphicsContextBase:
    pen = renderer.new_gc()
    pen.set_foreground(_rgba(color, alpha), isRGBA=True)
    pen.set_linewidth(width)
    pen.set_snap(False)
    pen.set_capstyle("round")
    return pen


@lru_cache(maxsize=256)
def _rgba(color: str, alpha: float) -> tuple[float, float, float, float]:
    return to_rgba(color, alpha)


def _paint_shape(renderer: RendererBase, shape: Shape, place: Affine2D) -> None:
    if len(shape.path):
        width = shape.width * _scale(place) if shape.stroke else 0.0
        pen = _pen(renderer, shape.stroke or "black", width, shape.alpha)
        if shape.dashes:
            pen.set_dashes(0, [dash * width for dash in shape.dashes])
        renderer.draw_path(pen, shape.path, place, _rgba(shape.fill, shape.alpha) if shape.fill else None)
        pen.restore()


def _paint_text(renderer: RendererBase, text: Text, place: Affine2D) -> None:
    words = printable(text.words)
    left = text.at[0] - text.anchor * text_width(words, text.size, text.bold)
    x, y = place.transform((left, text.at[1] + text.size * CAP_HEIGHT / 2))
    size = text.size * _scale(place)
    if text.halo or isinstance(renderer, RendererAgg):
        # Outlines are quicker than type, and fit their halo exactly. Type stays searchable in a PDF.
        letters = Shape(_outline(words, text.bold), fill=text.color)
        halo = Shape(letters.path, stroke=text.halo, width=HALO * text_to_path.FONT_SCALE)
        for shape in (halo, letters) if text.halo else (letters,):
            _paint_shape(renderer, shape, Affine2D().scale(size / text_to_path.FONT_SCALE).translate(x, y))
    elif words.strip():
        face = font(text.bold).copy()
        face.set_size(size)
        pen = _pen(renderer, text.color)
        down = renderer.get_canvas_width_height()[1] - y
        renderer.draw_text(pen, x, down if renderer.flipy() else y, words, face, 0, ismath=False)
        pen.restore()


@lru_cache(maxsize=4096)
def _outline(words: str, bold: bool) -> Path:
    vertices, codes = text_to_path.get_text_path(font(bold), words, ismath=False)
    return Path(np.reshape(vertices, (-1, 2)), codes)


def _paint_bitmap(renderer: RendererBase, bitmap: Bitmap, place: Affine2D) -> None:
    x, y = place.transform((bitmap.at[0], bitmap.at[1] + bitmap.size[1]))
    width, height = (max(1, round(side * _scale(place))) for side in bitmap.size)
    image = bitmap.image.resize((width, height), Image.Resampling.LANCZOS).convert("RGBA")
    pen = renderer.new_gc()
    renderer.draw_image(pen, round(x), round(y), np.asarray(image)[::-1].copy())
    pen.restore()
