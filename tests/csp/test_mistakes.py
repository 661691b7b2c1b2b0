import pytest

import csp
from csp import examples


@pytest.fixture
def problem():
    problem = csp.Problem()
    problem.add_variable("U", range(3))
    problem.add_variable("V", range(3))
    return problem


@pytest.mark.parametrize(
    ("mistake", "error", "cause"),
    [
        (lambda p: p.add_variable("U", [1]), ValueError, "repeated variable 'U'"),
        (lambda p: p.add_constraint(["U", "W"], lambda u, w: True), ValueError, "unknown variable 'W'"),
        (lambda p: p.add_constraint(["U", "U"], lambda u, v: True), ValueError, "repeated variable 'U'"),
        (lambda p: p.add_constraint(["U", "V"], lambda u: True), TypeError, "cannot take the variables"),
        (lambda p: p.add_constraint(["U", "V"], {(1, 2, 3)}), ValueError, "tuple of 2 values"),
        (lambda p: p.add_constraint(["U"], 3), TypeError, "a predicate or a table"),
        (lambda p: p.add_factor(["U"], lambda u: u - 1), ValueError, "negative"),
        (lambda p: p.add_factor(["U"], {0: -1}), ValueError, "negative"),
        (lambda p: p.add_factor(["U"], lambda u: float("nan")), ValueError, "not finite"),
        (lambda p: p.add(csp.AllDifferent(["U", "V"], [1])), ValueError, "one offset each"),
        (lambda p: p.add(csp.Sum(["U", "V"], "<", 1)), ValueError, "unknown comparison"),
        (lambda p: csp.solve(p, "magic"), ValueError, "unknown method 'magic'"),
        (lambda p: csp.solutions(p, "magic"), ValueError, "'magic'"),
        (lambda p: csp.solve(p, variable_order="best"), ValueError, "unknown variable order"),
        (lambda p: csp.solve(p, variable_order=["W"]), ValueError, "unknown variable 'W'"),
        (lambda p: csp.solve(p, "min-conflicts", start={"U": 7}), ValueError, "not in its domain"),
        (lambda p: csp.solve(p, start={"U": 1}), ValueError, "only min-conflicts"),
        (lambda p: examples.sudoku("123"), ValueError, "81 cells"),
        (lambda p: examples.cryptarithm("A+B"), ValueError, "not a cryptarithm"),
    ],
)
def test_a_mistake_raises_at_once_and_leaves_the_problem_as_it_was(problem, mistake, error, cause):
    with pytest.raises(error, match=cause):
        mistake(problem)
    assert csp.count(problem) == 9
