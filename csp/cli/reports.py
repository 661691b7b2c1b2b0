"""What the command can do with a problem. Each report prints, and returns the exit status."""

import time
from contextlib import suppress
from dataclasses import asdict
from decimal import Decimal
from typing import Any

import csp
from csp import traces
from csp.cli.menu import Draw

Options = dict[str, Any]

EXIT_STATUS = {"solved": 0, "unsatisfiable": 1, "gave-up": 2}
VIEWS = {
    "tree": traces.search_tree,
    "assignments": traces.assignment_table,
    "domains": traces.domain_table,
    "queue": traces.arc_queue,
}

# Events in a trace: a few hundred screens, which is more than anyone reads.
MAX_EVENTS = 10_000
# Seconds for each method in a comparison, and for explaining a failure, unless a limit is given.
PATIENCE = 5.0
# Digits. A longer count is shown in scientific notation.
MAX_DIGITS = 60


def answer(problem: csp.Problem, draw: Draw, options: Options, best: bool) -> int:
    """One solution, or why there is none."""
    outcome = (csp.maximize if best else csp.solve)(problem, **options)
    if outcome.assignment is not None:
        print(draw(outcome.assignment), end="\n\n")
    headline = {
        "solved": f"Solved, with the greatest weight, {outcome.weight}" if best else "Solved",
        "unsatisfiable": "No solution",
        "gave-up": "Gave up at the limit, so there may still be a solution",
    }[outcome.status]
    work = ", ".join(f"{name} {number:,}" for name, number in asdict(outcome.stats).items() if number)
    print(f"{headline} ({work})." if work else f"{headline}.")
    if outcome.status == "unsatisfiable":
        _explain(problem)
    return EXIT_STATUS[outcome.status]


def _explain(problem: csp.Problem) -> None:
    with suppress(csp.LimitReached):
        conflict = csp.minimal_conflict(problem, max_seconds=PATIENCE)
        if conflict and conflict.members:
            fewest = ", and without any one of them the rest can" if conflict.minimal else ""
            print(f"These constraints cannot all hold{fewest}:")
            print("\n".join(f"  {traces.label(constraint)}" for constraint in conflict.members))


def every_answer(problem: csp.Problem, draw: Draw, options: Options) -> int:
    """All the solutions, as they are found."""
    found = 0
    for solution in csp.solutions(problem, **options):
        found += 1
        print(draw(solution), end="\n\n")
    return tally(found)


def tally(count: int) -> int:
    """The number of solutions."""
    number = f"{count:,}" if count < 10**MAX_DIGITS else f"About {Decimal(count):.3e}"
    print(f"{number} solution{'' if count == 1 else 's'}.")
    return EXIT_STATUS["solved" if count else "unsatisfiable"]


def trace(problem: csp.Problem, view: str, options: Options, best: bool, exhaustive: bool) -> None:
    """The steps of a run of its own, which the seed makes the same as the one that follows."""
    heard: list[csp.events.Event] = []

    def listen(event: csp.events.Event) -> None:
        if len(heard) == MAX_EVENTS:
            raise csp.LimitReached
        heard.append(event)

    with suppress(csp.LimitReached):
        if exhaustive:
            csp.count(problem, **{"method": "mac", **options}, listener=listen)
        else:
            (csp.maximize if best else csp.solve)(problem, **options, listener=listen)
    print(VIEWS[view](heard))
    print(f"The trace stops here, after {MAX_EVENTS:,} steps.\n" if len(heard) == MAX_EVENTS else "")


def compare(problem: csp.Problem, options: Options) -> int:
    """The work that each method does for one solution."""
    if options.keys().isdisjoint({"max_steps", "max_seconds"}):
        options = {**options, "max_seconds": PATIENCE}
    rows = [["method", "outcome", "assignments", "backtracks", "checks", "seconds"]]
    statuses = []
    for method in csp.METHODS:
        started = time.perf_counter()
        try:
            outcome = csp.solve(problem, method, **options)
        except csp.NotATree:
            rows.append([method, "not a tree"])
            continue
        stats, seconds = outcome.stats, time.perf_counter() - started
        figures = [f"{stats.assignments + stats.repairs:,}", f"{stats.backtracks:,}", f"{stats.checks:,}"]
        rows.append([method, outcome.status, *figures, f"{seconds:.3f}"])
        statuses.append(EXIT_STATUS[outcome.status])
    print(traces.table([[*row[:2], *(f"{figure:>11}" for figure in row[2:])] for row in rows]))
    return min(statuses)
