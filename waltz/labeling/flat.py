"""Figures of straight lines that show no opaque solid: tables, charts, nets and wireframes."""

from collections.abc import Iterator, Mapping, Sequence
from math import pi

from waltz.drawing import BACKGROUND, Drawing
from waltz.drawing.directions import ASKEW, runs_in
from waltz.drawing.faces import steps
from waltz.drawing.geometry import turn
from waltz.drawing.parts import parts
from waltz.labeling.catalog.shape import shape_of
from waltz.labeling.problem.names import listed

NET_FACES = 4  # the fewest that fold into a solid
NET_CUTS = 2  # a real solid may have one such corner by chance


def refusal(drawing: Drawing) -> str | None:
    """Why a drawing shows no opaque solid, if that is plain."""
    override = "To label it anyway, use --catalog extended"
    if is_grid(drawing):
        return f"all lines run in two directions, as in a table or a chart, so nothing has depth. {override}"
    figures = [part for part in parts(drawing) if not is_outline(drawing, part)]
    if not figures:
        return f"it shows only flat outlines, with no edge between two faces. {override}"
    faults = [_fault(drawing, part) for part in figures]
    return f"it looks like {faults[0]}. {override}" if all(faults) else None


def doubts(drawing: Drawing, unusual: Mapping[str, str]) -> Iterator[str]:
    """A warning for each labeled figure that may be no solid. `unusual` has the families of its entries."""
    figures = parts(drawing)
    if outlines := [part[0] for part in figures if is_outline(drawing, part)]:
        which = f"The figure at junction {outlines[0]} is only a flat outline"
        if len(outlines) > 1:
            which = f"The figures at junctions {listed(outlines)} are only flat outlines"
        yield f"{which}, with no edge between two faces."
    for part in (part for part in figures if not unusual.keys().isdisjoint(part)):
        tips = [name for name in crossings(drawing, part) if unusual.get(name) == "apex"]
        if fault := _fault(drawing, part):
            yield f"The figure at junction {part[0]} looks like {fault}."
        elif tips:
            yield f"Lines cross at {listed(tips)}, which was read as a corner. In a wireframe it is none."


def _fault(drawing: Drawing, part: Sequence[str]) -> str | None:
    if is_framed(drawing, part):
        return "a chart or a picture: its lines run into a rectangular frame"
    if is_wireframe(drawing, part):
        where = listed(crossings(drawing, part))
        return f"a wireframe: lines cross at {where}, where an opaque solid would hide one of them"
    return "a net: a solid cut open and laid flat" if is_net(drawing, part) else None


def is_grid(drawing: Drawing) -> bool:
    """Whether several faces have lines in only two directions. A picture of depth needs three."""
    return len(drawing.faces.regions) > 2 and runs_in(2, drawing, drawing.points)


def is_outline(drawing: Drawing, part: Sequence[str]) -> bool:
    """Whether a connected part is a polygon on the background, with no corner of a solid."""
    a, b = part[0], drawing.rings[part[0]][0]
    beside = drawing.faces.right_of[a, b], drawing.faces.right_of[b, a]
    return BACKGROUND in beside and all(len(drawing.rings[name]) == 2 for name in part)


def is_framed(drawing: Drawing, part: Sequence[str]) -> bool:
    """Whether a connected part's outline is a rectangle with plain corners, which lines from inside run into.

    A solid whose outline is a rectangle, such as a pyramid from above, has an edge to each corner.
    """
    outside = [(angle, len(drawing.rings[name])) for name in part for angle in _outside_angles(drawing, name)]
    corners = [(angle, lines) for angle, lines in outside if abs(angle - pi) > 2 * ASKEW]
    square = len(corners) == 4 and all(abs(angle - 1.5 * pi) < ASKEW for angle, _ in corners)
    return square and len(outside) > 4 and sum(lines == 2 for _, lines in corners) > 1


def is_net(drawing: Drawing, part: Sequence[str]) -> bool:
    """Whether a connected part is a solid cut open and laid flat.

    No corner of a net is enclosed by faces, and where it was cut the outline turns inward between folds.
    """
    rings, right_of = drawing.rings, drawing.faces.right_of
    faces = {right_of[a, b] for a in part for b in rings[a]} - {BACKGROUND}
    cuts = 0
    for name in part:
        outside = _outside_angles(drawing, name)
        if len(outside) != 1:
            return False
        cuts += len(rings[name]) > 3 and outside[0] < pi + ASKEW
    return len(faces) >= NET_FACES and cuts >= NET_CUTS


def _outside_angles(drawing: Drawing, name: str) -> list[float]:
    """The angles at a junction in which the background shows."""
    at, right_of = drawing.points, drawing.faces.right_of
    return [
        turn(at[name], at[a], at[b]) for a, b in steps(drawing.rings[name]) if right_of[name, a] == BACKGROUND
    ]


def crossings(drawing: Drawing, part: Sequence[str]) -> list[str]:
    """The junctions that every line runs straight through."""
    crowded = (name for name in part if len(drawing.rings[name]) > 3)
    return [
        name
        for name in crowded
        if 2 * len(shape_of(drawing, name, "multi").straight_pairs()) >= len(drawing.rings[name])
    ]


def is_wireframe(drawing: Drawing, part: Sequence[str]) -> bool:
    """Whether a connected part shows its hidden edges: lines cross, and each outer corner has three or more.

    Stacked blocks have crossings too, but also corners that show only two edges. A pyramid from above has
    none, and gets the benefit of the doubt.
    """
    lines = {name: len(drawing.rings[name]) for name in part}
    plain = (angle for name in part if lines[name] == 2 for angle in _outside_angles(drawing, name))
    opaque = any(angle > pi + 3 * ASKEW for angle in plain) or not any(
        _outside_angles(drawing, n) for n in part
    )
    return not opaque and max(lines.values()) < len(part) - 1 and bool(crossings(drawing, part))
