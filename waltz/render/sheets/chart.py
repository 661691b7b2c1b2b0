"""The charts of the junction catalogs."""

from collections.abc import Collection, Mapping
from math import ceil, cos, radians, sin

from csp.paint.shapes import Group, Item, Shape, Sheet, Text, rectangle, text_width
from waltz.labeling.catalog.marks import LABELS, Entry
from waltz.labeling.catalog.shape import BEARINGS
from waltz.labeling.catalog.trihedral import TRIHEDRAL
from waltz.labeling.problem.puzzle import Reading
from waltz.render import colors
from waltz.render.figure.legend import label_keys, with_legend
from waltz.render.look import USUAL, Look
from waltz.render.sheets.entries import junction_picture

# The classic chart, in pixels.
MARGIN, HEADING, GAP = 24, 140, 14
CARD_WIDTH, CARD_HEIGHT, NAME_WIDTH = 350, 226, 130

# The extended chart.
TILE, TILE_HEIGHT, TILES_ACROSS = 120, 146, 15

UPRIGHT = BEARINGS | {"L": (235, 305), "arrow": (40, 90, 140)}  # as books draw them


def classic_chart(look: Look = USUAL) -> Sheet:
    """The 18 entries, a row for each type, each beside a solid that shows it."""
    from waltz.render.sheets.specimens import specimen

    items: list[Item] = []
    for row, (kind, entries) in enumerate(TRIHEDRAL.items()):
        y = MARGIN + row * (CARD_HEIGHT + GAP)
        items.append(_heading(kind, y + CARD_HEIGHT / 2))
        for column, entry in enumerate(entries):
            card: list[Item] = [
                Shape(rectangle(0, 0, CARD_WIDTH, CARD_HEIGHT, 16), stroke=colors.RULE, width=1.5),
                Group(_junction(kind, entry, 0.115, look), (72, 96), 122),
                _name(kind, entry, look),
                Group([specimen(kind, entry, radians(UPRIGHT[kind][0]), look)], (244, CARD_HEIGHT / 2), 182),
            ]
            items.append(Group(card, (MARGIN + HEADING + column * (CARD_WIDTH + GAP), y)))
    width = 2 * MARGIN + HEADING + max(map(len, TRIHEDRAL.values())) * (CARD_WIDTH + GAP) - GAP
    height = MARGIN + len(TRIHEDRAL) * (CARD_HEIGHT + GAP)
    return _finished(Sheet(items, width, height, colors.WHITE), look)


def extended_chart(catalog: Mapping[str, Mapping[Entry, Reading]], caption: str, look: Look = USUAL) -> Sheet:
    """Some entries for each kind of junction, each with its family and cost."""
    items: list[Item] = []
    y = MARGIN
    for kind, readings in catalog.items():
        items.append(_heading(kind, y + TILE / 2))
        for index, (entry, reading) in enumerate(readings.items()):
            row, column = divmod(index, TILES_ACROSS)
            tile: list[Item] = [
                Group(_junction(kind, entry, 0.125, look), (TILE / 2, TILE / 2), 0.92 * TILE),
                Text(
                    f"{reading.family} {reading.cost:g}", (TILE / 2, TILE + 6), 18, colors.MUTED, anchor=0.5
                ),
            ]
            items.append(Group(tile, (MARGIN + HEADING + column * TILE, y + row * TILE_HEIGHT)))
        y += ceil(len(readings) / TILES_ACROSS) * TILE_HEIGHT + GAP
        items.append(Shape(rectangle(MARGIN, y - GAP / 2, HEADING + TILES_ACROSS * TILE, 1.5), colors.RULE))
    sheet = Sheet(items, 2 * MARGIN + HEADING + TILES_ACROSS * TILE, y, colors.WHITE)
    return _finished(
        sheet, look, {mark for entries in catalog.values() for entry in entries for mark in entry}, caption
    )


def _finished(sheet: Sheet, look: Look, marks: Collection[str] = (), caption: str = "") -> Sheet:
    keys = label_keys([LABELS[mark] for mark in marks], look=look)
    return look.finish(with_legend(sheet, keys, caption=caption, size=28) if look.legend else sheet)


def _heading(kind: str, y: float) -> Text:
    return Text(kind, (MARGIN + (HEADING - GAP) / 2, y), 34, colors.INK, anchor=0.5, bold=True)


def _junction(kind: str, entry: Entry, radius: float, look: Look) -> list[Shape]:
    ways = [(cos(angle), sin(angle)) for angle in map(radians, UPRIGHT[kind])]
    return junction_picture(ways, [LABELS[mark] for mark in entry], radius, look)


def _name(kind: str, entry: Entry, look: Look) -> Text:
    """What the notation calls an entry, or else its marks."""
    if look.notation:
        name = look.notation.name(kind, entry)
        size = min(30, NAME_WIDTH / text_width(name, 1, bold=True))
        return Text(name, (72, 186), size, colors.INK, anchor=0.5, bold=True)
    return Text(" ".join(entry.replace("-", "−")) * look.names, (72, 182), 26, colors.MUTED, anchor=0.5)
