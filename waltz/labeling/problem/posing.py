"""From a drawing and the user's options to a Puzzle: which entries each junction may have."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Literal, get_args

import csp
from waltz.drawing import Drawing, JunctionType
from waltz.drawing.directions import runs_in
from waltz.drawing.parts import parts
from waltz.errors import InputError
from waltz.labeling.catalog import extended
from waltz.labeling.catalog.marks import Entry
from waltz.labeling.catalog.shape import shape_of
from waltz.labeling.catalog.trihedral import TRIHEDRAL
from waltz.labeling.problem.names import listed
from waltz.labeling.problem.pins import Boundary, Pin, Pins, outline, read_pins
from waltz.labeling.problem.puzzle import ORDINARY, Puzzle, Reading, junction_problem
from waltz.labeling.problem.retyping import other_types, retyped
from waltz.labeling.problem.widening import cheapest, widen

Catalog = Literal["auto", "trihedral", "extended"]
Shadows = Literal["auto", "lines", "off"]
Readings = Mapping[Entry, Reading]

MAX_LINES = 64  # at one junction: the extended catalog compares every pair, from every line


def pose(
    drawing: Drawing,
    *,
    boundary: Boundary = "occluding",
    pins: Pins = (),
    catalog: Catalog = "auto",
    shadows: Shadows = "auto",
) -> Puzzle:
    """What labeling a drawing asks. Its drawing has a warning for each junction that had to be retyped."""
    check_options(boundary, catalog, shadows)
    typed = read_pins(drawing, pins)
    assumed = tuple(outline(drawing)) if boundary == "occluding" else ()
    boxy = _beyond_trihedral(drawing, catalog)

    def look_up(name: str, kind: JunctionType) -> Readings:
        if name in boxy:
            return extended.entries(shape_of(drawing, name, kind), boxy[name])
        return dict.fromkeys(TRIHEDRAL.get(kind, ()), ORDINARY)

    if any(other_types(drawing, junction) for junction in drawing.junctions):
        guessed = _puzzle(drawing, {}, assumed)
        if boxy or csp.solve(junction_problem(guessed), **guessed.limits).status == "unsatisfiable":
            drawing = retyped(drawing, _best_types(drawing, look_up, assumed))
    readings = {j.id: look_up(j.id, j.type) for j in drawing.junctions if j.id in boxy}
    puzzle = replace(_puzzle(drawing, readings, (*assumed, *typed)), boundary=boundary)
    return widen(puzzle) if readings else puzzle


def check_options(boundary: object, catalog: object, shadows: object = "auto") -> None:
    """Refuse a boundary, a catalog or a way to read shadows that does not exist."""
    options = {
        "boundary": (boundary, Boundary),
        "catalog": (catalog, Catalog),
        "shadows option": (shadows, Shadows),
    }
    for name, (value, known) in options.items():
        if value not in get_args(known):
            raise InputError(f"the {name} is {listed(get_args(known), last='or')}, not {value!r}")


def _beyond_trihedral(drawing: Drawing, catalog: Catalog) -> dict[str, bool]:
    """The junctions that may use the extended catalog, and for each whether its figure is made of boxes.

    That catalog can explain most impossible figures as accidents, so `auto` keeps it for the connected
    parts that cannot do without it.
    """
    crowded = {junction.id for junction in drawing.junctions if junction.type == "multi"}
    if catalog == "trihedral" or (catalog == "auto" and not crowded):
        return {}
    boxy: dict[str, bool] = {}
    for part in parts(drawing):
        if catalog == "extended" or not crowded.isdisjoint(part):
            boxy |= dict.fromkeys(part, runs_in(3, drawing, part))
    for name in crowded:
        if (lines := len(drawing.rings[name])) > MAX_LINES:
            raise InputError(f"junction {name} has {lines} lines: the limit is {MAX_LINES}")
    return boxy


def _puzzle(drawing: Drawing, readings: Mapping[str, Readings], pins: tuple[Pin, ...]) -> Puzzle:
    domains = {junction.id: TRIHEDRAL.get(junction.type, ()) for junction in drawing.junctions}
    domains |= {name: tuple(entries) for name, entries in readings.items()}
    return Puzzle(drawing, domains, pins, readings=readings)


def _best_types(
    drawing: Drawing, look_up: Callable[[str, JunctionType], Readings], assumed: tuple[Pin, ...]
) -> dict[str, JunctionType]:
    """The types that make the cheapest labeling. The user's pins are no evidence about an angle."""
    readings: dict[str, dict[Entry, Reading]] = {junction.id: {} for junction in drawing.junctions}
    kinds: dict[tuple[str, Entry], JunctionType] = {}
    for junction in drawing.junctions:
        known = readings[junction.id]
        for kind, extra in {junction.type: 0, **other_types(drawing, junction)}.items():
            for entry, reading in look_up(junction.id, kind).items():
                if entry not in known or reading.cost + extra < known[entry].cost:
                    known[entry] = replace(reading, cost=reading.cost + extra)
                    kinds[junction.id, entry] = kind
    best: dict[str, JunctionType] = {}
    for part in _puzzle(drawing, readings, assumed).parts():
        problem = junction_problem(replace(part, domains=cheapest(part)))
        if entries := csp.solve(problem, **part.limits).assignment:
            best |= {name: kinds[name, entry] for name, entry in entries.items()}
    return best
