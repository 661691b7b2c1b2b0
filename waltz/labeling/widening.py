"""The cheapest labelings under a catalog with costs.

A junction has hundreds of extended entries, and nearly all are far too unusual to matter. So each starts
with its cheapest, and gets dearer ones only while they could still be part of a cheapest labeling.
"""

from collections.abc import Mapping
from dataclasses import replace
from math import inf

import csp
from waltz.labeling.puzzle import Domains, Puzzle, junction_problem, line_problem

SLACKS = (0, 1, 2, 3, 4, 6, inf)  # how much more than its cheapest entry a junction may cost, in turn


def widen(puzzle: Puzzle) -> Puzzle:
    """The puzzle without the entries that cost a junction more than any cheapest labeling does."""
    best = cheapest(puzzle)
    if best is None:
        return puzzle
    dearest = {name: max(puzzle.cost(name, entry) for entry in best[name]) for name in puzzle.readings}
    return _up_to(puzzle, dearest)


def cheapest(puzzle: Puzzle) -> Domains | None:
    """The entries that each junction has in the cheapest labelings. None if no labeling was found.

    If the budget runs out on the proof that none is cheaper, the cheapest so far stand.
    """
    floor = {
        name: min((puzzle.cost(name, entry) for entry in puzzle.pinned[name]), default=0)
        for name in puzzle.readings
    }

    def within(slack: float) -> tuple[Domains, float] | None:
        return _optimum(_up_to(puzzle, {name: cost + slack for name, cost in floor.items()}))

    found = None
    try:
        for slack in SLACKS:
            if found := within(slack):
                # No junction of a labeling as cheap as this one can be further above its floor.
                excess = found[1] - sum(floor.values())
                found = within(excess) if excess > slack else found
                break
    except csp.LimitReached:
        pass
    return found[0] if found else None


def _up_to(puzzle: Puzzle, ceilings: Mapping[str, float]) -> Puzzle:
    narrowed = {
        name: tuple(entry for entry in puzzle.domains[name] if puzzle.cost(name, entry) <= ceiling)
        for name, ceiling in ceilings.items()
    }
    return replace(puzzle, domains={**puzzle.domains, **narrowed})


def _optimum(puzzle: Puzzle) -> tuple[Domains, float] | None:
    """The entries of the cheapest labelings, and their cost.

    Lines have five values where junctions have hundreds, so they make the better variables for the search.
    """
    by_line = csp.survey(line_problem(puzzle), optimal=True, max_steps=puzzle.budget)
    if not by_line.count:
        return None

    def fits(name: str, entry: str) -> bool:
        marks = zip(puzzle.lines_at[name], puzzle.row(name, entry), strict=True)
        return all(mark in by_line.possible[line] for line, mark in marks)

    domains = {name: tuple(e for e in entries if fits(name, e)) for name, entries in puzzle.pinned.items()}
    problem = junction_problem(replace(puzzle, domains=domains, pins=()))
    by_junction = csp.survey(problem, optimal=True, max_steps=puzzle.budget)
    cost = puzzle.total_cost(next(by_junction.solutions()))
    return {name: tuple(by_junction.possible[name]) for name in domains}, cost
