"""A PDF page as a viewer shows it, and its text."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import c_float, c_int, c_uint
from itertools import islice

import pypdfium2
from pypdfium2 import PdfDocument, PdfPage, raw

from waltz.errors import InputError
from waltz.files import limits
from waltz.files.raster import Character, check_page
from waltz.files.vector.rendering import Rendering, longer_side

DPI = 200  # a printed hairline is then about a pixel wide
SHAPES = (raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_POLYGON, raw.FPDF_ANNOT_POLYLINE)  # PDFium draws the others


def count_pdf(data: bytes) -> int:
    with _opened(data) as document:
        return len(document)


def render_pdf(data: bytes, page: int) -> Rendering:
    """One page, on white, with its form fields and annotations."""
    with _opened(data) as document:
        check_page(page, len(document))
        document.init_forms()
        if document.formenv:
            raw.FPDF_RemoveFormFieldHighlight(document.formenv)
        sheet = document[page - 1]
        _draw_shapes(sheet)
        points = max(sheet.get_size())
        scale = (longer_side(points / 72 * DPI) - 1e-3) / points  # it rounds up
        smooth = sheet.render(scale)
        crisp = _file(sheet.render(scale, no_smoothpath=True)) if _has_fills(sheet) else None
        return Rendering(
            _file(smooth), crisp, (), len(document), tuple(_text(sheet, smooth.get_posconv(sheet)))
        )


@contextmanager
def _opened(data: bytes) -> Iterator[PdfDocument]:
    try:
        yield PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        cause = "needs a password" if "password" in str(error) else "is cut off or damaged"
        raise InputError(f"the PDF file {cause}") from None


def _file(bitmap: pypdfium2.PdfBitmap) -> bytes:
    file = io.BytesIO()
    bitmap.to_pil().convert("RGB").save(file, "PPM")
    return file.getvalue()


def _has_fills(sheet: PdfPage) -> bool:
    """Whether there are two, which could have a seam."""
    rule, stroked = c_int(), c_int()
    paths = sheet.get_objects([raw.FPDF_PAGEOBJ_PATH])
    fills = (path for path in paths if raw.FPDFPath_GetDrawMode(path, rule, stroked) and rule.value)
    return len(list(islice(fills, 2))) == 2


def _text(sheet: PdfPage, converter: pypdfium2.PdfPosConv) -> Iterator[Character]:
    text = sheet.get_textpage()
    for index in range(min(text.count_chars(), limits.CHARACTERS)):
        code = raw.FPDFText_GetUnicode(text, index)
        if 0xD800 <= code < 0xDC00:  # mathematical letters come in two halves
            code = 0x10000 + (code - 0xD800 << 10) + (raw.FPDFText_GetUnicode(text, index + 1) & 0x3FF)
        if code < 0x110000 and chr(code).isprintable() and not chr(code).isspace():
            left, bottom, right, top = text.get_charbox(index)
            xs, ys = zip(converter.to_bitmap(left, top), converter.to_bitmap(right, bottom), strict=True)
            yield Character(chr(code), (min(xs), min(ys), max(xs), max(ys)))


def _draw_shapes(sheet: PdfPage) -> None:
    """Put on the page the lines and polygons that are annotations without a drawing of their own."""
    for index in range(raw.FPDFPage_GetAnnotCount(sheet)):
        note = raw.FPDFPage_GetAnnot(sheet, index)
        hidden = raw.FPDFAnnot_GetFlags(note) & (raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW)
        bare = raw.FPDFAnnot_GetSubtype(note) in SHAPES and not raw.FPDFAnnot_HasKey(note, b"AP")
        if bare and not hidden and (corners := _corners(note)):
            raw.FPDFPage_InsertObject(sheet, _path(note, corners))
        raw.FPDFPage_CloseAnnot(note)


def _corners(note: object) -> list[tuple[float, float]]:
    points = (raw.FS_POINTF * (count := raw.FPDFAnnot_GetVertices(note, None, 0) or 2))()
    found = raw.FPDFAnnot_GetVertices(note, points, count) or raw.FPDFAnnot_GetLine(
        note, points[0], points[1]
    )
    return [(point.x, point.y) for point in points] if found else []


def _path(note: object, corners: list[tuple[float, float]]) -> object:
    path = raw.FPDFPageObj_CreateNewPath(*corners[0])
    for corner in corners[1:]:
        raw.FPDFPath_LineTo(path, *corner)
    if closed := raw.FPDFAnnot_GetSubtype(note) == raw.FPDF_ANNOT_POLYGON:
        raw.FPDFPath_Close(path)
    width = c_float(1)
    raw.FPDFAnnot_GetBorder(note, c_float(), c_float(), width)
    raw.FPDFPageObj_SetStrokeWidth(path, width)
    raw.FPDFPageObj_SetLineJoin(path, raw.FPDF_LINEJOIN_ROUND)
    raw.FPDFPageObj_SetStrokeColor(path, *_color(note, raw.FPDFANNOT_COLORTYPE_Color))
    raw.FPDFPageObj_SetFillColor(path, *_color(note, raw.FPDFANNOT_COLORTYPE_InteriorColor))
    filled = closed and raw.FPDFAnnot_HasKey(note, b"IC")
    raw.FPDFPath_SetDrawMode(path, raw.FPDF_FILLMODE_WINDING if filled else raw.FPDF_FILLMODE_NONE, True)
    return path


def _color(note: object, which: int) -> list[c_uint]:
    channels = [c_uint(0), c_uint(0), c_uint(0), c_uint(255)]
    raw.FPDFAnnot_GetColor(note, which, *channels)
    return channels
