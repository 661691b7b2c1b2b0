"""What is said about a page, on the page: each figure's number and verdict, and the reader's doubts."""

from collections.abc import Sequence

import numpy as np

from csp.paint.shapes import Item, Shape, Text, circle, rectangle, text_width
from waltz.drawing import Doubt
from waltz.render import colors
from waltz.render.figure.page import MARGIN, TAG, Page
from waltz.render.figure.placement import NAME_SIZE

DOUBT_RING = 1.5  # units: wide enough to go around a mark
LEAST_RING = 1 / 120  # of the page's longer side, so that it is still found on a crowded page


def tag(page: Page, words: str, fault: bool) -> list[Item]:
    """A title for the figure on a page, under it unless the image has less print above it."""
    if page.crowded:
        return []
    xs, ys = zip(*page.points.values(), strict=True)
    size, height = NAME_SIZE * page.unit, TAG * page.unit
    width = text_width(words, size, bold=True) + height
    x = max(width / 2, min((min(xs) + max(xs)) / 2, page.size[0] - width / 2))

    def covered(y: float) -> float:
        along = np.linspace((x - width / 2, y), (x + width / 2, y))
        return round(float(page.clutter(along).mean()), 1) if page.clutter else 0.0

    away = MARGIN * page.unit
    y = min(max(ys) + away, min(ys) - away, key=covered)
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
