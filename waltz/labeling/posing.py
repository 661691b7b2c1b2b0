"""From a drawing and the user's options to a Puzzle: which entries each junction may have."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal, get_args

import csp
from waltz.drawing import Drawing, Junction, JunctionType
from waltz.drawing.geometry import bend
from waltz.errors import InputError
from waltz.labeling import extended
from waltz.labeling.catalog import TRIHEDRAL
from waltz.labeling.marks import Entry
from waltz.labeling.names import listed, type_in_words
from waltz.labeling.parts import parts
from waltz.labeling.pins import Boundary, Pin, Pins, outline, read_pins
from waltz.labeling.puzzle import ORDINARY, Puzzle, Reading, junction_problem
from waltz.labeling.shape import shape_of
from waltz.labeling.widening import cheapest, widen

Catalog = Literal["auto", "trihedral", "extended"]

RETYPED = 2  # the cost of reading a junction as another type than the likeliest
DEAD_STRAIGHT = 0.5  # standard deviations of noise: a bar that bends less is a clearly drawn T
MAX_LINES = 100  # at one junction: the extended catalog compares every pair, from every line


def pose(
    drawing: Drawing, *, boundary: Boundary = "occluding", pins: Pins = (), catalog: Catalog = "auto"
) -> Puzzle:
    """What labeling a drawing asks. Its drawing has a warning for each junction that had to be retyped."""
    check_options(boundary, catalog)
    typed = read_pins(drawing, pins)
    assumed = tuple(outline(drawing)) if boundary == "occluding" else ()
    unusual = _beyond_trihedral(drawing, catalog)
    drawing = _retype(drawing, unusual, assumed)
    readings = {j.id: _readings(drawing, j.id, j.type, True) for j in drawing.junctions if j.id in unusual}
    puzzle = replace(_puzzle(drawing, readings, (*assumed, *typed)), boundary=boundary)
    return widen(puzzle) if readings else puzzle


def check_options(boundary: object, catalog: object) -> None:
    """Refuse a boundary or a catalog that does not exist."""
    for name, value, known in (("boundary", boundary, Boundary), ("catalog", catalog, Catalog)):
        if value not in get_args(known):
            raise InputError(f"the {name} is {listed(get_args(known), last='or')}, not {value!r}")


def _beyond_trihedral(drawing: Drawing, catalog: Catalog) -> set[str]:
    """The junctions that may use the extended catalog.

    That catalog can explain most impossible figures as accidents, so `auto` keeps it for the connected
    parts that cannot do without it.
    """
    crowded = {junction.id for junction in drawing.junctions if junction.type == "multi"}
    if catalog == "trihedral" or (catalog == "auto" and not crowded):
        return set()
    for name in crowded:
        if (lines := len(drawing.rings[name])) > MAX_LINES:
            raise InputError(f"junction {name} has {lines} lines: the limit is {MAX_LINES}")
    wanted = (part for part in parts(drawing) if catalog == "extended" or not crowded.isdisjoint(part))
    return {name for part in wanted for name in part}


def _puzzle(
    drawing: Drawing, readings: Mapping[str, Mapping[Entry, Reading]], pins: tuple[Pin, ...]
) -> Puzzle:
    domains = {junction.id: TRIHEDRAL.get(junction.type, ()) for junction in drawing.junctions}
    return Puzzle(
        drawing, domains | {name: tuple(found) for name, found in readings.items()}, pins, readings=readings
    )


def _readings(drawing: Drawing, name: str, kind: JunctionType, unusual: bool) -> Mapping[Entry, Reading]:
    if unusual:
        return extended.entries(shape_of(drawing, name, kind))
    return dict.fromkeys(TRIHEDRAL.get(kind, ()), ORDINARY)


def _retype(drawing: Drawing, unusual: set[str], assumed: tuple[Pin, ...]) -> Drawing:
    """The drawing, with its doubtful junctions read as the types that make the cheapest labeling.

    The user's pins take no part: a wrong pin is no evidence about an angle.
    """
    doubtful = {j.id for j in drawing.junctions if _is_doubtful(drawing, j)}
    if not doubtful or (not unusual and _is_satisfiable(_puzzle(drawing, {}, assumed))):
        return drawing
    options = {
        j.id: _options(drawing, j, j.id in unusual, j.id in doubtful)
        for j in drawing.junctions
        if j.id in unusual or j.id in doubtful
    }
    readings = {
        name: {entry: reading for entry, (reading, _) in each.items()} for name, each in options.items()
    }
    best = cheapest(_puzzle(drawing, readings, assumed))
    if best is None:
        return drawing
    junctions, warnings = [], list(drawing.warnings)
    for junction in drawing.junctions:
        kind = options[junction.id][best[junction.id][0]][1] if junction.id in doubtful else junction.type
        if kind != junction.type:
            warnings.append(
                f"Junction {junction.id} is nearly straight. It looks most like {type_in_words(junction.type)}, "
                f"but was read as {type_in_words(kind)}, which fits the lines around it."
            )
            junction = replace(junction, type=kind, alternatives=())
        junctions.append(junction)
    return replace(drawing, junctions=tuple(junctions), warnings=tuple(warnings))


def _options(
    drawing: Drawing, junction: Junction, unusual: bool, doubtful: bool
) -> dict[Entry, tuple[Reading, JunctionType]]:
    """The cheapest reading of each entry among the junction's types, and the type that gives it."""
    found: dict[Entry, tuple[Reading, JunctionType]] = {}
    for kind in (junction.type, *junction.alternatives * doubtful):
        for entry, reading in _readings(drawing, junction.id, kind, unusual).items():
            cost = reading.cost + RETYPED * (kind != junction.type)
            if entry not in found or cost < found[entry][0].cost:
                found[entry] = Reading(cost, reading.family), kind
    return found


def _is_doubtful(drawing: Drawing, junction: Junction) -> bool:
    if junction.type != "T" or not junction.alternatives:
        return bool(junction.alternatives)
    first, _, last = (drawing.points[end] for end in drawing.rings[junction.id])
    return abs(bend((junction.x, junction.y), last, first, drawing.noise)) > DEAD_STRAIGHT


def _is_satisfiable(puzzle: Puzzle) -> bool:
    return csp.solve(junction_problem(puzzle), max_steps=puzzle.budget).status != "unsatisfiable"
