"""A printable sheet of exercises, each with a list of its lines to fill in, and the same sheet as a key."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import ceil
from typing import TYPE_CHECKING, Literal

from csp.paint.encoding import booklet, encode
from csp.paint.shapes import Group, Item, Shape, Sheet, Text, shorten, strokes, text_width, wrap
from waltz.drawing import Label
from waltz.drawing.labels import TABLE
from waltz.errors import InputError
from waltz.render import colors
from waltz.render.figure.legend import key_row
from waltz.render.figure.page import Page, bounds
from waltz.render.figure.results import Painted, legend_keys, paint
from waltz.render.formats import Format
from waltz.render.look import Look
from waltz.render.sheets.exercise import shading, unlabeled

if TYPE_CHECKING:
    from waltz.exercises.setting import Exercise

Paper = Literal["a4", "letter"]

# Lengths are in points.
PAPERS: dict[Paper, tuple[int, int]] = {"a4": (595, 842), "letter": (612, 792)}
MARGIN, GUTTER, FOOT = 36, 14, 34
TITLE, BODY, SMALL = 16, 8.5, 7  # font sizes
HEADING = 15  # the room for an exercise's number
BLANK, BLANK_ROW = 42, 8.7  # the room for a line's name and its label
UNIT, RIM = 5.0, 13  # the radius of a mark, and the room for names around a figure
FINE = 4  # pixels to a point, in which figures are laid out and bitmaps are written

ACROSS, FEW, MANY = 2, 6, 8  # exercises in a row, and on a page
BUSY = 21  # junctions: a drawing that has more needs a page of few

TASK = (
    "Label every line of each drawing: + if it is convex, − if it is concave, and an arrow if it is "
    "occluding, with the surface on the arrow's right. The outline is occluding. In the lists, write > for "
    "an arrow from the first junction to the second, and < for the other way."
)
SHADOWS = "A shadow's border gets r or l, as the shadow is on the right or left going from first to second."
IMPOSSIBLE = "If a drawing has no labeling, write “impossible”."
AMBIGUOUS = "If a drawing has several labelings, any one will do."


def handout(
    exercises: Sequence["Exercise"], format: Format, title: str, paper: Paper, look: Look, answered: bool
) -> bytes:
    """The sheet as a file. If it is `answered`, it is the key."""
    busy = any(len(exercise.drawing.junctions) > BUSY for exercise in exercises)
    each = FEW if busy or ceil(len(exercises) / FEW) == ceil(len(exercises) / MANY) else MANY
    firsts = range(0, len(exercises), each)
    if len(firsts) > 1 and format not in ("pdf", "tex"):
        raise InputError(
            f"these exercises fill {len(firsts)} pages, and only PDF and TikZ hold more than one"
        )
    pages = []
    for number, first in enumerate(firsts, 1):
        head, top = _head(exercises, title, PAPERS[paper][0], answered)
        body = _body(exercises[first : first + each], first, each, top, paper, look, answered)
        corner = PAPERS[paper][0] - MARGIN, PAPERS[paper][1] - FOOT + SMALL
        folio = [Text(f"Page {number} of {len(firsts)}", corner, SMALL, colors.MUTED, 1)] * (len(firsts) > 1)
        pages.append(look.finish(Sheet([*head, *body, *folio], *PAPERS[paper], colors.WHITE)))
    if format in ("pdf", "tex"):
        return booklet(pages, format)
    [page] = pages
    return encode(
        Sheet([Group(page.items, scale=FINE)], FINE * page.width, FINE * page.height, page.paper), format
    )


def _head(
    exercises: Sequence["Exercise"], title: str, width: int, answered: bool
) -> tuple[list[Item], float]:
    """The title, a place for the student's name and the instructions, and where they end."""
    y, room = MARGIN + TITLE / 2, 0.6 * (width - 2 * MARGIN)
    size = max(BODY, min(TITLE, room / max(1.0, text_width(title, 1, bold=True))))
    items: list[Item] = [Text(shorten(title, size, room + 1, True), (MARGIN, y), size, colors.INK, bold=True)]
    if answered:
        items.append(Text("Key", (width - MARGIN, y), TITLE, colors.FAULT, anchor=1, bold=True))
    else:
        x = MARGIN + room + GUTTER
        items += [Text("Name", (x, y), BODY, colors.INK), _rule(x + 30, width - MARGIN, y + BODY / 2)]
    counts = {exercise.key.count for exercise in exercises}
    task = [TASK, SHADOWS * any(exercise.drawing.shadows for exercise in exercises)]
    task += [IMPOSSIBLE * (0 in counts), AMBIGUOUS * bool(counts - {0, 1})]
    y += TITLE / 2
    for row in wrap(" ".join(task), BODY, width - 2 * MARGIN, rows=6):
        y += 1.3 * BODY
        items.append(Text(row, (MARGIN, y), BODY, colors.INK))
    return items, y + GUTTER


def _body(
    exercises: Sequence["Exercise"],
    before: int,
    each: int,
    top: float,
    paper: Paper,
    look: Look,
    answered: bool,
) -> Iterator[Item]:
    width, height = PAPERS[paper]
    across, down = (width - 2 * MARGIN + GUTTER) / ACROSS, (height - FOOT - top) / (each // ACROSS)
    painted = []
    for k, exercise in enumerate(exercises):
        blanks, room = _blanks(exercise, (across - GUTTER, down - GUTTER / 2), answered)
        painted.append(_figure(exercise, (room, down - HEADING - GUTTER / 2), look, answered))
        cell = [
            *_heading(exercise, before + k + 1, answered),
            Group(painted[-1].items, (0, HEADING), 1 / FINE),
            *blanks,
        ]
        yield Group(cell, (MARGIN + k % ACROSS * across, top + k // ACROSS * down))
    if answered and look.legend:
        keys = [key for group in legend_keys(painted, look) for key in group if "given" not in key.meaning]
        yield Group(key_row(keys, 0, 0, colors.INK), (MARGIN, height - FOOT + SMALL), SMALL)


def _heading(exercise: "Exercise", number: int, answered: bool) -> list[Item]:
    words, count = f"Exercise {number}", exercise.key.count
    items: list[Item] = [Text(words, (0, BODY), BODY, colors.INK, bold=True)]
    if answered and count != 1:
        note = f"one of {count} labelings" if count else "impossible"
        items.append(Text(note, (text_width(words, BODY, True) + BODY, BODY), BODY, colors.FAULT))
    return items


def _figure(exercise: "Exercise", room: tuple[float, float], look: Look, answered: bool) -> Painted:
    """The figures of a row begin at one height, so that they are read in the order of their numbers."""
    drawing, (width, height) = exercise.drawing, (FINE * side for side in room)
    left, top, right, bottom = bounds(drawing)
    rim = FINE * RIM * (1.5 if look.notation else 1)
    scale = min((width - 2 * rim) / (right - left), (height - 2 * FINE * RIM) / (bottom - top))
    shift = (width - scale * (left + right)) / 2, FINE * RIM - scale * top
    unit = FINE * UNIT * (0.8 if answered else 1)
    page = Page.of(drawing, (round(width), round(height)), unit, scale, shift, look)
    painted = paint(exercise.key, drawing, page) if answered else Painted(unlabeled(drawing, page))
    return replace(painted, items=[*shading(page, exercise.patches), *painted.items])


def _blanks(exercise: "Exercise", cell: tuple[float, float], answered: bool) -> tuple[list[Item], float]:
    """The list of lines at the right of a cell, and the width that it leaves."""
    # From the lower number to the higher, since a drawing lists a shadow's border the way that it runs.
    ends = sorted(sorted(map(int, line)) for line in exercise.drawing.lines)
    lines, labeling = [(str(a), str(b)) for a, b in ends], exercise.key.labeling
    columns = ceil(len(lines) / ((cell[1] - HEADING) // BLANK_ROW))
    rows, left = ceil(len(lines) / columns), cell[0] - columns * BLANK
    step = min(1.7 * BLANK_ROW, (cell[1] - HEADING) / rows)
    items: list[Item] = []
    for k, line in enumerate(lines):
        x, y = left + k // rows * BLANK + 0.62 * BLANK, HEADING + (k % rows + 0.5) * step
        items.append(Text("-".join(line), (x, y), SMALL, colors.INK, anchor=1))
        items.append(_rule(x + 3, x + 0.38 * BLANK, y + SMALL / 2))
        if answered and labeling:
            label = labeling[line] if line in labeling else TABLE[labeling[line[::-1]]].reverse
            ink = colors.OF_LABEL[label]
            items.append(Text(_typed(label), (x + 0.22 * BLANK, y - 0.5), BODY, ink, anchor=0.5, bold=True))
    return items, left


def _typed(label: Label) -> str:
    """The shortest way to write a label, as a sign if it has one."""
    row = TABLE[label]
    return min((row.mark, *row.spellings), key=lambda word: (word[0].isalpha(), len(word))).replace("-", "−")


def _rule(start: float, end: float, y: float) -> Shape:
    return Shape(strokes([[(start, y), (end, y)]]), stroke=colors.RULE, width=0.5)
