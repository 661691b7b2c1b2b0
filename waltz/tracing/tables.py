"""The table that homework asks for: the candidates left at each junction after each step."""

import csv
import io
from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING

from waltz.errors import InputError
from waltz.tracing.run import Run
from waltz.tracing.words import typeset

if TYPE_CHECKING:
    from csp.paint.shapes import Sheet

Table = Sequence[Sequence[str]]

MOST_CELLS, MOST_DRAWN = 2_000_000, 2500  # in any table, and in a picture of one
LEADING = 2  # columns before the variables'
SIZE, ROW, PADDING, MARGIN = (
    16.0,
    22.0,
    9.0,
    16.0,
)  # pixels: the font, a row of text, in a cell, around it all
PER_ROW = 3  # candidates side by side in a picture's cell


def rows(trace: Run, until: int) -> list[list[str]]:
    """A heading, and a row for the start and for each step up to `until` that changes a domain."""
    found: list[list[str]] = []
    before = None
    for moment in trace.moments():
        if moment.number <= until and moment.domains != before:
            action, before = moment.step.action.partition(" over line ")[0], moment.domains
            found.append(
                [str(moment.number), action, *(" ".join(left) or "none" for left in before.values())]
            )
            _check(len(found) * len(before), MOST_CELLS, "a table")
    return [["Step", "Action", *trace.entries], *found]


def as_csv(table: Table, noun: str) -> bytes:
    """The table for a spreadsheet, which would take a bare +-+ for a formula and a line 1-2 for a date."""
    heading, *body = table
    file = io.StringIO()
    writer = csv.writer(file)
    writer.writerow([*heading[:LEADING], *(f"{noun} {name}" for name in heading[LEADING:])])
    for row in body:
        writer.writerow(
            [*row[:LEADING], *("{}" if left == "none" else f"{{{left}}}" for left in row[LEADING:])]
        )
    return file.getvalue().encode("utf-8-sig")


def as_sheet(table: Table) -> "Sheet":
    """The table as a picture, with each cell that has just changed shaded."""
    from csp.paint import colors
    from csp.paint.shapes import Item, Shape, Sheet, Text, rectangle, strokes, text_width

    _check((len(table) - 1) * (len(table[0]) - LEADING), MOST_DRAWN, "a picture of a table")
    cells = [
        [_wrapped(text) if k and j >= LEADING else [text] for j, text in enumerate(row)]
        for k, row in enumerate(table)
    ]
    widths = (
        max(text_width(line, SIZE, True) for cell in column for line in cell)
        for column in zip(*cells, strict=True)
    )
    xs = list(accumulate((width + 2 * PADDING for width in widths), initial=MARGIN))
    ys = list(accumulate((ROW * max(map(len, row)) + PADDING for row in cells), initial=MARGIN))
    items: list[Item] = []
    for k, row in enumerate(cells):
        for j, cell in enumerate(row):
            changed = k > 1 and j >= LEADING and cell != cells[k - 1][j]
            if changed:
                items.append(Shape(rectangle(xs[j], ys[k], xs[j + 1] - xs[j], ys[k + 1] - ys[k]), "#fff0c2"))
            for n, line in enumerate(cell):
                at = xs[j] + PADDING, ys[k] + PADDING / 2 + (n + 0.5) * ROW
                items.append(Text(line, at, SIZE, colors.INK, bold=changed or not k))
    grid = [*([(xs[0], y), (xs[-1], y)] for y in ys), *([(x, ys[0]), (x, ys[-1])] for x in xs)]
    items += [
        Shape(strokes(grid), stroke=colors.RULE, width=1),
        Shape(strokes(grid[1:2]), stroke=colors.INK, width=1.5),
    ]
    return Sheet(items, round(xs[-1] + MARGIN), round(ys[-1] + MARGIN), colors.WHITE)


def _wrapped(text: str) -> list[str]:
    values = [typeset(value) for value in text.split(" ")]
    return [" ".join(values[k : k + PER_ROW]) for k in range(0, len(values), PER_ROW)]


def _check(cells: int, most: int, what: str) -> None:
    if cells > most:
        raise InputError(
            f"{what} holds up to {most:,} cells, and this trace has more: end it early with --step"
        )
