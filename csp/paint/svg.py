"""A sheet as SVG. Text stays text, so it can be edited, and the viewer's fonts draw any script."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from html import escape
from io import BytesIO

from csp.paint import fonts
from csp.paint.shapes import Bitmap, Group, Item, Path, Point, Shape, Sheet, Text, placed

# What all elements inherit. Verdana is as wide as our own font, and is on most machines that lack that.
INHERITED = (
    f'stroke-linecap="round" stroke-linejoin="round" font-family="{fonts.FAMILY}, Verdana, sans-serif"'
)
ANCHORS = {0.0: "start", 0.5: "middle", 1.0: "end"}


def document(sheet: Sheet) -> str:
    """A whole file, which needs no other."""
    width, height = sheet.width, sheet.height
    rows = [
        '<?xml version="1.0" encoding="utf-8"?>',
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}" height="{height}" viewBox="0 0 {width} {height}" {INHERITED}>',
        f'<rect width="{width}" height="{height}" fill="{sheet.paper}"/>',
        elements(sheet.items),
        "</svg>\n",
    ]
    return "\n".join(rows)


def elements(items: Iterable[Item]) -> str:
    """Items as markup, for an <svg> that has the INHERITED attributes."""
    return "\n".join(_elements(items, (0.0, 0.0), 1.0))


def _elements(items: Iterable[Item], at: Point, scale: float) -> Iterator[str]:
    """Each item is moved to its place, since browsers round small fonts before they scale them."""
    for item in items:
        if isinstance(item, Group):
            there = at[0] + item.at[0] * scale, at[1] + item.at[1] * scale
            members = _elements(item.items, there, item.scale * scale)
            yield from (f'<g id="{escape(item.name)}">', *members, "</g>") if item.name else members
            continue
        for each in placed([item], at, scale):
            match each:
                case Shape():
                    yield _shape(each)
                case Text():
                    yield _text(each)
                case Bitmap():
                    yield _bitmap(each)


def _number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def _data(path: Path) -> str:
    return "".join(move + " ".join(_number(v) for at in points for v in at) for move, points in path.steps())


def _shape(shape: Shape) -> str:
    look = f'fill="{shape.fill or "none"}"'
    if shape.stroke:
        look += f' stroke="{shape.stroke}" stroke-width="{_number(shape.width)}"'
    if shape.dashes:
        look += f' stroke-dasharray="{" ".join(_number(dash * shape.width) for dash in shape.dashes)}"'
    if shape.alpha < 1:
        look += f' fill-opacity="{shape.alpha:g}" stroke-opacity="{shape.alpha:g}"'
    return f'<path d="{_data(shape.path)}" {look}/>'


def _text(text: Text) -> str:
    x, anchor = (text.at[0], ANCHORS[text.anchor]) if text.anchor in ANCHORS else (text.left, "start")
    look = f'font-size="{_number(text.size)}" text-anchor="{anchor}" fill="{text.color}"'
    if text.bold:
        look += ' font-weight="bold"'
    if text.halo:
        look += f' stroke="{text.halo}" stroke-width="{_number(fonts.HALO * text.size)}" paint-order="stroke"'
    words = escape(fonts.printable(text.words), quote=False)
    return f'<text x="{_number(x)}" y="{_number(text.baseline)}" {look} xml:space="preserve">{words}</text>'


def _bitmap(bitmap: Bitmap) -> str:
    file = BytesIO()
    bitmap.image.save(file, "PNG")
    x, y, width, height = map(_number, (*bitmap.at, *bitmap.size))
    return (
        f'<image x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none" '
        f'xlink:href="data:image/png;base64,{b64encode(file.getvalue()).decode()}"/>'
    )
