"""Junctions within the noise of straight, which may be a T, an arrow or a Y."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from waltz.drawing import BACKGROUND, Doubt, Drawing, Junction, JunctionType
from waltz.drawing.geometry import is_dead_straight
from waltz.labeling.problem.names import type_in_words

RETYPED = 2  # the cost of an alternative type: less than an accident's
FAR_SIDE = 3  # that of an arrow which looks like a Y, or the other way round

Types = Mapping[JunctionType, float]  # each with its cost


def other_types(drawing: Drawing, junction: Junction) -> Types:
    """The cost of reading a junction as each other type that the noise allows."""
    if not junction.alternatives or (junction.type == "T" and _is_dead_straight(drawing, junction)):
        return {}
    kinds: tuple[JunctionType, ...] = ("T", "arrow", "Y")
    others = (kind for kind in kinds if kind != junction.type and junction.type in kinds)
    return {kind: RETYPED if kind in junction.alternatives else FAR_SIDE for kind in others}


def edge_on_types(drawing: Drawing, junction: Junction) -> Types:
    """The same, but a T whose bar is the outline may be a vertex, however straight it is."""
    return (
        {"arrow": RETYPED, "Y": FAR_SIDE}
        if is_on_outline(drawing, junction)
        else other_types(drawing, junction)
    )


def is_on_outline(drawing: Drawing, junction: Junction) -> bool:
    """Whether a junction is a T with the background along its bar, where the nearer surface would be.

    Nothing passes behind the background, so it is a vertex, and one of its faces is seen edge-on.
    """
    return (
        junction.type == "T"
        and drawing.faces.right_of[junction.id, drawing.rings[junction.id][-1]] == BACKGROUND
    )


def retyped(drawing: Drawing, kinds: Mapping[str, JunctionType]) -> Drawing:
    """The drawing with these types for some junctions, and a warning for each that is in doubt."""
    changed = {j: kinds[j.id] for j in drawing.junctions if kinds.get(j.id, j.type) != j.type}
    if not changed:
        return drawing
    junctions = tuple(
        replace(j, type=changed[j], alternatives=()) if j in changed else j for j in drawing.junctions
    )
    return doubting(drawing.noted(junctions=junctions), *_doubts(drawing, changed))


def doubting(drawing: Drawing, *doubts: Doubt) -> Drawing:
    """The drawing with more doubts, and a warning for each of their texts."""
    warnings = tuple(dict.fromkeys((*drawing.warnings, *(doubt.text for doubt in doubts))))
    return (
        drawing.noted(warnings=warnings, doubts=tuple(dict.fromkeys(drawing.doubts + doubts)))
        if doubts
        else drawing
    )


def _doubts(drawing: Drawing, changed: Mapping[Junction, JunctionType]) -> Iterator[Doubt]:
    for j, kind in changed.items():
        if not is_on_outline(drawing, j):
            text = (
                f"Junction {j.id} is nearly straight. It looks most like {type_in_words(j.type)}, "
                f"but was read as {type_in_words(kind)}, which fits the lines around it."
            )
            yield Doubt("retyped", text, j.x, j.y)
        elif _is_dead_straight(drawing, j) or not j.alternatives:
            text = (
                f"The outline runs straight through junction {j.id}. It was read as {type_in_words(kind)} "
                "with a face seen edge-on."
            )
            yield Doubt("edge-on", text, j.x, j.y)


def _is_dead_straight(drawing: Drawing, junction: Junction) -> bool:
    first, _, last = (drawing.points[end] for end in drawing.rings[junction.id])
    return is_dead_straight((junction.x, junction.y), last, first, drawing.noise)
