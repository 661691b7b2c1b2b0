"""Waltz's own problem: which lines are the borders of shadows, by the lines alone.

Each line takes a mark and each region an illumination. The junctions constrain the marks, and each mark the
regions on its two sides. A shadow can often pass for a flap of a solid, so the costs favor the reading that
leaves least of the solids to be guessed.
"""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from typing import get_args

import csp
from waltz.drawing import BACKGROUND, Doubt, Drawing, Line
from waltz.drawing.faces import steps
from waltz.drawing.parts import parts
from waltz.labeling import flat
from waltz.labeling.catalog.marks import EDGES, OPPOSITE, SHADOWS, Explanation, Mark
from waltz.labeling.catalog.shadows import CHANCE, LIGHTING, TOUCH, UNFINISHED, Illumination
from waltz.labeling.problem.puzzle import Puzzle, as_weights, line_problem, quarters
from waltz.labeling.problem.retyping import doubting
from waltz.labeling.shadows.aside import set_aside, shaken
from waltz.labeling.shadows.candidates import Candidate, candidates
from waltz.labeling.shadows.support import is_underside

Allowed = Mapping[Line, Collection[Mark]]  # for some lines, as their first junction sees them

GUESSED = 0.5  # the cost of a corner or an edge of the outline whose other faces are out of sight
SHADOW = 0.25  # of each region in shadow, so that none is assumed for nothing
# The dearest entries of each try, and whether it has the extended catalog.
TRIES = ((0, False), (UNFINISHED, False), (TOUCH, True), (CHANCE, True))
STEPS = 60_000  # for each
REJECTIONS = 3  # readings that leave a flat card where a solid was, before none is taken


def find_borders(drawing: Drawing, allowed: Allowed, tries: int = len(TRIES)) -> Drawing:
    """The drawing with the shadows of its best reading marked, and a doubt where that is not the only one."""
    plain = drawing.noted(shadows=())
    for _ in range(REJECTIONS):
        found = _cheapest(shaken(plain), allowed, tries)
        if not found:
            break
        marks = next(found.solutions())
        lines = (line for line in drawing.lines if marks[line] in SHADOWS)
        marked = plain.noted(shadows=tuple(line if marks[line] == "r" else line[::-1] for line in lines))
        unfit = [line for line in _at_cards(marked) if line not in allowed]
        if not unfit:
            return doubting(marked, *_doubts(marked, found.possible))
        allowed = {**allowed, **dict.fromkeys(unfit, EDGES)}
    return plain


def _cheapest(drawing: Drawing, allowed: Allowed, tries: int) -> csp.Survey | None:
    """The cheapest readings, with no dearer entries than it takes to have one."""
    for ceiling, wide in TRIES[:tries]:
        with suppress(csp.LimitReached):
            found = csp.survey(_problem(drawing, allowed, ceiling, wide), optimal=True, max_steps=STEPS)
            if found.count:
                return found
    return None


def _problem(drawing: Drawing, allowed: Allowed, ceiling: float, wide: bool) -> csp.Problem:
    readings = {}
    for junction in drawing.junctions:
        options = (each for each in candidates(drawing, junction, wide) if each.why.cost <= ceiling)
        priced = [(each.entry, _priced(drawing, junction.id, each)) for each in options]
        readings[junction.id] = dict(sorted(priced, key=lambda item: -item[1].cost))  # the cheapest stays
    domains = {name: tuple(entries) for name, entries in readings.items()}
    problem = line_problem(Puzzle(drawing, domains, readings=readings))

    right_of = drawing.faces.right_of
    for region in range(len(drawing.faces.regions)):
        problem.add_variable(region, ["lit"] if region == BACKGROUND else get_args(Illumination))
        if region != BACKGROUND:
            problem.add_factor([region], as_weights({"lit": 0, "turned": 0, "cast": quarters(SHADOW)}))
    for a, b in drawing.lines:
        left, right = right_of[b, a], right_of[a, b]
        marks = _on_outline(drawing, (a, b)) & set(allowed.get((a, b), OPPOSITE))
        if left == right:
            problem.add_constraint([(a, b)], marks - set(SHADOWS))
        else:
            problem.add_constraint(
                [(a, b), left, right], {(mark, *pair) for mark in marks for pair in LIGHTING[mark]}
            )
    return problem


def _priced(drawing: Drawing, name: str, candidate: Candidate) -> Explanation:
    """An entry's cost, and more if it hides the rest of a solid: a shadow's border needs no such guess."""
    entry, why, base = candidate
    plain = sorted(mark for mark in entry if mark not in SHADOWS)
    corner = base == "L" and "+" not in plain
    return why._replace(
        cost=why.cost + GUESSED * (corner or (base == "T" and entry[1] != "+" and _is_outer(drawing, name)))
    )


def _is_outer(drawing: Drawing, name: str) -> bool:
    """Whether the stem of a T could be on the solids' outline: it borders a region that borders the floor."""
    faces, stem = drawing.faces, drawing.rings[name][1]
    sides = (faces.regions[faces.right_of[line]].border for line in ((name, stem), (stem, name)))
    return all(
        not border or any(faces.right_of[b, a] == BACKGROUND for a, b in steps(border)) for border in sides
    )


def _on_outline(drawing: Drawing, line: Line) -> set[Mark]:
    """The marks that a line may have, since the background is a lit floor."""
    marks, right_of = set(OPPOSITE), drawing.faces.right_of
    for way, inward in ((line, "or"), (line[::-1], "il")):
        if right_of[way[::-1]] == BACKGROUND:
            marks &= {*inward, *"-" * is_underside(drawing, way)}
    return marks


def _at_cards(drawing: Drawing) -> list[Line]:
    """The borders that touch a bare outline, once shadows are set aside: they took its other faces."""
    solids = set_aside(drawing).drawing
    cards = {name for part in parts(solids) if flat.is_outline(solids, part) for name in part}
    regions = {
        drawing.faces.right_of[line]
        for line in drawing.shadows
        if not (solids.lines and cards.isdisjoint(line))
    }
    return [
        (a, b)
        for a, b in drawing.lines
        if any(
            line in drawing.shadows and drawing.faces.right_of[line] in regions for line in ((a, b), (b, a))
        )
    ]


def _doubts(drawing: Drawing, possible: Mapping[Line, Collection[Mark]]) -> Iterator[Doubt]:
    """A doubt at the first of the lines that are borders in only some of the best readings."""
    for a, b in drawing.lines:
        if len({mark in SHADOWS for mark in possible[a, b]}) > 1:
            text = f"Line {a}-{b} could be a shadow's border or a solid's edge. Pin it to say which."
            yield Doubt(
                "shadow",
                text,
                *((p + q) / 2 for p, q in zip(drawing.points[a], drawing.points[b], strict=True)),
            )
            return
