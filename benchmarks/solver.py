"""Times csp beside python-constraint2 and OR-Tools CP-SAT, and prints the table in Markdown.

    python benchmarks/solver.py

Each figure is the least CPU time of a few runs, model building included and imports not. Each case runs in
a process of its own, so that its memory is its own and a solver that takes too long can be stopped. Both
peers get one thread, and python-constraint tries the rows in the same order as csp.
"""

import importlib
import multiprocessing
import operator
import sys
import time
from collections.abc import Callable
from itertools import combinations, product
from typing import Any, NamedTuple

import csp
from csp import examples

HARD_SUDOKU = "8..........36......7..9.2...5...7.......457.....1...3...1....68..85...1..9....4.."  # Inkala's
TIMEOUT = 40  # seconds of wall time for one solver on one case
REPEAT_WITHIN = 4  # seconds: a case is run again, up to five times, until it has used this much


def csp_queens(n: int, method: str = "mac") -> int:
    """One solution. Returns the number of repairs."""
    outcome = csp.solve(examples.queens(n), method)
    assert outcome.status == "solved"
    return outcome.stats.repairs


def csp_all_queens(n: int) -> int:
    return len(list(csp.solutions(examples.queens(n))))


def csp_sudoku() -> int:
    return len(list(csp.solutions(examples.sudoku(HARD_SUDOKU))))


def csp_chain(n: int) -> str:
    problem = csp.Problem()
    for k in range(n):
        problem.add_variable(k, range(3))
        if k:
            problem.add_constraint([k - 1, k], operator.ne)
    return csp.solve(problem).status


def sudoku_units() -> list[list[int]]:
    keys: list[Callable[[int], int]] = [lambda i: i // 9, lambda i: i % 9, lambda i: i // 27 * 3 + i % 9 // 3]
    return [[i for i in range(81) if key(i) == k] for key, k in product(keys, range(9))]


def constraint_queens(n: int, every: bool) -> int:
    from constraint import BacktrackingSolver, Problem

    problem = Problem(BacktrackingSolver())
    problem.addVariables(range(n), examples.queens(n).domains[0][::-1])  # it takes values from the end
    for a, b in combinations(range(n), 2):
        problem.addConstraint(lambda x, y, apart=b - a: x != y and abs(x - y) != apart, (a, b))
    return len(problem.getSolutions() if every else [problem.getSolution()])


def constraint_sudoku() -> int:
    from constraint import AllDifferentConstraint, BacktrackingSolver, Problem

    problem = Problem(BacktrackingSolver())
    for i, cell in enumerate(HARD_SUDOKU):
        problem.addVariable(i, range(1, 10) if cell == "." else [int(cell)])
    for unit in sudoku_units():
        problem.addConstraint(AllDifferentConstraint(), unit)
    return len(problem.getSolutions())


def cp_sat_solve(model: Any, every: bool) -> int:
    from ortools.sat.python import cp_model

    class Counter(cp_model.CpSolverSolutionCallback):
        found = 0

        def on_solution_callback(self) -> None:
            self.found += 1

    solver, counter = cp_model.CpSolver(), Counter()
    solver.parameters.num_workers = 1
    solver.parameters.enumerate_all_solutions = every
    solver.solve(model, counter)
    return counter.found


def cp_sat_queens(n: int, every: bool) -> int:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    rows = [model.new_int_var(0, n - 1, "") for _ in range(n)]
    for slope in 0, 1, -1:
        model.add_all_different(row + slope * column for column, row in enumerate(rows))
    return cp_sat_solve(model, every)


def cp_sat_sudoku() -> int:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    cells = [model.new_int_var(*((1, 9) if cell == "." else (int(cell),) * 2), "") for cell in HARD_SUDOKU]
    for unit in sudoku_units():
        model.add_all_different(cells[i] for i in unit)
    return cp_sat_solve(model, True)


class Timing(NamedTuple):
    seconds: float
    result: Any
    gibibytes: float | None  # the most memory held, where the system tells


def time_here(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Timing:
    for prefix, module in ("constraint", "constraint"), ("cp_sat", "ortools.sat.python.cp_model"):
        if function.__name__.startswith(prefix):
            importlib.import_module(module)
    times: list[float] = []
    while len(times) < 5 and sum(times) < REPEAT_WITHIN:
        started = time.process_time()
        result = function(*arguments)
        times.append(time.process_time() - started)
    if sys.platform == "win32":
        return Timing(min(times), result, None)
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return Timing(min(times), result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**30)


def measure(function: Callable[..., Any], *arguments: Any, timeout: float | None = None) -> Timing:
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return pool.apply_async(time_here, (function, arguments)).get(timeout)


def cp_sat(function: Callable[..., int], *arguments: Any, expected: int) -> str:
    try:
        timing = measure(function, *arguments, timeout=TIMEOUT)
    except multiprocessing.TimeoutError:
        return f"over {TIMEOUT} s"
    assert timing.result == expected
    return f"{timing.seconds:.3f} s"


def report(
    case: str, ours: Timing, base: Timing, against: str, limit: float, sat: str = "", ok: bool = True
) -> None:
    ratio = ours.seconds / base.seconds
    met = "yes" if ratio <= limit and ok else "**no**"
    cells = (
        case,
        f"{ours.seconds:.3f} s",
        against,
        f"{base.seconds:.3f} s",
        f"{ratio:.2f}",
        f"≤ {limit:g}",
        met,
        sat,
    )
    print("|", " | ".join(cells), "|", flush=True)


def main() -> None:
    print("| Case | csp | Compared with | Its time | Ratio | Target | Met | CP-SAT |")
    print("|---|--:|---|--:|--:|--:|---|--:|")
    peer = "python-constraint"

    ours, theirs = measure(csp_all_queens, 10), measure(constraint_queens, 10, True)
    assert ours.result == theirs.result == 724
    report(
        "all solutions of 10 queens", ours, theirs, peer, 0.5, cp_sat(cp_sat_queens, 10, True, expected=724)
    )

    ours, theirs = measure(csp_sudoku), measure(constraint_sudoku)
    assert ours.result == theirs.result == 1
    report("all solutions of a hard sudoku", ours, theirs, peer, 0.5, cp_sat(cp_sat_sudoku, expected=1))

    ours, base = measure(csp_queens, 200), measure(constraint_queens, 200, False)
    report("one solution of 200 queens", ours, base, peer, 0.5, cp_sat(cp_sat_queens, 200, False, expected=1))

    peer += " on 200 queens"
    report(
        "1,000 queens, MRV with forward checking",
        measure(csp_queens, 1000, "forward-checking"),
        base,
        peer,
        3,
    )

    ours = measure(csp_queens, 1_000_000, "min-conflicts")
    memory = "" if ours.gibibytes is None else f", {ours.gibibytes:.2f} GiB of at most 2"
    case = f"1,000,000 queens, min-conflicts ({ours.result} repairs{memory})"
    report(case, ours, base, peer, 15, ok=(ours.gibibytes or 0) < 2)

    ours, base = measure(csp_chain, 100_000), measure(csp_chain, 10_000)
    assert ours.result == base.result == "solved"
    report("a chain of 100,000 variables", ours, base, "csp on a chain of 10,000", 13)


if __name__ == "__main__":
    main()
