"""From a drawing and the user's options to a Puzzle: which entries each junction may have."""

from typing import Literal, get_args

from waltz.drawing import Drawing
from waltz.errors import InputError
from waltz.labeling.problem.names import listed
from waltz.labeling.problem.pins import Boundary, Pins, read_pins
from waltz.labeling.problem.puzzle import Puzzle
from waltz.labeling.problem.solids import Catalog, pose_solids

Shadows = Literal["auto", "lines", "off"]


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
    return pose_solids(drawing, boundary, read_pins(drawing, pins), catalog)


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
