"""The questions that can be asked of a problem. The keyword options are the fields of `Run`."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from csp.model.constraints import Assignment, Value, Variable
from csp.model.problem import Problem
from csp.propagation.state import State
from csp.run import LimitReached, Outcome, Run, require_one_of
from csp.search.backtracking import Search
from csp.search.branch_and_bound import heaviest
from csp.search.inference import INFERENCES
from csp.search.min_conflicts import min_conflicts
from csp.structure.elimination import Elimination
from csp.structure.survey import Survey
from csp.structure.tree import condition_on_cutset, solve_tree

METHODS = (*INFERENCES, "min-conflicts", "tree", "cutset", "decomposition")


def solve(
    problem: Problem,
    method: str = "mac",
    *,
    start: Mapping[Variable, Value] | None = None,
    restarts: bool | None = None,
    **options: Any,
) -> Outcome:
    """Find one solution.

    `start` is an assignment, whole or not, for min-conflicts to repair. A long search `restarts` with its
    values in random order. By default it does so only if it looks ahead and keeps the default orders.
    """
    require_one_of(METHODS, method, "method")
    run = Run(**options)
    if method == "min-conflicts":
        return _outcome(run, lambda: min_conflicts(problem, run, start))
    if start is not None:
        raise ValueError(f"only min-conflicts takes a start, and the method is {method}")
    if method == "tree":
        return _outcome(run, lambda: solve_tree(problem, run))
    if restarts is None:
        restarts = method != "backtracking" and (run.variable_order, run.value_order) == ("mrv", "given")
    search = _search(problem, method, run, restarts)
    finish = {"cutset": condition_on_cutset, "decomposition": _decompose}.get(method, _backtrack)
    return _outcome(
        run, lambda: search.state.solution() if search.inference.prepare() and finish(search) else None
    )


def solutions(problem: Problem, method: str = "mac", **options: Any) -> Iterator[Assignment]:
    """Every solution, lazily. The iterator raises `LimitReached` at a limit."""
    require_one_of((*INFERENCES, "decomposition"), method, "method for listing solutions")
    if method == "decomposition":
        return survey(problem, **options).solutions()
    search = _search(problem, method, Run(**options))

    def each() -> Iterator[Assignment]:
        if search.inference.prepare():
            for _ in search.explore(search.parts()):
                yield search.state.solution()

    return each()


def count(problem: Problem, method: str = "decomposition", **options: Any) -> int:
    """The exact number of solutions. Raises `LimitReached` at a limit."""
    require_one_of((*INFERENCES, "decomposition"), method, "method for counting")
    if method != "decomposition":
        return sum(1 for _ in solutions(problem, method, **options))
    search = _search(problem, method, Run(**options))
    return Elimination(search, weighted=False, keep="none").count if search.inference.prepare() else 0


def survey(problem: Problem, *, optimal: bool = False, **options: Any) -> Survey:
    """Count the solutions, and keep them in a compact form. With `optimal`, only those of greatest weight."""
    search = _search(problem, "decomposition", Run(**options))
    if not search.inference.prepare():
        return Survey(search.state.network, None, [], 0)
    filtered = list(search.state.domains)
    done = Elimination(search, weighted=optimal, keep="all")
    return Survey(search.state.network, filtered, done.buckets, done.count)


def maximize(problem: Problem, method: str = "decomposition", **options: Any) -> Outcome:
    """Find a solution of greatest weight, by branch and bound.

    The default method first eliminates the variables that it can, and so searches only a dense core.
    """
    require_one_of((*INFERENCES, "decomposition"), method, "method for maximizing")
    run = Run(**options)
    search = _search(problem, method, run)

    def best() -> Assignment | None:
        found = search.inference.prepare() and (
            _decompose(search, weighted=True)
            if method == "decomposition"
            else heaviest(search, problem.factors)
        )
        return search.state.solution() if found else None

    outcome = _outcome(run, best)
    return (
        outcome if outcome.assignment is None else replace(outcome, weight=problem.weight(outcome.assignment))
    )


def _search(problem: Problem, method: str, run: Run, restarts: bool = False) -> Search:
    """The structural methods search with MAC, where they search at all."""
    return Search(INFERENCES.get(method, INFERENCES["mac"])(State(problem, run)), restarts)


def _backtrack(search: Search) -> bool:
    return any(True for _ in search.explore(search.parts()))


def _decompose(search: Search, weighted: bool = False) -> bool:
    state, done = search.state, Elimination(search, weighted, keep="one")
    for bucket in reversed(done.buckets if done.count else []):
        for x, bit in zip(bucket.variables, bucket.given(state.domains)[0], strict=True):
            if state.domains[x] != bit:
                state.assign(x, bit)
    return done.count > 0


def _outcome(run: Run, find: Callable[[], Assignment | None]) -> Outcome:
    try:
        assignment = find()
    except LimitReached:
        return Outcome("gave-up", None, run.stats)
    return Outcome("unsatisfiable" if assignment is None else "solved", assignment, run.stats)
