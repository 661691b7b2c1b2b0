"""The cheapest labelings under a catalog with costs.

A junction has hundreds of extended entries, and nearly all are far too unusual to matter. So each starts
with its cheapest, and gets dearer ones only where it is part of a conflict.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from math import inf

import csp
from waltz.labeling.problem.puzzle import Domains, Puzzle, junction_problem, line_problem, network

PROOF_STEPS = 50_000  # to show that no labeling is cheaper: enough for some 40 junctions, in 0.1 s


def widen(puzzle: Puzzle) -> Puzzle:
    """The puzzle without the entries that cost a junction more than any cheapest labeling does."""
    domains = dict(puzzle.domains)
    for part in puzzle.parts():
        if part.readings:
            best = cheapest(part)
            ceilings = {name: max((part.cost(name, e) for e in best[name]), default=inf) for name in best}
            domains |= _up_to(part, ceilings).domains
    return replace(puzzle, domains=domains)


def cheapest(puzzle: Puzzle) -> Domains:
    """The entries that each junction has in the cheapest labelings.

    Where the budget runs out, the cheapest so far stand. If there is no labeling, these are entries among
    which the search meets a conflict that no others would mend.
    """
    floors = {name: _next_cost(puzzle, name, -inf) or 0 for name in puzzle.domains}
    narrow = _mend_conflicts(puzzle, floors)
    best = narrow.pinned
    with suppress(csp.LimitReached):
        if found := _optimum(narrow, puzzle.limits):
            best, cost = found
            # No junction of a labeling as cheap as this one can be further above its floor.
            if excess := cost - sum(floors.values()):
                wide = _up_to(puzzle, {name: floor + excess for name, floor in floors.items()})
                best, _ = _optimum(wide, {"max_steps": PROOF_STEPS}) or found
    return best


def _mend_conflicts(puzzle: Puzzle, floors: Mapping[str, float]) -> Puzzle:
    """Raise the ceilings in one conflict after another, until there is a labeling or nothing to raise."""
    ceilings = dict(floors)
    while True:
        narrow = _up_to(puzzle, ceilings)
        try:
            conflict = csp.minimal_conflict(
                network(puzzle.drawing, narrow.pinned), "variables", **puzzle.limits
            )
        except csp.LimitReached:
            return narrow
        members = conflict.members if conflict else ()
        steps = {name: cost for name in members if (cost := _next_cost(puzzle, name, ceilings[name]))}
        if not steps:
            return narrow
        slack = min(cost - floors[name] for name, cost in steps.items())
        ceilings |= {name: max(ceilings[name], floors[name] + slack) for name in members}


def _next_cost(puzzle: Puzzle, name: str, ceiling: float) -> float | None:
    costs = (puzzle.cost(name, entry) for entry in puzzle.pinned[name])
    return min((cost for cost in costs if cost > ceiling), default=None)


def _up_to(puzzle: Puzzle, ceilings: Mapping[str, float]) -> Puzzle:
    domains = {
        name: tuple(entry for entry in entries if puzzle.cost(name, entry) <= ceilings[name])
        for name, entries in puzzle.domains.items()
    }
    return replace(puzzle, domains=domains)


def _optimum(puzzle: Puzzle, limits: Mapping[str, float]) -> tuple[Domains, float] | None:
    """The entries of the cheapest labelings, and their cost.

    Lines have five values where junctions have hundreds, so they make the better variables for the search.
    """
    by_line = csp.survey(line_problem(puzzle), optimal=True, **limits)
    if not by_line.count:
        return None

    def fits(name: str, entry: str) -> bool:
        marks = zip(puzzle.lines_at[name], puzzle.row(name, entry), strict=True)
        return all(mark in by_line.possible[line] for line, mark in marks)

    domains = {name: tuple(e for e in entries if fits(name, e)) for name, entries in puzzle.pinned.items()}
    by_junction = csp.survey(
        junction_problem(replace(puzzle, domains=domains, pins=())), optimal=True, **limits
    )
    cost = puzzle.total_cost(next(by_junction.solutions()))
    return {name: tuple(by_junction.possible[name]) for name in domains}, cost
