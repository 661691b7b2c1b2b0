"""The picture of a result: its labels, all its labelings, a worksheet, or where it fails."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import cycle, islice
from typing import TYPE_CHECKING, Self

from csp.paint.shapes import Item, Sheet
from waltz.drawing import Box, Drawing, Label, Labeling, Line
from waltz.labeling.catalog.marks import reverse
from waltz.render import colors
from waltz.render.figure import layers
from waltz.render.figure.legend import Key, given_keys, label_keys, swatch, with_legend
from waltz.render.figure.page import Page, Pixels, lay_out
from waltz.render.figure.placement import Placement, place
from waltz.render.sheets.grid import grid

if TYPE_CHECKING:
    from waltz.result import Result

MOST_PANELS = 24  # labelings on one sheet: any more are too small to read
MOST_PANEL_LINES = 10_000  # on one sheet, all panels together
PANEL_SCALE = 0.6  # of the size that a panel would have alone
PANELS_LEGEND = 1 / 75  # of their sheet's longer side: the font size of their legend
GLOW = 2.6  # units: the width of the light behind a line in which the panels differ
GLOW_OPACITY = 0.22
CONFLICT_RING = 0.85  # units: the radius of the ring around a junction in conflict
TINT = 0.38  # the opacity of a tinted face
RING_SHADES = (0.16, 0.38, 0.62)  # opacities
CROWDED = "The drawing is too crowded for marks and names, so the labels are shown by color."


@dataclass(frozen=True)
class Figure:
    """A drawing on its page, with a spot for every mark and name."""

    drawing: Drawing
    page: Page
    spots: Placement

    @classmethod
    def of(
        cls,
        drawing: Drawing,
        pixels: Pixels | None = None,
        crop: Box | None = None,
        *,
        marks: bool = True,
        ringed: Collection[str] = (),
    ) -> Self:
        """Lay a drawing out, with room for marks if it will have any, and for rings around some junctions."""
        page = lay_out(drawing, pixels, crop)
        if page.crowded:
            return cls(drawing, page, Placement({}, {}))
        clearance = dict.fromkeys(ringed, 1.15 * CONFLICT_RING * page.unit)
        spots = place(
            page.points,
            drawing.lines,
            page.size,
            page.unit,
            clutter=page.clutter,
            marks=marks,
            clearance=clearance,
        )
        return cls(drawing, page, spots)

    def sheet(
        self,
        labeling: Labeling | None = None,
        ambiguous: Collection[Line] = (),
        tints: Sequence[Item] = (),
        notes: Sequence[Item] = (),
        names: bool = True,
    ) -> Sheet:
        """The figure, with tints under its lines and notes over them."""
        page = self.page
        bands = layers.bands(page, labeling or {}, ambiguous)
        if page.backdrop:
            items = [page.backdrop, *tints, *bands]
        else:
            ink = layers.lines(page, self.drawing.lines, colors.INK, layers.PEN)
            items = [*tints, *bands] if bands and page.crowded else [*tints, *bands, ink]
        items += notes
        if names:
            items += layers.junctions(page, self.spots.names)
        if labeling and not page.crowded:
            items += layers.marks(page, self.spots.marks, labeling, ambiguous)
        return Sheet(items, *page.size, page.paper)


def result_sheet(result: "Result", drawing: Drawing, *, all: bool, blank: bool, bodies: bool) -> Sheet:
    """The sheet that tells a result."""
    if blank:
        figure = Figure.of(drawing, result.pixels, result.crop, marks=False)
        return with_legend(figure.sheet(), label_keys())
    if result.labeling is None:
        return _failure(result, drawing)
    figure = Figure.of(drawing, result.pixels, result.crop)
    ambiguous = {line for line, labels in (result.possible or {}).items() if len(labels) > 1}
    if all and result.count != 1:
        return _all_labelings(result, figure, ambiguous)
    tints, keys = (
        _ring(figure, result.ring) if result.ring else _bodies(figure, result.bodies if bodies else ())
    )
    sheet = figure.sheet(result.labeling, ambiguous, tints)
    caption = f"{_caption(result)} {CROWDED * figure.page.crowded}"
    marks = _label_keys([result.labeling], ambiguous)
    return with_legend(sheet, marks, keys, heading=_heading(result), caption=caption)


def _caption(result: "Result") -> str:
    if result.reason:
        return result.reason
    if result.count is None:
        return "One labeling. There may be others."
    return "" if result.count == 1 else f"The most plausible of {_number(result.count)} labelings."


def _heading(result: "Result") -> str:
    return "" if result.verdict == "labeled" else result.verdict.replace("-", " ").capitalize()


def _number(count: int) -> str:
    return f"{count:,}" if count < 10**9 else "over a billion"


def _label_keys(labelings: Sequence[Labeling], ambiguous: Collection[Line]) -> list[Key]:
    used = {label for labeling in labelings for label in labeling.values()}
    hollow = next((label for line, label in labelings[0].items() if line in ambiguous), None)
    return label_keys(used, hollow)


def _failure(result: "Result", drawing: Drawing) -> Sheet:
    """No labeling: the junctions that conflict, the lines between them, and their given labels."""
    conflict = dict.fromkeys(result.conflict)
    pinned = _pinned(result, drawing)
    given = {line: min(labels) for line, labels in pinned.items() if len(labels) == 1}
    figure = Figure.of(drawing, result.pixels, result.crop, marks=bool(given), ringed=conflict)
    page = figure.page
    between = [(a, b) for a, b in drawing.lines if a in conflict and b in conflict]
    between += [line for line in pinned if line not in given and line not in between]
    radius = max(CONFLICT_RING * page.unit, max(page.size) / 200)  # still to be found on a crowded page
    notes = [
        layers.lines(page, between, colors.FAULT, 1.5 * layers.HIGHLIGHTER, alpha=0.55),
        *layers.rings((page.points[name] for name in conflict), radius, colors.FAULT),
    ]
    keys = [Key(layers.rings([(0, 0)], 0.5, colors.FAULT), "in conflict")] if conflict else []
    keys += given_keys(given.values())
    sheet = figure.sheet(given, notes=notes)
    return with_legend(sheet, keys, heading=_heading(result), caption=_caption(result))


def _pinned(result: "Result", drawing: Drawing) -> dict[Line, set[Label]]:
    """What the outline and the pins say of the lines at the conflict. They may contradict each other."""
    lines, conflict = set(drawing.lines), set(result.conflict)
    pinned: dict[Line, set[Label]] = {}
    for pin in result.puzzle.pins if result.puzzle else ():
        a, b = pin.line
        if a in conflict or b in conflict:
            line, label = ((a, b), pin.label) if (a, b) in lines else ((b, a), reverse(pin.label))
            pinned.setdefault(line, set()).add(label)
    return pinned


def _ring(figure: Figure, ring: Sequence[int]) -> tuple[list[Item], list[Key]]:
    """The faces that cannot close, in shades that tell one from the next."""
    tints: list[Item] = [
        layers.faces(figure.drawing, figure.page.points, [face], colors.HIGHLIGHT, shade)
        for face, shade in zip(ring, cycle(RING_SHADES))
    ]
    return tints, [Key(swatch(colors.HIGHLIGHT, TINT), "the ring of faces that cannot close")]


def _bodies(figure: Figure, bodies: Sequence[Sequence[int]]) -> tuple[list[Item], list[Key]]:
    """Each body in a tint of its own, with its number. The legend lists them until the tints repeat."""
    drawing, page = figure.drawing, figure.page
    tints: list[Item] = []
    keys = []
    for number, (body, color) in enumerate(zip(bodies, cycle(colors.OF_BODIES)), 1):
        tints.append(layers.faces(drawing, page.points, body, color, TINT))
        tints += [] if page.crowded else layers.tag(drawing, page, body, f"body {number}")
        keys.append(Key(swatch(color, TINT), f"body {number}"))
    return tints, keys if len(keys) <= len(colors.OF_BODIES) else []


def _all_labelings(result: "Result", figure: Figure, ambiguous: Collection[Line]) -> Sheet:
    most = min(MOST_PANELS, max(1, MOST_PANEL_LINES // len(figure.drawing.lines)))
    labelings = list(islice(result.labelings(), most))
    differing = [line for line in figure.drawing.lines if len({each[line] for each in labelings}) > 1]
    glow = layers.lines(figure.page, differing, colors.HIGHLIGHT, GLOW, alpha=GLOW_OPACITY)
    panels = [
        (f"Labeling {number}", figure.sheet(labeling, ambiguous, [glow]))
        for number, labeling in enumerate(labelings, 1)
    ]
    if result.count == len(labelings):
        caption = f"All {result.count} labelings."
    else:
        caption = f"{len(labelings)} of {'the' if result.count is None else _number(result.count)} labelings."
    caption += f" {result.reason or 'The first is the most plausible.'}"
    sheet = grid(panels, figure.page.paper, scale=PANEL_SCALE)
    keys = [
        *_label_keys(labelings, ambiguous),
        Key(swatch(colors.HIGHLIGHT, GLOW_OPACITY), "where they differ"),
    ]
    size = PANELS_LEGEND * max(sheet.width, sheet.height)
    return with_legend(sheet, keys, heading=_heading(result), caption=caption, size=size)
