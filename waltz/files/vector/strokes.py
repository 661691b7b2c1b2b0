"""Strokes that keep their width however their shape is scaled. resvg would scale them."""

import re
from collections.abc import Sequence
from math import prod
from xml.etree.ElementTree import Element

from waltz.files.vector.css import Styled, override

DPI = 96  # as in a browser
PER_INCH = {"": DPI, "px": DPI, "pt": 72, "pc": 6, "mm": 25.4, "cm": 2.54, "in": 1}
NUMBER = r"[-+]?\d*\.?\d+(?:[eE][-+]?\d+)?"


def length(text: str) -> float | None:
    """In pixels, unless it depends on something else."""
    match = re.fullmatch(rf"({NUMBER})(\w*)", text.strip())
    return float(match[1]) / PER_INCH[match[2]] * DPI if match and match[2] in PER_INCH else None


def view_box(element: Element) -> list[float]:
    """Its width and height, or nothing."""
    return _numbers(element.get("viewBox", ""))[2:4]


def unscale_strokes(styled: Sequence[Styled], side: int) -> None:
    """Undo the scaling of such strokes. A picture that states no size is taken to be shown `side` across."""
    if not any(properties.get("vector-effect") == "non-scaling-stroke" for _, properties in styled):
        return
    root = styled[0].element
    users = {
        link[1:]: e for e, _ in styled for key, link in e.items() if key.endswith("href") and "#" in link
    }
    parents = {child: users.get(child.get("id", ""), element) for element, _ in styled for child in element}
    scales = {element: _scale(element, side if element is root else None) for element, _ in styled}
    for element, properties in styled:
        if properties.get("vector-effect") == "non-scaling-stroke":
            chain = [element]
            while chain[-1] in parents and parents[chain[-1]] not in chain:
                chain.append(parents[chain[-1]])
            scale = prod(scales[link] for link in chain) or 1
            width = length(properties.get("stroke-width", "1"))
            override(element, "stroke-width", str((1 if width is None else width) / scale))
            if dashes := _numbers(properties.get("stroke-dasharray", "")):
                override(element, "stroke-dasharray", " ".join(str(dash / scale) for dash in dashes))


def _scale(element: Element, side: int | None) -> float:
    """How much an element enlarges what it holds, on average over all directions."""
    area = 1.0
    for name, text in re.findall(r"(scale|matrix)\s*\(([^)]*)", element.get("transform", "")):
        values = _numbers(text)
        if name == "scale" and values:
            area *= values[0] * values[-1]
        elif len(values) == 6:
            area *= values[0] * values[3] - values[1] * values[2]
    box, stated = view_box(element), [length(element.get(key, "")) for key in ("width", "height")]
    fits = [size / units for size, units in zip(stated, box, strict=False) if size and units]
    return float(abs(area) ** 0.5 * min(fits, default=side / max(box) if side and any(box) else 1))


def _numbers(text: str) -> list[float]:
    return [float(number) for number in re.findall(NUMBER, text)]
