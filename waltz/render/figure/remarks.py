"""What is said about a page, on the page: each figure's number and verdict, and the reader's doubts."""

from collections.abc import Sequence

import numpy as np

from csp.paint.shapes import Item, Shape, Text, circle, rectangle, text_width
from waltz.drawing import Doubt
from waltz.render import colors
from waltz.render.figure.page import TAG, Page
from waltz.render.figure.placement import NAME_SIZE

AWAY = (3.8, 4.6, 5.4, 6.2, 7.0, 8.0)  # units from a figure to its title
FARTHER = 0.01  # the cost of each such unit, where covering print all along costs 1
DOUBT_RING = 1.5  # units: wide enough to go around a mark
LEAST_RING = 1 / 120  # of the page's longer side, so that it is still found on a crowded page


def tags(pages: Sequence[Page], titles: Sequence[tuple[str, bool]]) -> list[Item]:
    """A title for each figure of a sheet, all of one size. One that tells of a fault is red."""
    unit = max(page.unit for page in pages)
    each = (_tag(page, unit, *title) for page, title in zip(pages, titles, strict=True) if not page.crowded)
    return [item for tag in each for item in tag]


def _tag(page: Page, unit: float, words: str, fault: bool) -> list[Item]:
    """Under the figure, unless it covers less of the image's print above it or farther off."""
    xs, ys = zip(*page.points.values(), strict=True)
    size, height = NAME_SIZE * unit, TAG * unit
    width = text_width(words, size, bold=True) + height
    x = max(width / 2, min((min(xs) + max(xs)) / 2, page.size[0] - width / 2))

    def cost(y: float) -> float:
        along = np.linspace((x - width / 2, y), (x + width / 2, y))
        covered = float(page.clutter(along).mean()) if page.clutter else 0.0
        return covered + FARTHER * float(max(y - max(ys), min(ys) - y + unit)) / unit

    rows = [y for away in AWAY for y in (max(ys) + away * unit, min(ys) - away * unit)]
    y = min((y for y in rows if height / 2 <= y <= page.size[1] - height / 2), key=cost, default=rows[0])
    pill = rectangle(x - width / 2, y - height / 2, width, height, height / 2)
    return [
        Shape(pill, colors.FAULT if fault else colors.INK, colors.WHITE, size / 12),
        Text(words, (x, y), size, colors.WHITE, anchor=0.5, bold=True),
    ]


def doubts(page: Page, which: Sequence[Doubt]) -> list[Item]:
    """A dashed ring at the place of each doubt, with the number of its note."""
    radius = max(DOUBT_RING * page.unit, LEAST_RING * max(page.size))
    numbers = _numbers(which)
    items: list[Item] = []
    for doubt in which:
        x, y = page.at((doubt.x, doubt.y))
        ring, words = circle((x, y), radius), f"?{numbers[doubt.text]}"
        corner = x + 0.9 * radius, y - 1.05 * radius
        items += [
            Shape(ring, fill=colors.HIGHLIGHT, alpha=0.2),
            Shape(ring, stroke=colors.DOUBT, width=radius / 8, dashes=(2, 2)),
            Text(words, corner, 0.75 * radius, colors.DOUBT, bold=True, halo=colors.WHITE),
        ]
    return items


def doubt_notes(which: Sequence[Doubt]) -> list[str]:
    """What each numbered ring is about."""
    return [f"?{number}: {text}" for text, number in _numbers(which).items()]


def _numbers(which: Sequence[Doubt]) -> dict[str, int]:
    return {text: number for number, text in enumerate(dict.fromkeys(doubt.text for doubt in which), 1)}
