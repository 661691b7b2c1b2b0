"""The picture of a moment: the drawing in the middle, and a card of candidates for each variable.

Each moment is a choice among the same layers. Slides paint the chosen ones, and the stepper holds them
all and only shows or hides them, so both look alike.
"""

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import NamedTuple, cast

from matplotlib.path import Path

from csp.paint.shapes import (
    Group,
    Item,
    Shape,
    Text,
    circle,
    join,
    merged,
    rectangle,
    shorten,
    strokes,
    text_width,
)
from waltz.drawing import Label, Point
from waltz.errors import InputError
from waltz.labeling.catalog.marks import LABELS
from waltz.render import colors
from waltz.render.figure import layers
from waltz.render.figure.page import fitted
from waltz.render.figure.placement import NAME_SIZE, place
from waltz.render.figure.signs import heading, midpoint
from waltz.render.sheets.entries import junction_picture, line_picture
from waltz.tracing.cards import deal
from waltz.tracing.run import Trace
from waltz.tracing.steps import Moment, Values
from waltz.tracing.words import line_name

WIDTH, HEIGHT = 1560, 690  # pixels
MIDDLE = 580  # pixels of the width that the drawing always keeps
LEAST_NAME = 21  # pixels: a font size that reads from the back of a room
SPOTLIGHT = 0.8  # of a name's font size: the radius of the light on a junction, and the width of a line's
PEN = 0.2  # units: heavier than a figure's, since a projector loses thin lines
MOST_JUNCTIONS = 200  # past this a candidate is a few pixels wide
MOST_TILES = 12  # on a card. Of more candidates it shows those that last longest, and counts the rest.
NAME, MOST_TAB = 0.36, 1.7  # in tiles: the font size of a card's name, and the most room for it

SUBJECT, SUBJECT_FILL = colors.HIGHLIGHT, "#fff4d1"  # the variable that the step is about
WITNESS, WITNESS_FILL = "#56b4e9", "#e3f3fc"  # the junction that it is revised against
FAILED_FILL = "#fde8e4"


class Part(IntEnum):
    """The kinds of layer, from the lowest."""

    LEADER = auto()
    LIT_LINE = auto()
    LIT_JUNCTION = auto()
    BAND = auto()
    DRAWING = auto()
    MARK = auto()
    CARD = auto()
    LIT_CARD = auto()
    TILES = auto()
    MORE = auto()
    FALLEN = auto()
    FALLING = auto()
    CHOSEN = auto()
    ABSENT = auto()


class Layer(NamedTuple):
    """A part, the variable, junction or line that it belongs to, and a value, label or color."""

    part: Part
    owner: str = ""
    detail: str = ""


class Board:
    """The layout of one trace."""

    def __init__(self, trace: Trace) -> None:
        drawing = trace.drawing
        if len(drawing.junctions) > MOST_JUNCTIONS:
            raise InputError(
                f"a trace's picture holds up to {MOST_JUNCTIONS} junctions, and this drawing has "
                f"{len(drawing.junctions):,}: pick one figure with --crop"
            )
        self.trace = trace
        self.lines = {line_name(line): line for line in drawing.lines}
        self.shown, more = _shown_values(trace)
        self.page = fitted(drawing, WIDTH, HEIGHT, MIDDLE)
        homes = {name: (x, y / HEIGHT) for name in trace.lines_of for x, y in [self._home(name)]}
        tiles = {name: max(1, len(values) + (name in more)) for name, values in self.shown.items()}
        tab = min(MOST_TAB, 0.26 + max(text_width(name, NAME, bold=True) for name in homes))
        self.cards = deal(homes, tiles, tab, (WIDTH, HEIGHT), (WIDTH - MIDDLE) / 2)
        side = max(card.x + card.width for card in self.cards.values() if card.x < WIDTH / 2)
        self.page = page = fitted(drawing, WIDTH, HEIGHT, WIDTH - 2 * side - LEAST_NAME * 1.5)
        lettering = max(NAME_SIZE * page.unit, min(LEAST_NAME, 2.2 * page.unit))
        self.light = SPOTLIGHT * lettering
        clearance = dict.fromkeys(page.points, page.unit / 2)
        self.spots = place(
            page.points, drawing.lines, page.size, page.unit, clearance=clearance, least_name=lettering
        )

    def layers(self, moment: Moment) -> list[Layer]:
        """What shows at a moment, from the lowest."""
        found = [Layer(Part.DRAWING), Layer(Part.CARD), Layer(Part.TILES), *self._lights(moment)]
        step = moment.step
        for line, label in self.trace.forced(moment.domains).items():
            found += [Layer(part, line_name(line), label) for part in (Part.BAND, Part.MARK)]
        for name, values in self.shown.items():
            left, falling = moment.domains[name], step.removed if name == step.variable else ()
            found += [
                Layer(Part.FALLING if v in falling else Part.FALLEN, name, v) for v in values if v not in left
            ]
            if unseen := len(set(left).difference(values)):
                found.append(Layer(Part.MORE, name, f"+{unseen}"))
        found += [
            Layer(Part.CHOSEN, name, value) for name, value in moment.choices if value in self.shown[name]
        ]
        found += [Layer(Part.ABSENT, name) for name in moment.absent if name != step.variable]
        return sorted(found)

    def _lights(self, moment: Moment) -> Iterator[Layer]:
        step = moment.step
        subject = colors.FAULT if step.kind == "failure" else SUBJECT
        for name, color in ((step.variable, subject), (step.against, WITNESS)):
            if name in self.cards:
                yield Layer(Part.LIT_CARD, name, color)
            if name in self.cards and self.cards[name].inner:  # from farther out, a leader would cross a card
                yield Layer(Part.LEADER, name, color)
            if name:
                yield Layer(Part.LIT_LINE if name in self.lines else Part.LIT_JUNCTION, name, color)
        if step.line and step.variable not in self.lines:
            a, b = step.line
            yield Layer(
                Part.LIT_LINE, line_name((a, b) if line_name((a, b)) in self.lines else (b, a)), SUBJECT
            )

    def paint(self, layer: Layer) -> list[Item]:
        """A layer's shapes."""
        part, owner, detail = layer
        if part < Part.CARD:
            return self._on_drawing(part, owner, detail)
        if part == Part.CARD:
            return [Shape(join(map(self._outline, self.cards)), colors.PALE)]
        if part == Part.TILES:
            tile = next(iter(self.cards.values())).tile
            return [*merged(self._tiles(), tile), *map(self._card_name, self.cards)]
        return self._on_card(part, owner, detail)

    def _on_drawing(self, part: Part, owner: str, detail: str) -> list[Item]:
        page = self.page
        match part:
            case Part.LEADER:
                card = self.cards[owner]
                edge = card.x + card.width * (card.x < WIDTH / 2), card.y + card.height / 2
                leader = strokes([[edge, self._home(owner)]])
                return [Shape(leader, stroke=detail, width=3, dashes=(0.1, 2.2))]
            case Part.LIT_LINE:
                return [
                    layers.lines(page, [self.lines[owner]], detail, 1.3 * self.light / page.unit, alpha=0.55)
                ]
            case Part.LIT_JUNCTION:
                return [Shape(circle(page.points[owner], self.light), detail, colors.WHITE, self.light / 10)]
            case Part.BAND:
                return [*layers.bands(page, {self.lines[owner]: cast(Label, detail)})]
            case Part.MARK:
                return [*layers.marks(page, self.spots.marks, {self.lines[owner]: cast(Label, detail)})]
        ink = layers.lines(page, self.lines.values(), colors.INK, PEN)
        return [ink, *layers.junctions(page, self.spots.names)]

    def _on_card(self, part: Part, owner: str, detail: str) -> list[Item]:
        card, values = self.cards[owner], self.shown[owner]
        if part == Part.LIT_CARD:
            fill = {SUBJECT: SUBJECT_FILL, WITNESS: WITNESS_FILL}.get(detail, FAILED_FILL)
            return [Shape(self._outline(owner), fill, detail, max(2.0, 0.05 * card.tile))]
        if part == Part.ABSENT:
            return [Shape(self._outline(owner), colors.WHITE, alpha=0.72)]
        if part == Part.MORE:
            return [Text(detail, card.slot(len(values)), 0.3 * card.tile, colors.MUTED, anchor=0.5)]
        return [Group(OVERLAYS[part], card.slot(values.index(detail)), card.tile)]

    def _card_name(self, name: str) -> Text:
        card = self.cards[name]
        size, at = NAME * card.tile, (card.x + card.tab / 2, card.y + card.height / 2)
        return Text(shorten(name, size, card.tab, bold=True), at, size, colors.INK, anchor=0.5, bold=True)

    def _tiles(self) -> Iterator[tuple[list[Shape], Point]]:
        points = self.page.points
        for name, card in self.cards.items():
            ways = [heading(points[a], points[b]) for a, b in self.trace.lines_of[name]]
            for index, value in enumerate(self.shown[name]):
                labels = [LABELS[mark] for mark in value]
                picture = (
                    line_picture(ways[0], labels[0]) if len(ways) == 1 else junction_picture(ways, labels)
                )
                yield [Shape(TILE, colors.WHITE), *picture], card.slot(index)

    def _outline(self, name: str) -> Path:
        card = self.cards[name]
        return rectangle(card.x, card.y, card.width, card.height, 0.16 * card.tile)

    def _home(self, name: str) -> Point:
        """A junction's place, or the middle of a line."""
        return midpoint(*(self.page.points[end] for end in self.lines.get(name, (name, name))))


TILE = rectangle(-0.47, -0.47, 0.94, 0.94, 0.12)
SLASH = [(-0.34, 0.34), (0.34, -0.34)]
OVERLAYS = {
    Part.FALLEN: [
        Shape(TILE, colors.PALE, alpha=0.84),
        Shape(strokes([SLASH]), stroke=colors.MUTED, width=0.03, alpha=0.7),
    ],
    Part.FALLING: [
        Shape(TILE, colors.WHITE, alpha=0.25),
        Shape(strokes([SLASH]), stroke=colors.FAULT, width=0.06),
        Shape(TILE, stroke=colors.FAULT, width=0.05),
    ],
    Part.CHOSEN: [Shape(TILE, stroke=colors.INK, width=0.05)],
}


def _shown_values(trace: Trace) -> tuple[dict[str, Values], set[str]]:
    """The values that get a tile on each card, and the variables that have more."""
    start = next(trace.moments()).domains
    more = {name for name, values in start.items() if len(values) > MOST_TILES}
    last_seen = {
        (name, value): moment.number
        for moment in (trace.moments() if more else ())
        for name in more
        for value in moment.domains[name]
    }
    shown = dict(start)
    for name in more:
        lasting = sorted(start[name], key=lambda value: -last_seen[name, value])[: MOST_TILES - 1]
        shown[name] = tuple(value for value in start[name] if value in lasting)
    return shown, more
