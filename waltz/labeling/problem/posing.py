"""From a drawing and the user's options to a Puzzle: which entries each junction may have."""

from collections.abc import Sequence
from typing import get_args

from waltz.drawing import Drawing
from waltz.errors import InputError
from waltz.labeling.problem.names import listed
from waltz.labeling.problem.pins import Boundary, Pin, Pins, read_pins
from waltz.labeling.problem.puzzle import Puzzle
from waltz.labeling.problem.solids import Catalog, pose_solids
from waltz.labeling.shadows.aside import set_aside
from waltz.labeling.shadows.marking import Shadows, mark_shadows, overruled
from waltz.labeling.shadows.shading import opened, under_shadows


def pose(
    drawing: Drawing,
    *,
    boundary: Boundary = "occluding",
    pins: Pins = (),
    catalog: Catalog = "auto",
    shadows: Shadows = "auto",
) -> Puzzle:
    """What labeling a drawing asks. Its drawing has its shadows marked, and a warning for each doubt.

    Raises csp.LimitReached if the drawing is so tangled that no labeling is found to start from.
    """
    check_options(boundary, catalog, shadows)
    return pose_marked(*prepare(drawing, pins, shadows), boundary, catalog, shadows)


def prepare(drawing: Drawing, pins: Pins, shadows: Shadows) -> tuple[Drawing, Sequence[Pin]]:
    """The drawing with its shadows marked, or set aside if they are off, and the pins on it."""
    if shadows == "off" and drawing.shadows:
        drawing = set_aside(drawing).drawing
    typed = read_pins(drawing, pins)
    drawing = overruled(drawing, typed)
    marked = mark_shadows(drawing, typed, shadows)
    if not marked.shadows:  # marks that enclose no shadow stay as pins, so that the conflict names them
        pinned = {frozenset(pin.line) for pin in typed}
        typed += [Pin(line, "shadow") for line in drawing.shadows if frozenset(line) not in pinned]
    return marked, typed


def pose_marked(
    drawing: Drawing, pins: Sequence[Pin], boundary: Boundary, catalog: Catalog, shadows: Shadows
) -> Puzzle:
    """The puzzle of a drawing that has been prepared: first that of its solids, and then of the whole."""
    if not drawing.shadows:
        return pose_solids(drawing, boundary, pins, catalog)
    bare = set_aside(drawing)
    puzzle = under_shadows(pose_solids(bare.drawing, boundary, bare.pins(pins), catalog), bare, pins)
    return opened(puzzle) if shadows == "lines" else puzzle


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
