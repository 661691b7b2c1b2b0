"""Sheets as a PDF, through Matplotlib's renderer, which embeds the fonts. Callers hold its lock."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_pdf import PdfFile, RendererPdf
from matplotlib.colors import to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path as Outline
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D
from PIL import Image

from csp.paint import fonts
from csp.paint.shapes import Bitmap, Shape, Sheet, Text, placed, rectangle

DPI = 72  # so that a pixel is a point
CODES = {"M": Outline.MOVETO, "L": Outline.LINETO, "C": Outline.CURVE4, "Z": Outline.CLOSEPOLY}
SETTINGS = ("font.", "path.", "pdf.", "ps.", "text.")  # those of a matplotlibrc that reach the renderer


def document(sheets: Sequence[Sheet]) -> bytes:
    """A page for each sheet. The same sheets always give the same bytes."""
    content = BytesIO()
    with _default_settings():
        file: Any = PdfFile(content, metadata={"CreationDate": None})  # type: ignore[no-untyped-call]
        for sheet in sheets:
            width, height = sheet.width / DPI, sheet.height / DPI
            file.newPage(width, height)
            renderer: Any = RendererPdf(file, DPI, height, width)  # type: ignore[no-untyped-call]
            _page(renderer, sheet)
            renderer.finalize()
        file.finalize()
        file.close()
    return content.getvalue()


@contextmanager
def _default_settings() -> Iterator[None]:
    """Set the user's own settings aside. `rc_context` would also undo what other threads set meanwhile."""
    now, defaults = matplotlib.rcParams, matplotlib.rcParamsDefault
    own = {key: now[key] for key in defaults if key.startswith(SETTINGS) and now[key] != defaults[key]}
    now.update({key: defaults[key] for key in own})
    try:
        yield
    finally:
        now.update(own)


def _page(renderer: RendererBase, sheet: Sheet) -> None:
    upright = Affine2D().scale(1, -1).translate(0, sheet.height)
    for item in placed([Shape(rectangle(0, 0, sheet.width, sheet.height), sheet.paper), *sheet.items]):
        match item:
            case Shape():
                _shape(renderer, item, upright)
            case Text():
                _text(renderer, item, sheet.height - item.baseline)
            case Bitmap():
                _bitmap(renderer, item, sheet.height - item.at[1] - item.size[1])


@contextmanager
def _pen(
    renderer: RendererBase, color: str, width: float, alpha: float = 1.0
) -> Iterator[GraphicsContextBase]:
    pen = renderer.new_gc()
    pen.set_foreground(to_rgba(color, alpha), isRGBA=True)
    pen.set_linewidth(width)
    pen.set_capstyle("round")
    yield pen
    pen.restore()


def _shape(renderer: RendererBase, shape: Shape, upright: Affine2D) -> None:
    steps = [(at, CODES[move]) for move, points in shape.path.steps() for at in points or [(0.0, 0.0)]]
    outline = Outline([at for at, _ in steps], [code for _, code in steps])
    with _pen(renderer, shape.stroke or "black", shape.width if shape.stroke else 0.0, shape.alpha) as pen:
        if shape.dashes:
            pen.set_dashes(0, [dash * shape.width for dash in shape.dashes])
        renderer.draw_path(pen, outline, upright, to_rgba(shape.fill, shape.alpha) if shape.fill else None)


def _text(renderer: RendererBase, text: Text, y: float) -> None:
    for words, file, x in text.runs():
        if not words.strip():
            continue
        face = FontProperties(fname=file, size=text.size)
        if text.halo:
            vertices, codes = text_to_path.get_text_path(face, words, ismath=False)
            place = Affine2D().scale(text.size / text_to_path.FONT_SCALE).translate(x, y)
            with _pen(renderer, text.halo, fonts.HALO * text.size) as pen:
                renderer.draw_path(pen, Outline(np.reshape(vertices, (-1, 2)), codes), place)
        with _pen(renderer, text.color, 0.0) as pen:
            renderer.draw_text(pen, x, y, words, face, 0, ismath=False)


def _bitmap(renderer: RendererBase, bitmap: Bitmap, y: float) -> None:
    width, height = (max(1, round(side)) for side in bitmap.size)
    image = bitmap.image.resize((width, height), Image.Resampling.LANCZOS).convert("RGBA")
    with _pen(renderer, "black", 0.0) as pen:
        renderer.draw_image(pen, round(bitmap.at[0]), round(y), np.asarray(image)[::-1].copy())
