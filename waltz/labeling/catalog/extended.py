"""The extended catalog: every entry that could explain a junction, with a cost for how unusual it is.

Each family below yields its entries for a junction of some shape, starting at the junction's first line.
`entries` tries them all from every line. Costs are multiples of a quarter, and add up over a drawing.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from waltz.labeling.catalog.marks import EDGES, Entry
from waltz.labeling.catalog.octants import is_joined, solids, view
from waltz.labeling.catalog.shape import BEARINGS, LEVEL, OVER, UNDER, Shape
from waltz.labeling.catalog.trihedral import TRIHEDRAL
from waltz.labeling.problem.puzzle import Reading

FAMILIES = {
    "trihedral": "three faces meet, or an edge passes behind another",
    "blocks": "blocks meet flush",
    "apex": "four or more faces meet",
    "edge": "a vertex lies on a straight edge",
    "accident": "a vertex hides another line's end by chance",
}

# Costs. Only their order matters much: the rarer a thing is in drawings, the more it costs.
HIDDEN_CRACK = 0.25  # a crack passes behind an edge
FLAT = 0.5  # four blocks meet in one flat face
BLOCKS = 1  # any other corner of blocks that hold together by their faces
LOOSE_BLOCKS = 3  # blocks that touch only along edges
APEX = 2  # the tip of a pyramid
FOLDED_APEX = 3.5  # one of its own faces is partly hidden
VALLEY = 1  # for each concave edge of an apex
ON_EDGE = 2.5  # a vertex on a straight edge
ACCIDENT = 2  # on top of the cost of the vertex in front
HIDDEN_LINE = 1  # for each line behind an accident, and as much again if one is a crack
SLOPE = 2  # for an apex or a vertex on an edge, in a figure of boxes
BENT = 3  # for each pair of lines that looks straight and is read as bent

CROWDED = 6  # lines. A junction with more gets only convex edges, or its entries would be too many to search.
MAX_HIDDEN = 3  # lines behind an accident: as many as isometric paper has room for


class Candidate(NamedTuple):
    """An entry, and how many of the junction's straight pairs it explains as straight edges."""

    entry: Entry
    cost: float
    family: str
    straight: int = 0


@lru_cache(maxsize=256)
def entries(shape: Shape, boxy: bool = False) -> Mapping[Entry, Reading]:
    """The cheapest reading of each entry that fits a junction, the cheapest first.

    A `boxy` figure has lines in just three directions, so it is unlikely to have a sloping face.
    """
    found: dict[Entry, Reading] = {}
    for start in range(len(shape)):
        turned = shape.part(start, len(shape))
        for entry, reading in (*_vertices(turned, boxy), *_accidents(turned, boxy)):
            entry = entry[-start:] + entry[:-start]
            if entry not in found or reading.cost < found[entry].cost:
                found[entry] = reading
    return dict(sorted(found.items(), key=lambda item: item[1].cost))


def _vertices(shape: Shape, boxy: bool) -> Iterator[tuple[Entry, Reading]]:
    """The entries that need no accident."""
    straight = len(shape.straight_pairs())
    for found in (*_corners(shape), *_apexes(shape), *_on_edge(shape)):
        extra = BENT * (straight - found.straight) + SLOPE * (boxy and found.family in ("apex", "edge"))
        yield found.entry, Reading(found.cost + extra, found.family)


def _corners(shape: Shape) -> Iterator[Candidate]:
    """The corners of one block or of several."""
    for ideal, candidates in _corner_views().items():
        if len(ideal) == len(shape) and shape.fits(ideal):
            yield from candidates


@cache
def _corner_views() -> Mapping[Shape, list[Candidate]]:
    """The trihedral catalog, and every view of cubes around a vertex. Any crack may be left undrawn."""
    views: dict[Shape, dict[Candidate, None]] = {}

    def add(bearings: Sequence[int], entry: Entry, cost: float, family: str) -> None:
        shape = Shape.at(bearings)
        views.setdefault(shape, {})[Candidate(entry, cost, family, len(shape.straight_pairs()))] = None

    for kind, trihedral in TRIHEDRAL.items():
        for entry in trihedral:
            add(BEARINGS[kind], entry, 0, "trihedral")
    add(BEARINGS["T"], "ico", HIDDEN_CRACK, "blocks")
    for solid in solids():
        marks = view(solid)
        cost = FLAT if "".join(marks.values()) == "cccc" else BLOCKS if is_joined(solid) else LOOSE_BLOCKS
        for drawn in product(*[(mark, "") if mark == "c" else (mark,) for mark in marks.values()]):
            bearings = [60 * line for line, mark in zip(marks, drawn, strict=True) if mark]
            add(bearings, "".join(drawn), cost, "blocks")
    return {shape: list(candidates) for shape, candidates in views.items()}


def _apexes(shape: Shape) -> Iterator[Candidate]:
    """The tips of pyramids: seen whole, against what lies behind, or hiding a part of themselves."""
    lines = len(shape)
    if lines < 3:
        return
    for edges in _creases(lines):
        if _closes(shape, edges):
            yield Candidate(edges, APEX + VALLEY * min(edges.count("-"), 1 + edges.count("+")), "apex")
    for edges in _creases(lines - 2):
        yield Candidate(f"o{edges}i", APEX + VALLEY * edges.count("-"), "apex")
    for fold, edges in product("oi", _creases(lines - 1)):
        yield Candidate(fold + edges, FOLDED_APEX + VALLEY * edges.count("-"), "apex")


def _creases(lines: int) -> list[Entry]:
    return list(map("".join, product("+-" if lines <= CROWDED else "+", repeat=lines)))


def _closes(shape: Shape, edges: Entry) -> bool:
    """Whether flat faces can meet all around a vertex with these convex and concave edges.

    Each edge changes the slope at right angles to itself, and once around the changes must cancel.
    They cannot if the edges, with the concave ones reversed, all point into one half of the plane.
    """
    signs = [1 if edge == "+" else -1 for edge in edges]
    ring = range(len(edges))
    return all({UNDER, OVER} <= {shape.sides[i][j] * signs[j] for j in ring if j != i} for i in ring)


def _on_edge(shape: Shape) -> Iterator[Candidate]:
    """A vertex on a straight edge, such as where a slot or a slope runs out."""
    if shape.sides[0][-1] == LEVEL:
        on_edge = [a + between + b for a, b in ("oi", "++", "--") for between in ("o", "i", "+-", "-+")]
        for entry in (*on_edge, "-i+", "+o-"):
            if len(entry) == len(shape):
                yield Candidate(entry, ON_EDGE, "edge", straight=1)


def _accidents(shape: Shape, boxy: bool) -> Iterator[tuple[Entry, Reading]]:
    """A vertex or an edge with its outline `o…i`, in front of lines that happen to end behind it."""
    if len(shape) > CROWDED:
        return
    for hidden in range(1, min(MAX_HIDDEN, len(shape) - 2) + 1):
        for front, cost in _outlines(shape.part(0, len(shape) - hidden), boxy).items():
            for behind in map("".join, product(EDGES, repeat=hidden)):
                extra = ACCIDENT + HIDDEN_LINE * (hidden + ("c" in behind))
                yield front + behind, Reading(cost + extra, "accident")


def _outlines(shape: Shape, boxy: bool) -> dict[Entry, float]:
    """The entries in which a vertex hides everything between its last line and its first."""
    if len(shape) == 2:
        return {"oi": 0}
    costs: dict[Entry, float] = {}
    for start in range(len(shape)):
        for turned, reading in _vertices(shape.part(start, len(shape)), boxy):
            entry = turned[-start:] + turned[:-start]
            if entry[0] == "o" and entry[-1] == "i":
                costs[entry] = min(reading.cost, costs.get(entry, reading.cost))
    return costs
