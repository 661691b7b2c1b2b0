"""The legend and the caption under a figure."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import sqrt

from csp.paint.shapes import Group, Item, Shape, Sheet, Text, rectangle, text_width, wrap
from waltz.drawing import Label
from waltz.drawing.labels import TABLE
from waltz.render import colors
from waltz.render.figure.signs import mark

# Lengths are in font sizes.
SIZES_ACROSS = 50  # a square as large as the figure
LEAST_WIDTH = 26.0  # a narrow figure gets wider paper, so that its caption stays short
MARGIN = 1.0
SAMPLE, GAP, ROW = 1.8, 1.4, 1.55  # a key's picture, the space between keys, and a row of text
HEADING = 1.3
CAPTION_ROWS = 6

MEANINGS: dict[Label, str] = {label: row.meaning for label, row in TABLE.items() if row.meaning}


@dataclass(frozen=True)
class Key:
    """A sample, drawn around the origin at about the size 1, and what it means."""

    sample: Sequence[Item]
    meaning: str


def label_keys(used: Collection[Label] = (), ambiguous: Label | None = None) -> list[Key]:
    """The three classic marks, the crack if it is used, and a hollow mark like one in the figure."""
    keys = [
        Key(_sample(label), meaning)
        for label, meaning in MEANINGS.items()
        if label != "crack" or label in used
    ]
    if ambiguous:
        keys.append(Key(_sample(ambiguous, forced=False), "ambiguous"))
    return keys


def given_keys(labels: Collection[Label]) -> list[Key]:
    """The marks of the labels that the outline and the pins fix."""
    used = {label.removesuffix("-reversed") for label in labels}
    return [Key(_sample(label), f"given as {label}") for label in MEANINGS if label in used]


def swatch(color: str, alpha: float) -> list[Item]:
    """A sample of a tint."""
    square = rectangle(-0.55, -0.55, 1.1, 1.1, 0.2)
    return [Shape(square, fill=color, alpha=alpha), Shape(square, stroke=color, width=0.08)]


def with_legend(
    figure: Sheet, *keys: Sequence[Key], heading: str = "", caption: str = "", size: float | None = None
) -> Sheet:
    """The figure above each group of keys, a heading and a caption, all centered in rows."""
    size = size or max(sqrt(figure.width * figure.height), figure.width / 2, figure.height / 2) / SIZES_ACROSS
    width = max(figure.width / size, LEAST_WIDTH)
    ink = colors.ink_on(figure.paper)
    items: list[Item] = []
    y = MARGIN / 2
    for row in (row for group in keys for row in _rows(group, width - 2 * MARGIN)):
        items += key_row(row, (width - row_width(row)) / 2, y + ROW / 2, ink)
        y += ROW * 1.1
    if heading:
        items.append(Text(heading, (width / 2, y + ROW * 0.7), HEADING, ink, anchor=0.5, bold=True))
        y += ROW * 1.3
    for words in _even_rows(caption, width - 2 * MARGIN):
        items.append(Text(words, (width / 2, y + ROW / 2), 1, ink, anchor=0.5))
        y += ROW * 0.9
    centered = Group(figure.items, (round((width * size - figure.width) / 2), 0))
    legend = Group(items, (0, figure.height), size)
    return Sheet(
        [centered, legend], round(width * size), round(figure.height + (y + MARGIN) * size), figure.paper
    )


def key_row(keys: Sequence[Key], x: float, y: float, ink: str) -> list[Item]:
    """Keys side by side, from a point rightward, at the font size 1."""
    items: list[Item] = []
    for key in keys:
        items += [Group(key.sample, (x + 0.7, y)), Text(key.meaning, (x + SAMPLE, y), 1, ink)]
        x += row_width([key]) + GAP
    return items


def row_width(keys: Sequence[Key]) -> float:
    """The width of keys side by side, at the font size 1."""
    return sum(SAMPLE + text_width(key.meaning, 1) + GAP for key in keys) - GAP


def _sample(label: Label, forced: bool = True) -> list[Shape]:
    return mark(label, (0, 0), (1, 0), 0.62, forced)


def _even_rows(caption: str, width: float) -> list[str]:
    """The caption in as few rows as fit, made about equally long so that no word is left alone."""
    rows = wrap(caption, 1, width, CAPTION_ROWS)
    for percent in range(55, 100, 5) if len(rows) > 1 else ():
        narrower = wrap(caption, 1, width * percent / 100, len(rows))
        if " ".join(narrower) == " ".join(rows):
            return narrower
    return rows


def _rows(keys: Sequence[Key], width: float) -> list[list[Key]]:
    rows: list[list[Key]] = []
    for key in keys:
        if not rows or row_width([*rows[-1], key]) > width:
            rows.append([])
        rows[-1].append(key)
    return rows
