"""SVG and PDF as bitmaps. The watchdog runs this module as a process of its own."""

import gzip
import io
import pickle
import re
import sys
import zlib
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from waltz.errors import InputError
from waltz.files import limits
from waltz.files.disk import check_length
from waltz.files.pages import check_page, unread_pages
from waltz.files.text import decode

Rendering = tuple[bytes, tuple[str, ...]]  # a bitmap file, and warnings

SVG_DPI = 96  # as in a browser
PDF_DPI = 200  # a printed hairline is then about a pixel wide
SMALLEST = 1200  # pixels on the longer side: an icon is enlarged to this
LARGEST = 4000  # and a poster is reduced to this

NAMESPACE = "{http://www.w3.org/2000/svg}"
PER_INCH = {"": SVG_DPI, "px": SVG_DPI, "pt": 72, "pc": 6, "mm": 25.4, "cm": 2.54, "in": 1}
EMBEDDED = re.compile(r"\s*data:image/(png|jpe?g|gif|webp)(;[\w=-]+)*,")


def render_pdf(data: bytes, page: int) -> Rendering:
    """One page, on white."""
    import pypdfium2

    try:
        document = pypdfium2.PdfDocument(data)
        check_page(page, len(document))
        sheet = document[page - 1]
        points = max(sheet.get_size())
        image = sheet.render(
            scale=(_longer_side(points / 72 * PDF_DPI) - 1e-3) / points
        ).to_pil()  # it rounds up
    except pypdfium2.PdfiumError as error:
        cause = "needs a password" if "password" in str(error) else "is cut off or damaged"
        raise InputError(f"the PDF file {cause}") from None
    bitmap = io.BytesIO()
    image.convert("RGB").save(bitmap, "PPM")
    return bitmap.getvalue(), unread_pages(page, len(document))


def render_svg(data: bytes, page: int) -> Rendering:
    """The picture on transparency, without anything that it links to."""
    from resvg_py import svg_to_bytes

    check_page(page, 1)
    root = _parse(data)
    warnings = ("The SVG links to other files, which were not read.",) if _cut_links(root) else ()
    side = _longer_side(_stated_side(root))
    try:
        bitmap = svg_to_bytes(
            ElementTree.tostring(root, encoding="unicode"),
            width=side,
            height=side,  # the picture is fitted inside these
            dpi=SVG_DPI,
            skip_system_fonts=root.find(f".//{NAMESPACE}text") is None,
        )
    except RecursionError:
        raise InputError("the SVG file is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"the SVG file cannot be drawn: {error}") from None
    return bytes(bitmap), warnings


def _longer_side(natural: float) -> int:
    return round(min(max(natural, SMALLEST), LARGEST))


def _parse(data: bytes) -> Element:
    """The SVG's tree. Expat never fetches an external entity, and stops those that multiply."""
    try:
        if data.startswith(b"\x1f\x8b"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limits.TEXT_BYTES + 1)
        check_length(len(data), limits.TEXT_BYTES)
        root = ElementTree.fromstring(decode(data).strip())
    except (ElementTree.ParseError, OSError, EOFError, zlib.error) as error:
        if "amplification" in str(error):
            raise InputError("the SVG file is an XML entity bomb: it expands past the limit") from None
        raise InputError(f"the SVG file is cut off or damaged: {error}") from None
    for element in root.iter():
        if not element.tag.startswith("{"):  # as when copied out of a web page
            element.tag = NAMESPACE + element.tag
    if root.tag != f"{NAMESPACE}svg":
        raise InputError("not an image: this is XML, but not SVG")
    return root


def _cut_links(root: Element) -> bool:
    """Remove each link that resvg might take for a file's path, and tell whether there were any."""
    cut = False
    for element in root.iter():
        tag = element.tag.rpartition("}")[2]
        for key, link in list(element.items()):
            # To an image, even "#name" is a path.
            inside = EMBEDDED.match(link) if tag in ("image", "feImage") else link.lstrip().startswith("#")
            if key.rpartition("}")[2] == "href" and not inside:
                del element.attrib[key]
                cut |= tag != "a"  # a hyperlink draws nothing
    return cut


def _stated_side(root: Element) -> float:
    """The longer side in pixels, from the width and height or else from the viewBox; 0 if neither says."""
    number = r"\d*\.?\d+(?:e[-+]?\d+)?"
    lengths = [re.fullmatch(rf"({number})(\w*)", root.get(key, "").strip()) for key in ("width", "height")]
    sides = [float(m[1]) / PER_INCH[m[2]] * SVG_DPI for m in lengths if m and m[2] in PER_INCH]
    return max(sides or map(float, re.findall(number, root.get("viewBox", ""))[2:]), default=0)


def main() -> None:
    """Render the file on standard input, and write the outcome, pickled, to standard output."""
    kind, page = sys.argv[1:]
    outcome: Rendering | InputError
    try:
        outcome = {"SVG": render_svg, "PDF": render_pdf}[kind](sys.stdin.buffer.read(), int(page))
    except InputError as error:
        outcome = error
    pickle.dump(outcome, sys.stdout.buffer)


if __name__ == "__main__":
    main()
