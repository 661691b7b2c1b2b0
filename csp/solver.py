"""The questions that can be asked of a problem."""

import math
from collections.abc import Iterator
from typing import Any

from csp.model.constraints import Assignment, Value, Variable
from csp.model.problem import Problem
from csp.propagation.state import State
from csp.run import LimitReached, Outcome, Run, require_one_of
from csp.search.backtracking import Search
from csp.search.inference import INFERENCES, MaintainArcConsistency


def solve(problem: Problem, method: str = "mac", **options: Any) -> Outcome:
    """Find one solution."""
    run = Run(**options)
    try:
        assignment = next(_search(problem, method, run, True), None)
    except LimitReached:
        return Outcome("gave-up", None, run.stats)
    return Outcome("unsatisfiable" if assignment is None else "solved", assignment, run.stats)


def solutions(problem: Problem, method: str = "mac", **options: Any) -> Iterator[Assignment]:
    """Every solution, lazily."""
    require_one_of(INFERENCES, method, "method")
    return _search(problem, method, Run(**options), False)


def arc_consistent(problem: Problem, **options: Any) -> dict[Variable, list[Value]] | None:
    """The values that arc consistency leaves to each variable, or None if a domain empties."""
    state = State(problem, Run(**options), math.inf)
    return state.as_lists() if MaintainArcConsistency(state).prepare() else None


def _search(problem: Problem, method: str, run: Run, restarts: bool) -> Iterator[Assignment]:
    search = Search(INFERENCES[method](State(problem, run)), restarts)
    if search.inference.prepare():
        for _ in search.explore(search.parts()):
            yield search.state.solution()
