"""Junctions within the noise of straight, which may be a T, an arrow or a Y."""

from collections.abc import Mapping
from dataclasses import replace

from waltz.drawing import Drawing, Junction, JunctionType
from waltz.drawing.geometry import bend
from waltz.labeling.problem.names import type_in_words

DEAD_STRAIGHT = 0.5  # standard deviations of noise: a bar that bends less is a clearly drawn T
RETYPED = 2  # the cost of an alternative type: less than an accident's
FAR_SIDE = 3  # that of an arrow which looks like a Y, or the other way round


def other_types(drawing: Drawing, junction: Junction) -> dict[JunctionType, float]:
    """The cost of reading a junction as each other type that the noise allows."""
    if not junction.alternatives or (junction.type == "T" and _is_dead_straight(drawing, junction)):
        return {}
    kinds: tuple[JunctionType, ...] = ("T", "arrow", "Y")
    others = (kind for kind in kinds if kind != junction.type and junction.type in kinds)
    return {kind: RETYPED if kind in junction.alternatives else FAR_SIDE for kind in others}


def retyped(drawing: Drawing, kinds: Mapping[str, JunctionType]) -> Drawing:
    """The drawing with these types for some junctions, and a warning for each that changes."""
    changed = {
        j.id: replace(j, type=kinds[j.id], alternatives=())
        for j in drawing.junctions
        if kinds.get(j.id, j.type) != j.type
    }
    warnings = tuple(
        f"Junction {j.id} is nearly straight. It looks most like {type_in_words(j.type)}, "
        f"but was read as {type_in_words(kinds[j.id])}, which fits the lines around it."
        for j in drawing.junctions
        if j.id in changed
    )
    junctions = tuple(changed.get(j.id, j) for j in drawing.junctions)
    return replace(drawing, junctions=junctions, warnings=drawing.warnings + warnings) if changed else drawing


def _is_dead_straight(drawing: Drawing, junction: Junction) -> bool:
    first, _, last = (drawing.points[end] for end in drawing.rings[junction.id])
    return abs(bend((junction.x, junction.y), last, first, drawing.noise)) <= DEAD_STRAIGHT
