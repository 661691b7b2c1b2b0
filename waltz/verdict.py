"""From a drawing to a verdict: is it a solid's picture, has it labelings, and can one of them be built?"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import csp
from waltz import solid
from waltz.drawing import BACKGROUND, Doubt, Drawing, Labeling, Line
from waltz.drawing.parts import parts
from waltz.labeling import Boundary, Catalog, Pin, Pins, Puzzle, Shadows, check_options, flat
from waltz.labeling.catalog.marks import entries_of, labeling_of
from waltz.labeling.problem.names import listed
from waltz.labeling.problem.posing import pose_marked, prepare
from waltz.labeling.problem.puzzle import Domains
from waltz.labeling.problem.retyping import doubting, is_on_outline
from waltz.labeling.problem.solids import pose_solids
from waltz.labeling.shadows.aside import Bare, set_aside
from waltz.labeling.shadows.shading import under_shadows
from waltz.labeling.solve.conflict import find_conflict
from waltz.labeling.solve.counting import possible_labels, survey
from waltz.labeling.solve.plausible import MAX_TRIES, Entries, first_accepted, most_plausible
from waltz.result import Result

GAVE_UP = "The search found no labeling within its limit. Pin some lines, or crop the drawing."
OVERRULED = "No solid has the labels that the shadows favor, so these were chosen without them."
UNTRIED = (
    f"No solid has the {MAX_TRIES} most plausible labelings, this one among them. "
    "Pin a line to choose among the rest."
)


def judge(
    drawing: Drawing,
    *,
    boundary: Boundary,
    pins: Pins,
    catalog: Catalog,
    from_image: bool,
    shadows: Shadows = "auto",
) -> Result:
    """The verdict on a drawing."""
    check_options(boundary, catalog, shadows)
    drawing, given = prepare(drawing, pins, shadows)
    if reason := _refusal(set_aside(drawing).drawing, catalog, from_image):
        return replace(refused(reason, drawing.warnings), drawing=drawing)
    try:
        result = _solve(pose_marked(drawing, given, boundary, catalog, shadows))
        if result.verdict == "unrealizable" and drawing.shadows:
            return _despite_shadows(drawing, given, boundary, catalog) or result
        return result
    except csp.LimitReached:
        return Result("gave-up", GAVE_UP, drawing=drawing, warnings=drawing.warnings)


def _despite_shadows(
    drawing: Drawing, pins: Sequence[Pin], boundary: Boundary, catalog: Catalog
) -> Result | None:
    """A labeling that the solids can have, when they can have none that their shadows favor."""
    bare = set_aside(drawing)
    solids = pose_solids(bare.drawing, boundary, bare.pins(pins), catalog)
    alone = _solve(solids)
    if alone.verdict != "labeled" or not alone.labeling:
        return None
    domains = {name: (entry,) for name, entry in entries_of(solids.drawing, alone.labeling).items()}
    return _warn(_solve(under_shadows(replace(solids, domains=domains), bare, pins)), OVERRULED)


def _refusal(solids: Drawing, catalog: Catalog, from_image: bool) -> str | None:
    if not solids.lines:
        return "it shows only shadows"
    # A typed graph is meant as a solid, so it is refused only where the catalog would stretch to fit it.
    stretched = (junction.type == "multi" or is_on_outline(solids, junction) for junction in solids.junctions)
    return flat.refusal(solids) if catalog == "auto" and (from_image or any(stretched)) else None


def _solve(puzzle: Puzzle) -> Result:
    drawing, found = puzzle.drawing, survey(puzzle)
    result = Result(
        "labeled",
        drawing=drawing,
        puzzle=puzzle,
        count=found.count,
        warnings=drawing.warnings,
        stats=found.stats,
    )
    try:
        entries = most_plausible(puzzle, found.domains) if found.count != 0 else None
    except csp.LimitReached:
        return replace(result, verdict="gave-up", reason=GAVE_UP)
    if entries is None:
        return _impossible(result, puzzle)
    if found.count is None:
        result = _warn(result, "The labelings are too tangled to count, so only one is given.")
    else:
        result = replace(result, possible=possible_labels(drawing, found.domains))
    return _realize(result, puzzle, found.domains, entries)


def refused(cause: str, warnings: tuple[str, ...]) -> Result:
    """The verdict on what shows no polyhedra."""
    return Result("not-a-drawing", f"Not a drawing of polyhedra: {cause}.", warnings=warnings)


def _impossible(result: Result, puzzle: Puzzle) -> Result:
    conflict = find_conflict(puzzle)
    reason = conflict.reason
    if any(len(puzzle.drawing.rings[name]) > 3 and not puzzle.domains[name] for name in conflict.junctions):
        reason += " Try --catalog extended."
    if not conflict.minimal:
        result = _warn(result, "The search hit its limit, so this conflict may not be minimal.")
    possible = dict.fromkeys(puzzle.drawing.lines, ())
    return replace(
        result, verdict="impossible", reason=reason, count=0, possible=possible, conflict=conflict.junctions
    )


def _realize(result: Result, puzzle: Puzzle, domains: Domains, favorite: Entries) -> Result:
    """Show the most plausible labeling that flat faces can have, or else why there is none."""
    bare, entries = set_aside(puzzle.drawing), dict(favorite)
    shown = _show(result, puzzle, bare, entries)
    if (realizable := _is_realizable(shown, bare)) is not False:
        return replace(shown, realizable=realizable)
    untried = False
    for part in parts(puzzle.drawing):
        choices = {name: domains[name] for name in part}
        try:
            accepted = first_accepted(puzzle, choices, partial(_objection, bare))
        except csp.LimitReached:
            untried = True
            continue
        if accepted is None:
            blamed = {name: entries[name] for name in part}
            return _unrealizable(_show(result, puzzle, bare, entries), bare, blamed)
        entries |= accepted
    shown = _show(result, puzzle, bare, entries)
    return _warn(shown, UNTRIED) if untried else replace(shown, realizable=_is_realizable(shown, bare))


def _is_realizable(shown: Result, bare: Bare) -> bool | None:
    return solid.realizable(bare.drawing, bare.labeling(shown.labeling or {}))


def _of_solids(bare: Bare, entries: Entries) -> Labeling:
    return bare.labeling(labeling_of(bare.whole, entries))


def _objection(bare: Bare, entries: Entries) -> list[Line] | None:
    """The lines between the faces of a ring that cannot close, if there is one."""
    labeling = _of_solids(bare, entries)
    if not (ring := solid.unclosed_ring(bare.drawing, labeling)):
        return None
    faces, right_of = {BACKGROUND, *ring}, bare.drawing.faces.right_of
    return [
        (a, bare.paths[a, b][1]) for a, b in labeling if right_of[a, b] in faces and right_of[b, a] in faces
    ]


def _unrealizable(result: Result, bare: Bare, entries: Entries) -> Result:
    ring = solid.unclosed_ring(bare.drawing, _of_solids(bare, entries))
    faces = ["-".join(bare.drawing.faces.regions[face].border) for face in ring]
    reason = (
        "The labels are consistent at every junction, but no solid has them: "
        f"the ring of faces {listed(faces)} cannot close if they are flat."
    )
    return replace(result, verdict="unrealizable", reason=reason, realizable=False, ring=bare.regions(ring))


def _show(result: Result, puzzle: Puzzle, bare: Bare, entries: Entries) -> Result:
    """The result with these entries as its labeling, and what they assume."""
    drawing, unusual = puzzle.drawing, puzzle.unusual(entries)
    labeling = labeling_of(drawing, entries)
    bodies = tuple(map(bare.regions, solid.bodies(bare.drawing, bare.labeling(labeling))))
    result = replace(result, labeling=labeling, bodies=bodies, unusual=unusual)
    return _doubt(result, drawing, *_accidents(drawing, unusual), *flat.doubts(bare.drawing, unusual))


def _accidents(drawing: Drawing, unusual: dict[str, str]) -> Iterator[Doubt]:
    names = [name for name, family in unusual.items() if family == "accident"]
    where = f"junction{'s' * (len(names) > 1)} {listed(names)}"
    text = f"An accidental alignment was assumed at {where}: things meet there only in this view."
    return (Doubt("accident", text, *drawing.points[name]) for name in names)


def _doubt(result: Result, drawing: Drawing, *doubts: Doubt) -> Result:
    """The result with warnings that have a place."""
    texts = dict.fromkeys(doubt.text for doubt in doubts if doubt.text not in result.warnings)
    return _warn(replace(result, drawing=doubting(drawing, *doubts)), *texts)


def _warn(result: Result, *warnings: str) -> Result:
    return replace(result, warnings=result.warnings + warnings)
