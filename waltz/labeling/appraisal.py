"""A quick opinion on a drawing, for a reader that must choose among many."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import csp
from waltz.drawing import Drawing, Labeling
from waltz.labeling import flat
from waltz.labeling.catalog.marks import labeling_of
from waltz.labeling.problem.puzzle import Puzzle, network
from waltz.labeling.problem.retyping import RETYPED
from waltz.labeling.problem.solids import pose_solids
from waltz.labeling.problem.widening import QUICK
from waltz.labeling.solve.plausible import most_plausible

MOST_LINES = 24  # at one junction
MOST_CROWDING = 24  # lines past the third at each junction, in all: twice an icosahedron's
MOST_JUNCTIONS = 400


@dataclass(frozen=True)
class Appraisal:
    """How well a drawing can be labeled, with its outline occluding. Realizability is not tested."""

    verdict: Literal["labeled", "impossible", "flat", "gave-up"]
    drawing: Drawing  # with the types that were used, and a doubt where one was changed
    cost: float = 0  # of the unusual entries and the changed types
    unusual: Mapping[str, str] = field(default_factory=dict)  # junction -> family of its extended entry
    conflict: tuple[str, ...] = ()  # junctions that cannot all be labeled
    labeling: Labeling | None = None
    reason: str | None = None  # why it is flat


def appraise(drawing: Drawing) -> Appraisal:
    """Label a drawing with little effort. One that needs more gets `gave-up`, and is most likely misread."""
    if reason := flat.refusal(drawing):
        return Appraisal("flat", drawing, reason=reason)
    lines = [len(ring) for ring in drawing.rings.values()]
    crowding = sum(max(0, each - 3) for each in lines)
    if max(lines) > MOST_LINES or crowding > MOST_CROWDING or len(lines) > MOST_JUNCTIONS:
        return Appraisal("gave-up", drawing)
    try:
        return _appraised(drawing, pose_solids(drawing, effort=QUICK))
    except csp.LimitReached:
        return Appraisal("gave-up", drawing)


def _appraised(given: Drawing, puzzle: Puzzle) -> Appraisal:
    drawing, problem = puzzle.drawing, network(puzzle.drawing, puzzle.pinned)
    left = csp.arc_consistent(problem)
    entries = left and most_plausible(
        puzzle, {name: tuple(left[name]) for name in puzzle.domains}, QUICK.steps
    )
    if not entries:
        conflict = csp.minimal_conflict(problem, of="variables", max_steps=QUICK.steps // 20)
        return Appraisal("impossible", drawing, conflict=conflict.members if conflict else ())
    changed = sum(old.type != new.type for old, new in zip(given.junctions, drawing.junctions, strict=True))
    cost = puzzle.total_cost(entries) + RETYPED * changed
    return Appraisal(
        "labeled", drawing, cost, puzzle.unusual(entries), labeling=labeling_of(drawing, entries)
    )
