"""Where an SVG's characters are. Each is drawn in a color of its own, so the renderer does the layout."""

import io
from collections.abc import Callable
from xml.etree.ElementTree import Element

from PIL import Image

from waltz.files import limits
from waltz.files.raster import Character
from waltz.files.vector.css import override

RUNS = ("text", "tspan", "textPath", "a")
SHAPES = ("path", "polygon", "polyline", "rect", "circle", "ellipse", "line", "image")
PLAIN = {"opacity": "1", "fill-opacity": "1", "filter": "none", "mask": "none", "clip-path": "none"}


def find_text(root: Element, render: Callable[[Element], bytes]) -> tuple[Character, ...]:
    """The characters that show. The tree is used up."""
    import numpy as np

    characters: list[str] = []
    for element in list(root.iter()):
        tag = element.tag.rpartition("}")[2]
        if tag in SHAPES:
            element.set("style", "visibility:hidden")
        elif tag in (*RUNS, "g", "svg"):
            for name, value in (PLAIN | {"text-rendering": "optimizeSpeed"}).items():
                override(element, name, value)
    for text in root.findall(".//{*}text"):
        _color(text, characters)
    pixels = np.asarray(Image.open(io.BytesIO(render(root))).convert("RGBA"))
    rows, columns = np.nonzero(pixels[..., 3] == 255)
    numbers = pixels[rows, columns, :3] @ np.array([1 << 16, 1 << 8, 1])
    order = numbers.argsort()
    shown, starts = np.unique(numbers[order], return_index=True)
    points = np.column_stack([columns, rows])[order]
    boxes = np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts) + 1])
    found = zip(shown.tolist(), boxes.tolist(), strict=True)
    return tuple(Character(characters[k - 1], tuple(box)) for k, box in found if 0 < k <= len(characters))


def _color(run: Element, characters: list[str]) -> None:
    """Wrap each character of a run of text in a span whose color is its number."""

    def spans(text: str | None) -> list[Element]:
        made = []
        for character in text or "":
            listed = not character.isspace() and len(characters) < limits.CHARACTERS
            characters.extend(character * listed)
            fill = f"#{len(characters):06x}" if listed else "none"
            made.append(Element(run.tag.partition("}")[0] + "}tspan"))
            made[-1].set("style", f"fill:{fill};stroke:none")
            made[-1].text = character
        return made

    children = spans(run.text)
    for child in run:
        if child.tag.rpartition("}")[2] in RUNS:
            _color(child, characters)
        children += [child, *spans(child.tail)]
        child.tail = None
    run.text, run[:] = None, children
